//! What both engines run on: workers, their inputs and outputs, and the limits of a run.

mod control;
mod outputs;
mod peers;
mod setup;
mod workers;

pub(crate) use control::{Control, Meter};
pub(crate) use outputs::Collector;
pub use outputs::{Change, Outputs, Rows};
pub use setup::{Engine, Function, Halt, Peers, Setup};
pub(crate) use workers::{Diff, Epoch, Input, InputStream, Local};
pub use workers::{Feed, Share};
pub(crate) use workers::{connect, input_row, load, new_worker, step_until};
