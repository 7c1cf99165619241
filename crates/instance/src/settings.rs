//! How the jobs on an instance are run.

use std::num::NonZeroUsize;

use tacita_compile::Engine;

use crate::clock::Now;

/// The channels between workers grow with the square of their number.
pub(crate) const MAX_WORKERS: usize = 256;

/// What holds for every job on an instance.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The engine.
    pub engine: Engine,
    /// The number of threads.
    pub workers: usize,
    /// Publish asserted facts only, and judge the policy's heads on those.
    pub asserted_only: bool,
    /// Work on the release. That implies [`Self::asserted_only`].
    pub release: bool,
    /// The value of `NOW()`, if it is not the start of the run.
    pub now: Option<Now>,
    /// The most matches that one rule may list, if not the default.
    pub max_images: Option<u64>,
    /// The most derivations by one axiom, if not the default.
    pub max_derivations: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self {
            engine: Engine::default(),
            workers: cores.min(MAX_WORKERS),
            asserted_only: false,
            release: false,
            now: None,
            max_images: None,
            max_derivations: None,
        }
    }
}
