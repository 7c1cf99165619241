//! Puts back the facts that `mpv` hid and an optimal censor holds.

use std::time::Duration;

use foldhash::HashSet;
use rayon::prelude::*;
use tacita_compile::{Compiled, Images, Presence, Wanted, add_images};
use tacita_datalog::Outputs;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Fact, Predicate, Term};

use super::ground::{Witnesses, ground};
use crate::{CensorOptions, Instance};

/// The step from the `mpv` censor to the optimal one.
pub(crate) struct Recovery<'a> {
    instance: &'a Instance,
    images: Images,
    preferred: Vec<Term>,
    budget: Duration,
}

impl<'a> Recovery<'a> {
    /// Extends the program of `mpv`, so that the same run gives the images.
    pub fn new(
        instance: &'a Instance,
        options: &CensorOptions,
        presence: &Presence,
        compiled: &mut Compiled,
    ) -> Result<Self> {
        let preferred = options.preferred.iter().map(|name| instance.predicate(name, presence));
        let preferred = preferred.collect::<Result<_>>()?;
        let images = add_images(compiled, &instance.theory, presence, Wanted::default())?;
        Ok(Self { instance, images, preferred, budget: options.budget })
    }

    /// The hidden facts that can be published after all.
    pub fn run(&self, outputs: &mut Outputs, hidden: &[(Fact, u32)]) -> Result<HashSet<Fact>> {
        let (facts, circuit, nodes) = self.instance.pool.install(|| {
            let facts = self.in_order(hidden);
            let witnesses = Witnesses::take(outputs);
            let (circuit, nodes) = ground(&self.images, witnesses, outputs, &facts, |built, _| {
                (built.circuit, facts.par_iter().map(|fact| built.nodes[fact]).collect())
            });
            (facts, circuit, nodes)
        });
        let search = |deadline| tacita_exact::optimal(circuit, nodes, deadline);
        let is_kept = self.instance.search(self.budget, search)?;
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

    /// The facts, with what the ontology says of every individual in them, as in `publish.dl`.
    pub fn with_trivial(&self, facts: &HashSet<Fact>) -> Vec<Fact> {
        let hierarchy = &self.instance.theory.hierarchy;
        let classes: Vec<_> = hierarchy.universal_classes().skip(1).collect();
        let properties: Vec<_> = hierarchy.reflexive_properties().collect();
        let written = facts.iter().filter(|fact| !fact.is_helper());
        let objects = written.clone().filter(|fact| fact.property != Term::TYPE).map(|f| f.object);
        let shown = written.clone().map(|fact| fact.subject).chain(objects);
        let shown: HashSet<_> = shown.filter(|term| !term.is_literal()).collect();
        let trivial = shown.into_iter().flat_map(|term| {
            let members = classes.iter().map(move |class| Fact::new(term, Term::TYPE, *class));
            members.chain(properties.iter().map(move |property| Fact::new(term, *property, term)))
        });
        written.copied().chain(trivial).collect()
    }
}

impl Instance {
    /// The class or property with a prefixed name or an IRI, in brackets or not.
    fn predicate(&self, name: &str, presence: &Presence) -> Result<Term> {
        let expanded = name
            .split_once(':')
            .and_then(|(prefix, local)| Some(format!("{}{local}", self.prefixes.get(prefix)?)));
        let bare = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
        let hierarchy = &self.theory.hierarchy;
        let in_axioms = hierarchy.consequences(hierarchy.narrow_predicates());
        let is_used = |predicate| {
            presence.contains(predicate)
                || matches!(predicate, Predicate::Property(p) if hierarchy.is_reflexive(p))
                || matches!(predicate, Predicate::Class(c) if hierarchy.universal_classes().any(|u| u == c))
                || in_axioms.contains(&predicate)
                || self.theory.activation.predicates.contains_key(&predicate)
                || self.theory.ontology.horn.iter().any(|h| h.conclusion.predicate() == predicate)
        };
        let iris = expanded.as_deref().into_iter().chain([bare]);
        let mut terms = iris.filter_map(|iri| self.terms.read().find_iri(iri));
        let found =
            terms.find(|&t| is_used(Predicate::Class(t)) || is_used(Predicate::Property(t)));
        found.ok_or_else(|| {
            Diagnostic::usage(format!(
                "--prefer {name}: no fact, rule or inference has this class or property"
            ))
            .remedy("use a prefix of the policy or the ontology, as in :Minor, or the whole IRI")
        })
    }
}
