//! Puts back the facts that `mpv` hid and an optimal censor holds.

use std::time::Duration;

use foldhash::HashSet;
use rayon::prelude::*;
use tacita_compile::{Images, Presence};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::{Fact, Predicate, Term};

use crate::ground::ground;
use crate::optimal::optimal;
use crate::search::within_budget;

/// The step from the `mpv` censor to the optimal one.
pub struct Recovery<'a> {
    instance: &'a Instance,
    preferred: Vec<Term>,
    budget: Duration,
}

impl<'a> Recovery<'a> {
    /// Looks up the classes and properties whose facts are put back first.
    pub fn new(instance: &'a Instance, preferred: &[String], budget: Duration) -> Result<Self> {
        let presence = instance.presence();
        let preferred = preferred.iter().map(|name| find_predicate(instance, name, &presence));
        Ok(Self { instance, preferred: preferred.collect::<Result<_>>()?, budget })
    }

    /// The hidden facts that can be published after all.
    pub fn run(&self, images: Images, hidden: &[(Fact, u32)]) -> Result<HashSet<Fact>> {
        let (facts, circuit, nodes) = self.instance.pool.install(|| {
            let facts = self.in_order(hidden);
            let (circuit, nodes) = ground(images, &facts, |built, _| {
                (built.circuit, facts.par_iter().map(|fact| built.nodes[fact]).collect())
            });
            (facts, circuit, nodes)
        });
        let search = |deadline| optimal(circuit, nodes, deadline);
        let is_kept = within_budget(self.instance, self.budget, search)?;
        Ok(facts.into_iter().zip(is_kept).filter_map(|(fact, kept)| kept.then_some(fact)).collect())
    }

    /// Preferred facts first, then by output order. Helper facts are never written, and come last.
    fn in_order(&self, hidden: &[(Fact, u32)]) -> Vec<Fact> {
        let dictionary = self.instance.terms.read();
        let mut terms: Vec<_> = hidden.par_iter().flat_map_iter(|(fact, _)| fact.terms()).collect();
        terms.par_sort_unstable();
        terms.dedup();
        terms.retain(|term| !term.is_helper());
        // Made-up labels depend on what is published, so they cannot decide it.
        terms.par_sort_unstable_by_key(|term| dictionary.unlabelled_text(*term));
        let mut ranks = vec![0; dictionary.len()];
        (0..).zip(terms).for_each(|(rank, term)| ranks[term.index()] = rank);
        let key = |fact: Fact| {
            let preference = self.preferred.iter().position(|p| *p == fact.predicate().term());
            let rank = |term: Term| if term.is_helper() { term.0 } else { ranks[term.index()] };
            (fact.is_helper(), preference.unwrap_or(usize::MAX), fact.terms().map(rank))
        };
        let mut keyed: Vec<_> = hidden.par_iter().map(|(fact, _)| (key(*fact), *fact)).collect();
        keyed.par_sort_unstable();
        keyed.into_iter().map(|(_, fact)| fact).collect()
    }

    /// What is written of recovered facts: they, and what holds of everything for their
    /// individuals.
    pub fn written(&self, recovered: &HashSet<Fact>) -> Vec<Fact> {
        let facts = recovered.iter().copied().filter(|fact| !fact.is_helper());
        let individuals: HashSet<_> = facts.clone().flat_map(Fact::individuals).collect();
        facts.chain(self.instance.theory.hierarchy.universal_facts(individuals)).collect()
    }
}

/// The class or property with a prefixed name or an IRI, in brackets or not.
fn find_predicate(instance: &Instance, name: &str, presence: &Presence) -> Result<Term> {
    let hierarchy = &instance.theory.hierarchy;
    let in_axioms = hierarchy.consequences(hierarchy.narrow_predicates());
    let is_used = |predicate| {
        presence.contains(predicate)
            || hierarchy.has_universal_facts(predicate)
            || in_axioms.contains(&predicate)
            || instance.theory.activation.predicates.contains_key(&predicate)
            || instance.theory.ontology.horn.iter().any(|h| h.conclusion.predicate() == predicate)
    };
    let iris = [&instance.prefixes.expand(name), name];
    let mut terms = iris.into_iter().filter_map(|iri| instance.terms.read().find_iri(iri));
    let found = terms.find(|&t| is_used(Predicate::Class(t)) || is_used(Predicate::Property(t)));
    found.ok_or_else(|| {
        Diagnostic::usage(format!(
            "--prefer {name}: no fact, rule or inference has this class or property"
        ))
        .remedy("use a prefix of the policy or the ontology, as in :Minor, or the whole IRI")
    })
}
