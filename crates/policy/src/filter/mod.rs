//! `FILTER` expressions: reading them, and testing terms with them.

mod evaluate;
mod expression;
mod functions;
mod lower;
mod operand;
mod pieces;
mod regexes;
mod split;

pub use evaluate::Filters;
pub use split::{Test, parse};
