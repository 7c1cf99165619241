//! Runs plans on timely and differential dataflow.

mod arrangement;
mod batch;
mod clock;
mod history;
mod join;
mod keys;
mod limits;
mod live;
mod parcel;
mod peers;
mod pipes;
mod render;
mod router;
mod rows;
mod set;
mod sorter;
mod stage;
mod workers;

use std::sync::{Arc, Mutex};

pub use batch::{Outputs, run_batch};
pub use live::{Change, FirstRows, Live};
pub use peers::Peers;
pub use workers::{Feed, Share};

/// A host function or test. A test holds if it returns anything but 0.
///
/// It must give the same result for the same words for as long as a row holds them.
pub type Function = Arc<dyn Fn(&[u32]) -> u32 + Send + Sync>;

/// What a run needs besides its plan and its rows.
#[derive(Default)]
pub struct Setup {
    /// The number of threads, the caller's own included.
    pub workers: usize,
    /// The functions and tests that the program declares, by name.
    pub functions: Vec<(&'static str, Function)>,
    /// The most rows for each `@limit(n)`. A number past the end has no limit.
    pub limits: Vec<u64>,
    /// How long a worker with nothing to do polls before it sleeps.
    pub patience: std::time::Duration,
    /// The other processes, if the run is shared with any. The run takes them.
    pub peers: Mutex<Option<Peers>>,
}

/// Why a run ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The rules marked with this `@limit` made too many rows.
    Limit(u32),
    /// The process with this number can no longer be reached.
    Lost(usize),
    /// A worker could not start or did not finish, or the setup does not fit the plan.
    Failed(String),
}
