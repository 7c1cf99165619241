//! The censors that hide in rounds: `mpv` and `ampv`.

use super::Model;
use crate::Facts;
use crate::reasoner::set::{Set, keep_minimal};

/// The flags of a run. The default is plain `mpv`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// `--semantics ampv`
    pub ampv: bool,
    /// `--asserted-only`
    pub asserted_only: bool,
    /// `--hide-contradictions`
    pub hide_contradictions: bool,
}

/// What a run yields. [`ntriples`](crate::ntriples) gives the bytes of a set of facts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The output.
    pub published: Facts,
    /// The hidden facts of the closure, asserted or not. The closure has the new facts.
    pub hidden: Facts,
    /// How many facts each round hid.
    pub rounds: Vec<usize>,
    /// The facts that each round hid.
    pub hidden_by_round: Vec<Facts>,
    /// What `REPLACE` made, whether it is published or not.
    pub new_facts: Facts,
    /// The new facts that take part in a contradiction.
    pub contradicting: Facts,
}

/// Why a run is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The closure breaks a negative axiom.
    Inconsistent,
    /// Even the empty set violates a rule. Where both refusals apply, this one is given.
    OntologyBreaksPolicy,
    /// `REPLACE` is on a property whose values identify their subjects.
    ReplacementMerges,
    /// There is a `REPLACE`, and no `--asserted-only`.
    ReplacementNeedsAssertedOnly,
}

impl Model {
    /// The censor under `options`.
    pub fn censor(&self, options: Options) -> Result<Outcome, Refusal> {
        if options.hide_contradictions && !self.hides_contradictions {
            return Self::hiding_contradictions(&self.instance).censor(options);
        }
        self.admit()?;
        let hidden_by_round = self.rounds(options, self, &Facts::new());
        if self.instance.replaces() {
            return self.replacing(options, &hidden_by_round.into_iter().flatten().collect());
        }
        Ok(self.outcome(hidden_by_round, options.asserted_only.then_some(&self.asserted)))
    }

    /// The facts that each round hides. This model's data is that of `original` and the new facts,
    /// of which each in `contradicting` is a violation on its own.
    pub(super) fn rounds(
        &self,
        options: Options,
        original: &Self,
        contradicting: &Facts,
    ) -> Vec<Facts> {
        let (mut grounding, end_of_policy) = (self.ground_beside(original), self.end_of_policy());
        let contradicting = grounding.chase.set_of(contradicting);
        let (mut hidden, mut hidden_by_round) = (Facts::new(), Vec::new());
        loop {
            let remaining = grounding.chase.set_of(&(&self.facts - &hidden));
            let from_asserted = (options.asserted_only)
                .then(|| grounding.chase.set_of(&self.close(&(&original.asserted - &hidden))));
            let mut violated: Vec<Set> =
                contradicting.members().map(|fact| Set::from_iter([fact])).collect();
            for rule in 0..self.expanded.len() {
                let judged_on = from_asserted.as_ref().filter(|_| rule < end_of_policy);
                for demand in grounding.failing(rule, judged_on.unwrap_or(&remaining)) {
                    violated.extend_from_slice(&demand.images);
                }
            }
            if !options.ampv {
                keep_minimal(&mut violated);
            }
            let mut involved = Set::default();
            violated.iter().for_each(|image| involved.add_all(image));
            let newly_hidden = &grounding.chase.facts_in(&involved) - &hidden;
            if newly_hidden.is_empty() {
                return hidden_by_round;
            }
            hidden.extend(&newly_hidden);
            hidden_by_round.push(newly_hidden);
        }
    }

    /// The result of these rounds, if all of the closure is `writable` or only the given facts.
    pub(super) fn outcome(&self, hidden_by_round: Vec<Facts>, writable: Option<&Facts>) -> Outcome {
        let hidden = hidden_by_round.iter().flatten().copied().collect();
        let kept = &self.facts - &hidden;
        let published = match writable {
            Some(writable) => &self.with_trivial(&kept & writable) & writable,
            None => self.with_trivial(kept),
        };
        let rounds = hidden_by_round.iter().map(Facts::len).collect();
        Outcome { published, hidden, rounds, hidden_by_round, ..Outcome::default() }
    }

    pub(super) fn admit(&self) -> Result<(), Refusal> {
        if self.ontology.alone_breaks(&self.rules) {
            Err(Refusal::OntologyBreaksPolicy)
        } else if self.hides_contradictions || self.is_consistent() {
            Ok(())
        } else {
            Err(Refusal::Inconsistent)
        }
    }
}
