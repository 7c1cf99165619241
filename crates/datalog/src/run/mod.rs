//! Runs plans on timely and differential dataflow.

mod batch;
mod clock;
mod limits;
mod live;
mod pipes;
mod render;
mod router;
mod rows;
mod workers;

use std::sync::Arc;

pub use batch::{Outputs, run_batch};
pub use live::{Change, Live};
pub use workers::{Feed, Share};

/// A host function or test. A test holds if it returns anything but 0.
///
/// It must give the same result for the same words for as long as a row holds them.
pub type Function = Arc<dyn Fn(&[u32]) -> u32 + Send + Sync>;

/// What a run needs besides its plan and its rows.
#[derive(Clone)]
pub struct Setup {
    /// The number of threads, the caller's own included.
    pub workers: usize,
    /// The functions and tests that the program declares, by name.
    pub functions: Vec<(&'static str, Function)>,
    /// The most rows for each `@limit(n)`. A number past the end has no limit.
    pub limits: Vec<u64>,
}

/// Why a run ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The rules marked with this `@limit` made too many rows.
    Limit(u32),
    /// A worker could not start or did not finish, or the setup does not fit the plan.
    Failed(String),
}
