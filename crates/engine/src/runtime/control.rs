//! What the workers of a run share: its program, its limits, and the signal to stop.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use itertools::Itertools;

use super::setup::{Function, Halt, Setup};
use crate::checked::Checked;
use crate::program::ProgramError;

pub(crate) struct Control {
    pub program: Arc<Checked>,
    /// By the number that the checked program gives each.
    pub functions: Vec<Function>,
    /// The workers in each process.
    pub workers: usize,
    pub idle_spin: Duration,
    /// Set once, by whoever ends the run.
    pub halt: OnceLock<Halt>,
    /// The most rows for each limit, and how many there are now.
    limits: Vec<(i64, AtomicI64)>,
}

impl Control {
    pub fn new(program: &Arc<Checked>, setup: &Setup) -> Result<Arc<Self>, ProgramError> {
        let missing = |name: &str| ProgramError(format!("the setup has nothing for {name}"));
        let function = |name: &String| {
            setup.functions.get(name.as_str()).map(Arc::clone).ok_or_else(|| missing(name))
        };
        let limit = |name: &String| match setup.limits.get(name) {
            Some(&most) => Ok((i64::try_from(most).unwrap_or(i64::MAX), AtomicI64::new(0))),
            None => Err(missing(name)),
        };
        Ok(Arc::new(Self {
            program: Arc::clone(program),
            functions: program.names.functions.iter().map(function).try_collect()?,
            limits: program.names.limits.iter().map(limit).try_collect()?,
            workers: setup.workers.max(1),
            idle_spin: setup.idle_spin,
            halt: OnceLock::new(),
        }))
    }

    /// Ends the run, unless it is over already. Returns the first cause.
    pub fn end(&self, cause: Halt) -> Halt {
        self.halt.get_or_init(|| cause).clone()
    }

    /// Ends the run from inside an operator that was handed something that it cannot take.
    pub fn mismatch(&self, what: &str) -> ! {
        self.end(Halt::Mismatch(ProgramError(what.to_owned())));
        unwind()
    }

    /// Does `work`, and ends the whole run if it unwinds.
    pub fn supervise<T>(&self, work: impl FnOnce() -> T) -> Result<T, Halt> {
        match (catch_unwind(AssertUnwindSafe(work)), self.halt.get()) {
            (Ok(value), None) => Ok(value),
            _ => Err(self.end(Halt::Failed("a worker failed".to_owned()))),
        }
    }

    pub fn spawn_failure(&self, error: &std::io::Error) -> Halt {
        self.end(Halt::Failed(format!("cannot start a worker: {error}")))
    }
}

/// Leaves the current operator for [`Control::supervise`], without a panic message.
fn unwind() -> ! {
    resume_unwind(Box::new(()))
}

/// One operator's count of rows against the limits. It reports in bulk, to spare the shared cache.
pub(crate) struct Meter {
    control: Arc<Control>,
    unreported: Vec<i64>,
}

impl Meter {
    pub fn new(control: &Arc<Control>) -> Self {
        Self { control: Arc::clone(control), unreported: vec![0; control.limits.len()] }
    }

    /// Counts rows that come, or that go if negative. A join cannot be told to stop in the middle
    /// of a key, so this unwinds when the run is over.
    #[inline]
    pub fn count(&mut self, limit: Option<u32>, rows: i64) {
        let Some(limit) = limit.map(|limit| limit as usize) else { return };
        let (most, used) = &self.control.limits[limit];
        let unreported = &mut self.unreported[limit];
        *unreported += rows;
        if unreported.abs() > (most >> 10).min(4096) {
            let more = std::mem::take(unreported);
            if used.fetch_add(more, Ordering::Relaxed) + more > *most {
                self.control.end(Halt::Limit(self.control.program.names.limits[limit].clone()));
            }
            if self.control.halt.get().is_some() {
                unwind();
            }
        }
    }
}
