//! The data as a set of quads.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use itertools::Itertools;
use rayon::prelude::*;
use tacita_instance::Instance;
use tacita_logic::{Fact, Term, TermKind};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary};

/// Holds the facts of ontology files. No row can name it, as a stream changes only the data.
const ONTOLOGY_GRAPH: Term = Term(DEFAULT_GRAPH.0 + 1);
const FIRST: Term = Term(0);
const LAST: Term = Term(u32::MAX);

/// The order keeps the spellings of a value together, and the graphs of a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Quad {
    subject: Term,
    property: Term,
    value: Term,
    object: Term,
    graph: Term,
}

impl Quad {
    pub fn new(Fact { subject, property, object }: Fact, graph: Term, terms: &Dictionary) -> Self {
        Self { subject, property, value: terms.value(object), object, graph }
    }

    pub fn fact(self) -> Fact {
        Fact::new(self.subject, self.property, self.object)
    }

    pub fn graph(self) -> Term {
        self.graph
    }

    pub fn terms(self) -> [Term; 4] {
        [self.subject, self.property, self.object, self.graph]
    }

    fn in_any_graph(self) -> RangeInclusive<Self> {
        Self { graph: FIRST, ..self }..=Self { graph: LAST, ..self }
    }
}

/// A tree that is built from sorted quads has full nodes, and never needs rebuilding.
pub(crate) struct Quads(BTreeSet<Quad>);

impl Quads {
    pub fn new(instance: &Instance) -> Self {
        let dictionary = instance.terms.read();
        let mut quads = Vec::new();
        let public = instance.documents.len() - instance.censored_documents().len();
        for (index, document) in instance.documents.iter().enumerate().skip(public) {
            let unnamed =
                if index < instance.ontology_count { ONTOLOGY_GRAPH } else { DEFAULT_GRAPH };
            quads.extend(document.statements.iter().enumerate().map(|(at, statement)| {
                let graph = document.graphs.get(at).copied().unwrap_or(unnamed);
                Quad::new(statement.fact, graph, &dictionary)
            }));
        }
        quads.retain(|quad| instance.processes.owns(quad.fact()));
        instance.pool.install(|| quads.par_sort_unstable());
        Self(quads.into_iter().collect())
    }

    /// Each fact once.
    pub fn facts(&self) -> Vec<Fact> {
        self.0.iter().map(|quad| quad.fact()).dedup().collect()
    }

    /// Adds or removes a quad. Says whether that changed the set.
    pub fn set(&mut self, quad: Quad, is_there: bool) -> bool {
        if is_there { self.0.insert(quad) } else { self.0.remove(&quad) }
    }

    /// Whether another graph holds the fact of this quad.
    pub fn is_held_elsewhere(&self, quad: Quad) -> bool {
        self.0.range(quad.in_any_graph()).any(|other| *other != quad)
    }

    /// The quad with each spelling of its value that some graph may have.
    pub fn spellings(&self, quad: Quad) -> impl Iterator<Item = Quad> + use<> {
        let is_value = quad.value.kind() == TermKind::Value;
        let mut found = Vec::new();
        let mut from = Quad { object: FIRST, graph: FIRST, ..quad };
        let last = Quad { object: LAST, graph: LAST, ..quad };
        while is_value && let Some(next) = self.0.range(from..=last).next() {
            found.push(Quad { object: next.object, ..quad });
            from = Quad { graph: LAST, ..*next };
        }
        found.into_iter().chain((!is_value).then_some(quad))
    }
}
