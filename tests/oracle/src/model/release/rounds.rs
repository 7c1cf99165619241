//! The rounds of `mpv` and `ampv`, with public facts and cut-off blank nodes.

use super::images::{Images, PublicImage};
use crate::model::Model;
use crate::reasoner::set::{Set, keep_minimal};
use crate::{Facts, Options, Term};

pub(super) struct Rounds {
    /// The facts newly hidden in each round that hid any.
    pub(super) hidden: Vec<Facts>,
    pub(super) hidden_by_rules: Facts,
    /// Those of the last round. A head that fails goes on failing, so these are all.
    pub(super) set_aside: Vec<PublicImage>,
}

impl Model {
    /// The closure less the hidden facts. A conclusion that is hidden takes its premises along, even
    /// if a public fact gives its value in another spelling.
    fn left_for_axioms(&self, hidden: &Facts) -> Facts {
        let by_value = |facts: &Facts| -> Facts {
            let values = facts.iter().filter(|fact| fact.arguments().any(Term::is_literal));
            values.map(|fact| fact.map(Term::canonical)).collect()
        };
        let (mut respelling, values) = (self.public(), by_value(hidden));
        respelling.retain(|fact| {
            let is_value = fact.arguments().any(Term::is_literal);
            is_value && !by_value(&self.close(&Facts::from([*fact]))).is_disjoint(&values)
        });
        &(&self.facts - hidden) - &respelling
    }

    /// This model's data is that of `original` and the new facts, of which each in `contradicting`
    /// is a violation on its own.
    pub(super) fn release_rounds(
        &self,
        options: Options,
        original: &Self,
        contradicting: &Facts,
    ) -> Rounds {
        let mut grounding = self.ground_beside(original);
        let public = grounding.chase.set_of(&self.public());
        let contradicting = grounding.chase.set_of(contradicting).minus(&public);
        let (mut hidden, mut hidden_by_rules, mut by_round) =
            (Facts::new(), Facts::new(), Vec::new());
        loop {
            let for_policy = grounding.chase.set_of(&self.close(&(&original.asserted - &hidden)));
            // A reader has no fact about a cut-off node, so no axiom can give one back.
            let for_axioms = grounding.chase.set_of(&self.left_for_axioms(&hidden_by_rules));
            let mut images = Images::default();
            for rule in 0..self.expanded.len() {
                let known = if rule < self.end_of_policy() { &for_policy } else { &for_axioms };
                images.add(&mut grounding, rule, known, &public);
            }
            let Images { mut kept, set_aside } = images;
            kept.extend(contradicting.members().map(|fact| Set::from_iter([fact])));
            if !options.ampv {
                keep_minimal(&mut kept);
            }
            let violating: Facts =
                kept.iter().flat_map(|set| grounding.chase.facts_in(set)).collect();
            let cut_off = original.cut_off(&hidden);
            let mut lost = &self.instance.facts & &self.facts;
            lost.retain(|fact| cut_off.contains(&fact.subject));
            let newly_hidden = &(&violating | &lost) - &hidden;
            // A rule that hides only what was cut off before may still make an axiom's head fail.
            if newly_hidden.is_empty() && violating.is_subset(&hidden_by_rules) {
                return Rounds { hidden: by_round, hidden_by_rules, set_aside };
            }
            hidden_by_rules.extend(violating);
            if !newly_hidden.is_empty() {
                hidden.extend(&newly_hidden);
                by_round.push(newly_hidden);
            }
        }
    }
}
