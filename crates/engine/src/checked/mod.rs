//! What both engines start from: a program that is well typed, range-restricted and stratified.

mod flat;
mod flatten;
mod program;
mod strata;

pub(crate) use flat::{FlatAtom, FlatLiteral, FlatRule, Word, variables};
pub use program::{Checked, InputId, OutputId};
pub(crate) use program::{MAX_INPUT_WORDS, UNIT};
pub(crate) use strata::{Component, Stratum, dependency_graph};
