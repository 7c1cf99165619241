//! What holds of everything: the superclasses of `owl:Thing`, and the loops of reflexive
//! properties.
//!
//! The ontology alone says it, so it cannot be hidden. `datalog/universal.dl` is the program's
//! side.

use crate::{Concept, Fact, Hierarchy, Predicate, Term};

impl Hierarchy {
    /// Whether the ontology says this of every individual.
    pub fn holds_of_everything(&self, fact: Fact) -> bool {
        self.has_universal_facts(fact.predicate())
            && (fact.property == Term::TYPE || fact.subject == fact.object)
    }

    /// Whether a class or property has such facts.
    pub fn has_universal_facts(&self, predicate: Predicate) -> bool {
        match predicate {
            Predicate::Class(class) => self.is_universal(Concept::Class(class)),
            Predicate::Property(property) => self.is_reflexive(property),
        }
    }

    /// The universal classes but `owl:Thing`, which is never written.
    pub fn written_universal_classes(&self) -> impl Iterator<Item = Term> {
        self.universal_classes().filter(|&class| class != Term::THING)
    }

    /// The facts that hold of everything and are written, for these individuals.
    pub fn universal_facts(&self, individuals: impl IntoIterator<Item = Term>) -> Vec<Fact> {
        let classes: Vec<_> = self.written_universal_classes().collect();
        let properties: Vec<_> = self.reflexive_properties().collect();
        if classes.is_empty() && properties.is_empty() {
            return Vec::new();
        }
        let facts = individuals.into_iter().flat_map(|term| {
            let members = classes.iter().map(move |class| Fact::new(term, Term::TYPE, *class));
            members.chain(properties.iter().map(move |property| Fact::new(term, *property, term)))
        });
        facts.collect()
    }
}
