//! Releases: the asserted data less its secrets, for a reader who has the ontology file.

mod cut_off;
pub(crate) mod findings;
mod images;
mod rounds;
pub(crate) mod verdict;

use std::collections::BTreeSet;

use super::Model;
use super::replacement::NewFacts;
use crate::{Facts, Options, Outcome, Refusal, Term};
use findings::Finding;

/// What `publish` yields. With a finding, it writes no release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    /// The published and the hidden facts. A round counts only if it hides a further fact.
    pub outcome: Outcome,
    /// The hidden facts that a rule hid. The others are hidden only for being cut off.
    pub hidden_by_rules: Facts,
    /// The blank nodes that are cut off in the end.
    pub cut_off: BTreeSet<Term>,
    /// The names of the rules with an image that is set aside.
    pub set_aside: BTreeSet<String>,
    /// The findings on those rules.
    pub findings: BTreeSet<Finding>,
}

impl Model {
    /// The release under `options`, where `asserted_only` makes no difference.
    pub fn release(&self, options: Options) -> Result<Release, Refusal> {
        if options.hide_contradictions && !self.hides_contradictions {
            return Self::hiding_contradictions(&self.instance).release(options);
        }
        self.admit()?;
        self.admit_replacements()?;
        let first = self.release_beside(options, self, NewFacts::default());
        if !self.instance.replaces() {
            return Ok(first);
        }
        let new = self.new_facts(&first.outcome.hidden);
        Ok(self.extended(&new).release_beside(options, self, new))
    }

    /// The closure of the ontology file's facts alone, less the trivial facts.
    pub fn public(&self) -> Facts {
        self.close(&self.instance.ontology_facts)
    }

    /// One run of the rounds. This model's data is that of `original` and the `new` facts.
    fn release_beside(&self, options: Options, original: &Self, new: NewFacts) -> Release {
        let rounds = self.release_rounds(options, original, &new.contradicting);
        let data = &original.instance.facts;
        // A public fact is written only if the data asserts it, even if it is a new fact too.
        let writable = data | &(&new.in_place(&rounds.hidden) - &self.public());
        let outcome = Outcome {
            new_facts: new.all,
            contradicting: new.contradicting,
            ..self.outcome(rounds.hidden, Some(&writable))
        };
        Release {
            hidden_by_rules: rounds.hidden_by_rules,
            cut_off: original.cut_off(&outcome.hidden),
            findings: self.findings(&rounds.set_aside, data, &outcome.published),
            set_aside: rounds.set_aside.into_iter().map(|image| image.rule).collect(),
            outcome,
        }
    }
}
