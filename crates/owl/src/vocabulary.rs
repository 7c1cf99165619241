//! The names that the schema uses.

use std::collections::BTreeSet;

use tacita_logic::Term;

use crate::marks::{Mark, Marks};
use crate::word::Entity;

/// The names in axioms and declarations, wherever those are written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vocabulary {
    /// The classes, declared or not.
    pub classes: BTreeSet<Term>,
    /// The properties of every kind, declared or not.
    pub properties: BTreeSet<Term>,
    /// The declared object properties.
    pub object_properties: BTreeSet<Term>,
    /// The declared data properties.
    pub data_properties: BTreeSet<Term>,
    /// The declared annotation properties.
    pub annotation_properties: BTreeSet<Term>,
    /// The individuals that axioms name or that an ontology file declares.
    pub individuals: BTreeSet<Term>,
    /// The properties of the triples of ontology files that were set aside as annotations. A
    /// rule that names one does not see those triples, though a reader does.
    pub set_aside: BTreeSet<Term>,
    /// Those of them that annotate something other than the schema.
    pub set_aside_of_individuals: BTreeSet<Term>,
    /// Those of them that are in a file which is not given as data too.
    pub set_aside_for_good: BTreeSet<Term>,
}

impl Vocabulary {
    pub(crate) fn declare(&mut self, name: Term, entity: Entity) {
        match entity {
            Entity::Class => self.classes.insert(name),
            Entity::ObjectProperty => self.object_properties.insert(name),
            Entity::DataProperty => self.data_properties.insert(name),
            Entity::AnnotationProperty => self.annotation_properties.insert(name),
            Entity::Property | Entity::Datatype | Entity::Ontology => false,
        };
        if !matches!(entity, Entity::Class | Entity::Datatype | Entity::Ontology) {
            self.properties.insert(name);
        }
    }

    pub(crate) fn mark(&self, marks: &mut Marks) {
        self.classes.iter().for_each(|&class| marks.set(class, Mark::CLASS));
        self.properties.iter().for_each(|&property| marks.set(property, Mark::PROPERTY));
    }
}
