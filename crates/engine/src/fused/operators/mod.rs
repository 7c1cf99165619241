//! The dataflow of a plan. Each file uses only those above it in this list:
//!
//! - `rows`, `time`, `keys`: how rows and times are stored;
//! - `parcel`, `sorter`, `arrangement`, `history`: rows in transit, and in traces;
//! - `interpreter`, `router`: the stateless pipes, from a node to the parcels that it fills;
//! - `kernel`, `set`, `join`: the two kinds of state;
//! - `stage`: the timely operator around a kernel;
//! - `render`: stages and loops, from the inputs to the outputs.

mod arrangement;
mod history;
mod interpreter;
mod join;
mod kernel;
mod keys;
mod parcel;
mod render;
mod router;
mod rows;
mod set;
mod sorter;
mod stage;
mod time;

pub(crate) use render::{render_batch, render_live};
