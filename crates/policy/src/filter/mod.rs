//! The expressions of `FILTER` and `REPLACE`: reading them, and evaluating them on terms.

mod evaluate;
mod expression;
mod functions;
mod lower;
mod operand;
mod pieces;
mod regexes;
mod split;
mod written;

pub use evaluate::Filters;
pub use written::{WrittenFilter, parse, parse_replacement};
