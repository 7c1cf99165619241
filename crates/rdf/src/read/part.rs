//! Keeps one process's part of a file that several processes read.

use tacita_logic::{Fact, Predicate, Term, TermKind};

use crate::Dictionary;

/// The namespaces whose names can make a triple part of an axiom.
const SCHEMA: [&str; 4] = [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "http://www.w3.org/2000/01/rdf-schema#",
    "http://www.w3.org/2002/07/owl#",
    "http://www.w3.org/2003/11/swrl",
];

/// The names in those namespaces that state plain facts: dumps have them for each individual.
const PLAIN: [&str; 3] = ["#label", "#comment", "#NamedIndividual"];

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

/// One of several parts into which facts are dealt by their subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// Its number, from 0.
    pub index: usize,
    /// The number of parts.
    pub count: usize,
}

impl Part {
    /// Whether the fact belongs to this part.
    #[inline]
    pub fn owns(self, fact: Fact) -> bool {
        (u64::from(fact.subject.0).wrapping_mul(MIX) >> 32) as usize % self.count == self.index
    }
}

/// Passes the triples of a part, and those that every part needs in order to read the same
/// ontology and to know of the same classes and properties.
pub(super) struct PartFilter {
    part: Part,
    /// Whether a name can be part of an axiom, by its index as a property and as a class.
    is_schema: Vec<[Option<bool>; 2]>,
    /// Covers the dropped triples too, so that processes can check that they read the same file.
    pub checksum: u64,
}

impl PartFilter {
    pub fn new(part: Part) -> Self {
        Self { part, is_schema: Vec::new(), checksum: 0 }
    }

    pub fn passes(&mut self, fact: Fact, graph: Term, dictionary: &Dictionary) -> bool {
        for term in [fact.subject, fact.property, fact.object, graph] {
            self.checksum = (self.checksum.rotate_left(23) ^ u64::from(term.0)).wrapping_mul(MIX);
        }
        let name = fact.predicate().term();
        self.is_schema.resize(self.is_schema.len().max(name.index() + 1), [None; 2]);
        let is_class = matches!(fact.predicate(), Predicate::Class(_));
        let known = &mut self.is_schema[name.index()][usize::from(is_class)];
        let Some(is_schema) = *known else {
            *known = Some(dictionary.iri_of(name).is_none_or(|iri| {
                SCHEMA.iter().any(|namespace| iri.starts_with(namespace))
                    && !PLAIN.iter().any(|plain| iri.ends_with(plain))
            }));
            return true;
        };
        is_schema || fact.subject.kind() == TermKind::Blank || self.part.owns(fact)
    }
}
