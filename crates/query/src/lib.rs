//! Certain answers to SPARQL queries over the facts that Tacita publishes.
//!
//! A [`Store`] is a copy of what a reader has: the published facts and the public axioms, under
//! term numbers of its own. Nothing hidden is ever put into it, so nothing hidden can come out,
//! not even as the order of rows.
//!
//! A [`Query`] is answered in three steps. The axioms beyond OWL 2 QL that it depends on extend the
//! facts. Its basic graph patterns are rewritten for the unnamed individuals, and their joins are
//! put in order. The library spareval then evaluates the result.

mod answers;
mod closure;
mod evaluate;
mod limits;
mod parse;
mod stack;
mod store;

pub use answers::{Answers, ResultFormat};
pub use limits::{Failure, Limits, MAX_QUERY_BYTES};
pub use parse::{Branch, Query, Union};
pub use store::Store;
