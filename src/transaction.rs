//! What goes into a stream, and what comes out.

use std::fmt;

use oxrdf::{GraphNameRef, Quad, QuadRef, Triple, TripleRef};
use tacita_rdf::patch::Update;

/// Additions and deletions that take effect together, in order.
///
/// The data is a set of quads: adding twice is adding once, deleting what is absent does nothing,
/// and a fact lasts while any graph holds it. Messages number the rows from 1.
#[derive(Clone)]
pub struct Transaction(pub(crate) Update);

/// What a transaction changed in the published facts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Delta {
    pub(crate) added: Vec<Triple>,
    pub(crate) removed: Vec<Triple>,
    pub(crate) added_quads: Vec<Quad>,
    pub(crate) removed_quads: Vec<Quad>,
}

impl Transaction {
    /// A transaction that changes nothing yet.
    pub fn new() -> Self {
        Self(Update::new("<transaction>".into(), 0, 1))
    }

    /// Adds a triple to the default graph.
    pub fn add<'a>(&mut self, triple: impl Into<TripleRef<'a>>) -> &mut Self {
        self.add_quad(triple.into().in_graph(GraphNameRef::DefaultGraph))
    }

    /// Deletes a triple from the default graph, in every spelling of its value.
    pub fn delete<'a>(&mut self, triple: impl Into<TripleRef<'a>>) -> &mut Self {
        self.delete_quad(triple.into().in_graph(GraphNameRef::DefaultGraph))
    }

    /// Adds a triple to its graph.
    pub fn add_quad<'a>(&mut self, quad: impl Into<QuadRef<'a>>) -> &mut Self {
        self.push(true, quad.into())
    }

    /// Deletes a triple from its graph, in every spelling of its value.
    pub fn delete_quad<'a>(&mut self, quad: impl Into<QuadRef<'a>>) -> &mut Self {
        self.push(false, quad.into())
    }

    fn push(&mut self, is_added: bool, quad: QuadRef<'_>) -> &mut Self {
        self.0.push(is_added, quad, self.0.row_count() as u64 + 1);
        self
    }
}

impl Default for Transaction {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transaction").field("rows", &self.0.row_count()).finish_non_exhaustive()
    }
}

impl Delta {
    /// The facts that are published now and were not before, in output order.
    pub fn added(&self) -> &[Triple] {
        &self.added
    }

    /// The facts that were published before and are not now, in output order.
    pub fn removed(&self) -> &[Triple] {
        &self.removed
    }

    /// What a release gains, graph by graph. A censor has only the default graph.
    pub fn added_quads(&self) -> &[Quad] {
        &self.added_quads
    }

    /// What a release loses, graph by graph.
    pub fn removed_quads(&self) -> &[Quad] {
        &self.removed_quads
    }
}
