//! Chooses negative axioms to suit the data and the policy.

use super::vocabulary::{CLASSES, Draw};
use crate::reasoner::ontology::Ontology;
use crate::{Axiom, Fact, Facts, Instance, Model, Options, Path, Term};

impl Draw<'_> {
    /// Adds negative axioms, most of which the closure satisfies.
    pub(super) fn add_negative_axioms(&mut self, instance: &mut Instance, closure: &Facts) {
        let axioms = &mut instance.axioms;
        let positive = axioms.len();
        for _ in 0..self.rng.usize(1..=3) {
            axioms.push(self.negative_axiom());
            let ontology = Ontology::new(axioms);
            let own = &ontology.denials[ontology.denials.len() - 1..];
            let tolerance = if ontology.alone_breaks(own) { 3 } else { 35 };
            if ontology.is_broken(own, closure) && !self.chance(tolerance) {
                axioms.pop();
            }
        }
        if instance.replaces() {
            let clashing = self.axiom_against_new_facts(instance, closure);
            instance.axioms.extend(clashing);
        }
        // Whether `rdfs:subClassOf` puts an empty class under every other is open.
        if instance.rules.iter().any(|rule| rule.has_path(|path| *path == Path::SubClassOf)) {
            while instance.axioms.len() > positive && has_an_empty_class(&instance.axioms) {
                instance.axioms.pop();
            }
        }
    }

    /// An axiom that the closure satisfies, but not together with the new facts.
    fn axiom_against_new_facts(&mut self, instance: &Instance, closure: &Facts) -> Option<Axiom> {
        let options = Options { asserted_only: true, hide_contradictions: true, ampv: false };
        let new_facts = Model::new(instance).censor(options).ok()?.new_facts;
        let (extended, mut axioms) = (closure | &new_facts, instance.axioms.clone());
        for _ in 0..20 {
            let property = self.rng.choice(&new_facts)?.predicate;
            axioms.push(self.negative_axiom_on(property));
            let (ontology, axiom) = (Ontology::new(&axioms), axioms.pop());
            let own = &ontology.denials[ontology.denials.len() - 1..];
            if ontology.is_broken(own, &extended) && !ontology.is_broken(own, closure) {
                return axiom;
            }
        }
        None
    }
}

fn has_an_empty_class(axioms: &[Axiom]) -> bool {
    let ontology = Ontology::new(axioms);
    let is_empty = |class| {
        ontology
            .is_broken(&ontology.denials, &Facts::from([Fact::class(class, Term::Elsewhere(0))]))
    };
    CLASSES.into_iter().any(is_empty)
}
