//! `REPLACE`: the new facts, and the second run of the rounds.

use std::collections::BTreeSet;

use super::Model;
use super::grounding::Grounding;
use crate::reasoner::set::keep_minimal;
use crate::{Argument, Atom, Binding, Fact, Facts, Options, Outcome, Refusal, Role, Rule, Term};

impl Model {
    /// The censor, given what the rounds hide in the data as it is.
    pub(super) fn replacing(&self, options: Options, hidden: &Facts) -> Result<Outcome, Refusal> {
        if !options.asserted_only {
            return Err(Refusal::ReplacementNeedsAssertedOnly);
        }
        let unfolded =
            self.policy.iter().filter(|r| r.replacement.is_some()).flat_map(Rule::unfolded);
        let mut properties = unfolded.flat_map(|rule| rule.body.atoms).map(|atom| atom.predicate);
        if properties.any(|property| self.ontology.merges_along(Role::new(property).inverted())) {
            return Err(Refusal::ReplacementMerges);
        }
        let data = &self.instance.facts;
        let replacements = self.replacements(&(data & hidden));
        let (replaced, new_facts): (Facts, Facts) = replacements.iter().copied().unzip();
        let contradicting =
            &self.in_contradictions(&(&(data - &replaced) | &new_facts)) & &new_facts;
        let extended = self.instance.with_facts(data | &new_facts);
        let extended = Self::build(&extended, self.hides_contradictions);
        let hidden_by_round = extended.rounds(options, self, &contradicting);
        let is_hidden = |fact| hidden_by_round.iter().any(|round| round.contains(fact));
        let in_place = replacements.iter().filter(|(old, _)| is_hidden(old)).map(|(_, new)| new);
        let writable = data.iter().chain(in_place).copied().collect();
        Ok(Outcome {
            new_facts,
            contradicting,
            ..extended.outcome(hidden_by_round, Some(&writable))
        })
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
