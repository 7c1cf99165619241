//! A Datalog engine on differential dataflow. It knows nothing of censors.
//!
//! A [`Program`] is rules over rows of `u32` words, with stratified negation, recursion, and `next`
//! rules that take effect in the following round. Once it is [`Checked`], [`run_batch`] evaluates
//! it once, and [`Live`] keeps it current under insertions and deletions.
//!
//! Both take either [`Engine`]. The module `collections` defines what a program means, with one
//! differential collection for each relation. The module `fused` gives the same results faster.

// A join cannot be told to stop in the middle of a key, so a run past its limit ends by unwinding.
#[cfg(not(panic = "unwind"))]
compile_error!(
    "Tacita stops a run that is past a limit by unwinding: remove `panic = \"abort\"` from the profile"
);

mod batch;
mod checked;
mod collections;
mod fused;
mod live;
mod program;
mod runtime;

pub use batch::run_batch;
pub use checked::{Checked, InputId, OutputId};
pub use fused::{Mode, stage_count};
pub use live::{FirstRows, Live};
pub use program::{Atom, Expr, Literal, Program, ProgramError, Relation, RelationKind, Rule, Type};
pub use runtime::{Change, Engine, Feed, Function, Halt, Outputs, Peers, Rows, Setup, Share};
