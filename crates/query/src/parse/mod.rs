//! Reads a query, and refuses what cannot be answered.

mod fault;
mod guard;
mod query;
mod survey;
pub(crate) mod tree;
mod union;

pub(crate) use query::Form;
pub use query::Query;
pub(crate) use survey::{Survey, is_blank, visible_variables};
pub use union::{Branch, Union};
