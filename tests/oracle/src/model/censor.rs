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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The output.
    pub published: Facts,
    /// The hidden facts of the closure, asserted or not.
    pub hidden: Facts,
    /// How many facts each round hid.
    pub rounds: Vec<usize>,
    /// The facts that each round hid.
    pub hidden_by_round: Vec<Facts>,
}

/// Why a run is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The closure breaks a negative axiom.
    Inconsistent,
    /// Even the empty set violates a rule. Where both refusals apply, this one is given.
    OntologyBreaksPolicy,
}

impl Model {
    /// The censor under `options`.
    pub fn censor(&self, options: Options) -> Result<Outcome, Refusal> {
        if options.hide_contradictions && !self.hides_contradictions {
            return Self::hiding_contradictions(&self.instance).censor(options);
        }
        self.admit()?;
        let mut grounding = self.ground();
        let (mut hidden, mut hidden_by_round) = (Facts::new(), Vec::new());
        loop {
            let remaining = grounding.chase.set_of(&(&self.facts - &hidden));
            let from_asserted = (options.asserted_only)
                .then(|| grounding.chase.set_of(&self.close(&(&self.instance.facts - &hidden))));
            let mut violated: Vec<Set> = Vec::new();
            for rule in 0..self.rules.len() {
                let judged_on = from_asserted.as_ref().filter(|_| rule < self.policy.len());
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
                break;
            }
            hidden.extend(&newly_hidden);
            hidden_by_round.push(newly_hidden);
        }
        let (kept, asserted) = (&self.facts - &hidden, &self.instance.facts);
        let published = match options.asserted_only {
            true => &self.with_trivial(&kept & asserted) & asserted,
            false => self.with_trivial(kept),
        };
        let rounds = hidden_by_round.iter().map(Facts::len).collect();
        Ok(Outcome { published, hidden, rounds, hidden_by_round })
    }

    pub(super) fn admit(&self) -> Result<(), Refusal> {
        if self.ontology.is_broken(&self.rules, &Facts::new()) {
            Err(Refusal::OntologyBreaksPolicy)
        } else if self.hides_contradictions || self.is_consistent() {
            Ok(())
        } else {
            Err(Refusal::Inconsistent)
        }
    }
}
