//! How the fused engine evaluates a program, as plain data.
//!
//! A plan is a graph of *nodes* that yield rows, joined by *pipes* that filter and reshape them
//! without state. Only sets and joins keep state. Those that can run side by side form one *stage*,
//! which is a single dataflow operator whose rows are tagged with their node. So the size of the
//! dataflow follows the depth of the program and not its number of rules, and that size is what
//! each round and each update pays for.

mod differences;
mod dispatch;
mod flow;
mod fold;
mod graph;
mod inline;
mod joins;
mod outputs;
mod pipe;
mod planner;
mod schedule;
mod specialise;
mod stored;
mod tables;

pub use graph::Mode;
use graph::NARROW_KEY;
pub(crate) use graph::{Node, NodeKind, Plan, Port, Scheduled, Shape, Stage};
pub(crate) use pipe::{NodeId, Op, Operand, Pipe, Side, Target};
pub use planner::stage_count;
use tables::Index;
