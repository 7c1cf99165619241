//! `REPLACE`: the new facts, and the second run of the rounds.

use std::collections::BTreeSet;

use super::Model;
use super::grounding::Grounding;
use crate::reasoner::set::keep_minimal;
use crate::{Argument, Atom, Binding, Fact, Facts, Options, Outcome, Refusal, Role, Rule, Term};

/// What `REPLACE` makes of the facts that the first run of the rounds hides.
#[derive(Default)]
pub(super) struct NewFacts {
    /// Each replaced fact, with its new fact.
    pairs: BTreeSet<(Fact, Fact)>,
    pub(super) all: Facts,
    /// Those that take part in a contradiction.
    pub(super) contradicting: Facts,
}

impl NewFacts {
    /// Those that stand in place of a fact that one of the rounds hides.
    pub(super) fn in_place(&self, hidden_by_round: &[Facts]) -> Facts {
        let is_hidden = |fact| hidden_by_round.iter().any(|round| round.contains(fact));
        self.pairs.iter().filter(|(old, _)| is_hidden(old)).map(|&(_, new)| new).collect()
    }
}

impl Model {
    /// The censor, given what the rounds hide in the data as it is.
    pub(super) fn replacing(&self, options: Options, hidden: &Facts) -> Result<Outcome, Refusal> {
        if !options.asserted_only {
            return Err(Refusal::ReplacementNeedsAssertedOnly);
        }
        self.admit_replacements()?;
        let new = self.new_facts(hidden);
        let extended = self.extended(&new);
        let hidden_by_round = extended.rounds(options, self, &new.contradicting);
        let writable = &self.asserted | &new.in_place(&hidden_by_round);
        Ok(Outcome {
            new_facts: new.all,
            contradicting: new.contradicting,
            ..extended.outcome(hidden_by_round, Some(&writable))
        })
    }

    pub(super) fn admit_replacements(&self) -> Result<(), Refusal> {
        let unfolded =
            self.policy.iter().filter(|r| r.replacement.is_some()).flat_map(Rule::unfolded);
        let mut properties = unfolded.flat_map(|rule| rule.body.atoms).map(|atom| atom.predicate);
        if properties.any(|property| self.ontology.merges_along(Role::new(property).inverted())) {
            return Err(Refusal::ReplacementMerges);
        }
        Ok(())
    }

    pub(super) fn new_facts(&self, hidden: &Facts) -> NewFacts {
        let pairs = self.replacements(&(&self.asserted & hidden));
        let (replaced, all): (Facts, Facts) = pairs.iter().copied().unzip();
        let contradicting = &self.in_contradictions(&(&(&self.asserted - &replaced) | &all)) & &all;
        NewFacts { pairs, all, contradicting }
    }

    /// The model of the data with the new facts.
    pub(super) fn extended(&self, new: &NewFacts) -> Self {
        let instance = self.instance.with_facts(&self.instance.facts | &new.all);
        Self::build(&instance, self.hides_contradictions)
    }

    /// Those of `facts` that a rule replaces, each with its new fact.
    fn replacements(&self, facts: &Facts) -> BTreeSet<(Fact, Fact)> {
        let mut pairs = BTreeSet::new();
        for rule in &self.policy {
            let Some(replacement) = rule.replacement else { continue };
            for expansion in self.expansions(rule) {
                let atom = expansion.rule.body.atoms[0];
                let has_one_value = self.ontology.merges_along(Role::new(atom.predicate));
                for &old in facts {
                    if expansion.bindings.iter().any(|binding| states(atom, binding, old))
                        && let Some(value) =
                            old.object.and_then(|v| replacement.expression.apply(v))
                        && (value.is_literal() || !has_one_value)
                    {
                        pairs.insert((old, Fact { object: Some(value), ..old }));
                    }
                }
            }
        }
        pairs
    }

    /// The members of the minimal subsets of `facts` that are inconsistent by the QL axioms.
    fn in_contradictions(&self, facts: &Facts) -> Facts {
        let Grounding { chase, demands, .. } =
            Grounding::new(&self.ontology.hierarchy, facts, &self.ontology.denials);
        let mut images = demands.into_iter().flatten().flat_map(|demand| demand.images).collect();
        keep_minimal(&mut images);
        images.iter().flat_map(|image| chase.facts_in(image)).collect()
    }
}

/// Whether `fact` is `atom` under `binding`, by value.
fn states(atom: Atom<Argument>, binding: &Binding, fact: Fact) -> bool {
    let is = |(argument, term): (Argument, Term)| match argument {
        Argument::Named(x) => binding[&x] == term.canonical(),
        Argument::Constant(constant) => constant.canonical() == term.canonical(),
        Argument::Existential(_) => true,
    };
    atom.key() == fact.key() && atom.arguments().zip(fact.arguments()).all(is)
}
