//! A thread with enough stack for the SPARQL library, which recurses over a query.

use std::thread;

use tacita_diagnostic::{Diagnostic, Result};

/// Enough for the deepest query within the limits. Pages that are not touched cost nothing.
const STACK_BYTES: usize = 256 << 20;

/// Runs work that recurses as deep as a query is.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|e| Diagnostic::environment(format!("cannot start a thread: {e}")))?;
        thread.join().map_err(|_| {
            Diagnostic::environment("the SPARQL library failed on this query")
                .remedy("report this as a bug")
        })
    })
}
