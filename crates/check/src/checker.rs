//! What every check reads: the policy, the ontology and the names in use.

use foldhash::HashSet;
use tacita_logic::{Predicate, Term, Theory};
use tacita_owl::Vocabulary;
use tacita_policy::Policy;
use tacita_rdf::{Dictionary, Prefixes};

use crate::located::Located;

/// The names that the ontology and the data use.
#[derive(Clone, Debug)]
pub struct Names {
    /// Those of the axioms and declarations.
    pub vocabulary: Vocabulary,
    /// The classes and properties of the asserted facts.
    pub asserted: HashSet<Predicate>,
    /// The size of the dictionary before the policy was read. Later terms occur only there.
    pub term_count: usize,
    /// Whether an ontology file was given.
    pub has_ontology: bool,
    /// Whether a data file was given.
    pub has_data: bool,
}

/// A policy, and what it is checked against.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    /// The policy.
    pub policy: &'a Policy,
    /// The policy together with the ontology.
    pub theory: &'a Theory,
    /// The names in all other files.
    pub names: &'a Names,
    /// The terms of all files.
    pub dictionary: &'a Dictionary,
    /// How messages shorten IRIs.
    pub prefixes: &'a Prefixes,
    /// Only asserted facts are published.
    pub asserted_only: bool,
}

impl<'a> Checker<'a> {
    pub(crate) fn rules(self) -> impl Iterator<Item = Located<'a>> {
        let rules = self.policy.rules.iter().zip(&self.policy.spans).enumerate();
        rules.map(|(index, (rule, spans))| Located { index, rule, spans })
    }

    /// All rules that come from the same written rule as this one.
    pub(crate) fn alternatives(self, of: Located<'a>) -> impl Iterator<Item = Located<'a>> {
        let (rules, spans) = (&self.policy.rules, &self.policy.spans);
        let is_same = move |index: &usize| rules[*index].name == of.rule.name;
        let first = (0..=of.index).rev().take_while(is_same).last().unwrap_or(of.index);
        (first..rules.len()).take_while(is_same).map(move |index| Located {
            index,
            rule: &rules[index],
            spans: &spans[index],
        })
    }

    pub(crate) fn show(self, term: Term) -> String {
        self.prefixes.show(self.dictionary, term)
    }
}
