//! What became of a transaction.

use tacita_diagnostic::Diagnostic;
use tacita_logic::Fact;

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
}
