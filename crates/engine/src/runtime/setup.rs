//! What the caller gives to a run, and why a run can end early.

use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

use foldhash::HashMap;

use crate::program::ProgramError;

/// How the compiled program is evaluated. Both engines give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// A plan with few operators, for speed.
    #[default]
    Fused,
    /// One differential-dataflow collection for each relation. It is slower, takes more memory, and
    /// is the reference that `Fused` is tested against.
    Collections,
}

/// A host function or test. A test holds if it returns anything but 0.
///
/// It must give the same result for the same words for as long as a row holds them.
pub type Function = Arc<dyn Fn(&[u32]) -> u32 + Send + Sync>;

/// What a run needs besides its program and its rows.
#[derive(Default)]
pub struct Setup {
    /// The engine.
    pub engine: Engine,
    /// The number of threads, the caller's own included.
    pub workers: usize,
    /// Each function and test that the rules use, by name.
    pub functions: HashMap<&'static str, Function>,
    /// The most rows for each `@limit` of the rules, by name.
    pub limits: HashMap<String, u64>,
    /// How long a worker with nothing to do polls before it sleeps.
    pub idle_spin: Duration,
    /// The other processes, if the run is shared with any.
    pub peers: Option<Peers>,
}

/// The other processes of a run. Each must have the same program, engine and number of workers.
#[derive(Debug)]
pub struct Peers {
    /// The number of this process.
    pub process: usize,
    /// A socket to each other process, by its number.
    pub sockets: Vec<Option<TcpStream>>,
}

/// Why a run ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The rules marked with this `@limit` made too many rows.
    Limit(String),
    /// The process with this number can no longer be reached.
    Lost(usize),
    /// A worker could not start, or did not finish.
    Failed(String),
    /// The program, its setup and its rows do not fit each other. That is a bug in the caller or
    /// in the engine.
    Mismatch(ProgramError),
}

impl From<ProgramError> for Halt {
    fn from(error: ProgramError) -> Self {
        Self::Mismatch(error)
    }
}
