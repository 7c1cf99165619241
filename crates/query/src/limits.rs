//! The limits on a query, and the failures of one that exceeds them.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tacita_compile::Engine;
use tacita_diagnostic::Diagnostic;

/// The length of the longest query.
pub const MAX_QUERY_BYTES: usize = 256 << 10;

/// What a query may use. By default, only its derivations are limited.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Set it, from any thread, to end the query with [`Failure::Stopped`].
    pub stop: Arc<AtomicBool>,
    /// The most bytes of intermediate results, by an estimate.
    pub memory_bytes: usize,
    /// The most bytes of text in the answers.
    pub answer_bytes: usize,
    /// The most derivations by one axiom beyond OWL 2 QL. By default, ten million more than it
    /// reads.
    pub derivations: Option<u64>,
    /// The number of threads that apply such axioms.
    pub workers: usize,
    /// The engine that does.
    pub engine: Engine,
}

impl Limits {
    pub(crate) const DERIVATIONS: u64 = 10_000_000;
}

impl Default for Limits {
    fn default() -> Self {
        let (memory_bytes, answer_bytes) = (usize::MAX, usize::MAX);
        Self {
            stop: Arc::default(),
            memory_bytes,
            answer_bytes,
            derivations: None,
            workers: 1,
            engine: Engine::default(),
        }
    }
}

/// Why a query has no answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// [`Limits::stop`] was set.
    Stopped,
    /// It passed [`Limits::memory_bytes`].
    Memory,
    /// It passed [`Limits::answer_bytes`].
    Size,
    /// It passed [`Limits::derivations`].
    Derivations(Diagnostic),
    /// Any other cause.
    Other(Diagnostic),
}

impl From<Diagnostic> for Failure {
    fn from(cause: Diagnostic) -> Self {
        Self::Other(cause)
    }
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        let (cause, remedy) = match failure {
            Failure::Stopped => {
                ("the query is past the limit on time", "make its patterns more selective")
            }
            Failure::Memory => {
                ("the query is past the limit on memory", "sort, group and join fewer rows")
            }
            Failure::Size => {
                ("the answers are past the limit on size", "ask for parts, with LIMIT and OFFSET")
            }
            Failure::Derivations(cause) | Failure::Other(cause) => return cause,
        };
        Self::refused(cause).remedy(remedy)
    }
}

/// The refusal of a query that exceeds a fixed limit on its size.
pub(crate) fn too_large(limit: &str) -> Diagnostic {
    Diagnostic::refused(format!("the query is past the limit of {limit}"))
        .remedy("split it into smaller queries")
}
