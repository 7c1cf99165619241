//! The passes over the documents. Nearly every triple is a fact, and costs a flag lookup or two.

mod annotations;
mod hierarchy;
mod same_as;
mod settle;
mod sift;

pub(crate) use same_as::{is_reserved, same_as};
pub(crate) use settle::{disguises_axiom, settle};
pub(crate) use sift::sift;
