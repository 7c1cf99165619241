//! The built-in names of RDF, RDFS and OWL.

mod meaning;
mod namespaces;
mod table;

use tacita_logic::Term;
use tacita_rdf::Dictionary;

pub(crate) use meaning::{Bound, Characteristic, Constructor, Entity, Node, Part, Relation, Word};
pub(crate) use namespaces::is_built_in;
use namespaces::{SWRL, XSD};

impl Word {
    /// The meaning of a term.
    pub fn of(term: Term, dictionary: &Dictionary) -> Self {
        if term == Term::TYPE {
            return Self::Type;
        }
        let Some(iri) = dictionary.iri_of(term) else { return Self::Plain };
        if !iri.contains("://www.w3.org/") {
            return Self::Plain;
        }
        if iri.starts_with(XSD) {
            return Self::Datatype;
        }
        if iri.starts_with(SWRL) {
            return Self::Swrl;
        }
        let Some((namespace, local)) = iri.find('#').map(|at| iri.split_at(at + 1)) else {
            return Self::Plain;
        };
        table::find(namespace, local).unwrap_or(Self::Plain)
    }
}
