//! A Datalog engine on differential dataflow. It knows nothing of censors.
//!
//! A [`Program`] is rules over rows of `u32` words, with stratified negation, recursion, and
//! `next` rules that take effect in the following round. A [`Plan`] fixes every choice about how to
//! evaluate it. [`run_batch`] evaluates a plan once, and [`Live`] keeps it current under insertions
//! and deletions; both build their dataflow with the same renderer.

mod plan;
mod program;
mod run;

pub use plan::{Mode, Plan};
pub use program::{Atom, Expr, Literal, Program, ProgramError, Relation, RelationKind, Rule, Type};
pub use run::{
    Change, Feed, FirstRows, Function, Halt, Live, Outputs, Peers, Setup, Share, run_batch,
};
