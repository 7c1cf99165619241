//! The fast engine: a plan with few operators, run on differential's traces.
//!
//! `plan` makes every choice, as plain data. `operators` builds the dataflow of a plan, and decides
//! nothing. What a program means is defined by the module `collections`, which this is tested
//! against.

mod operators;
mod plan;

pub(crate) use operators::{render_batch, render_live};
pub(crate) use plan::Plan;
pub use plan::{Mode, stage_count};
