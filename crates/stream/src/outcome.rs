//! What became of a transaction.

use tacita_diagnostic::Diagnostic;
use tacita_logic::{Fact, Term};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary};

/// What became of a transaction.
#[derive(Debug)]
pub enum Outcome {
    /// It stands, with these changes.
    Applied(Changes),
    /// Its writer discarded it.
    Aborted,
    /// It changed nothing.
    Rejected(Diagnostic),
    /// It changed nothing, and the stream has ended.
    Failed(Diagnostic),
}

/// The changes to the published facts, in output order.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    /// The facts that are published now, and were not before.
    pub added: Vec<Fact>,
    /// The facts that were published before, and are not now.
    pub removed: Vec<Fact>,
    /// The same as quads. In a release, a fact can also come or go in one graph of several.
    pub rows: Rows,
}

/// The rows of a delta: facts, each with its graph.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// The rows `A`.
    pub added: Vec<(Fact, Term)>,
    /// The rows `D`.
    pub removed: Vec<(Fact, Term)>,
}

impl Rows {
    /// The rows for facts in the default graph, in their order.
    pub(crate) fn of_facts(added: &[Fact], removed: &[Fact]) -> Self {
        let rows = |facts: &[Fact]| facts.iter().map(|&fact| (fact, DEFAULT_GRAPH)).collect();
        Self { added: rows(added), removed: rows(removed) }
    }

    /// Labels their blank nodes, and puts them in the order of their lines.
    pub(crate) fn sorted(mut self, dictionary: &Dictionary) -> Self {
        for rows in [&mut self.added, &mut self.removed] {
            if rows.iter().any(|row| row.1 != DEFAULT_GRAPH) {
                dictionary.label_graphs(rows.iter().copied());
            } else {
                dictionary.label_blanks_in(rows.iter().map(|row| row.0));
            }
            let graph = |graph: Term| (graph != DEFAULT_GRAPH).then(|| dictionary.text(graph));
            rows.sort_unstable_by_key(|row| {
                (row.0.terms().map(|t| dictionary.text(t)), graph(row.1))
            });
        }
        self
    }
}
