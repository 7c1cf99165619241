//! What the workers of a run share: its plan, its limits, and the signal to stop.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, OnceLock};

use super::rows::Diff;
use super::{Function, Halt, Setup};
use crate::plan::Plan;

pub(super) struct Run {
    pub plan: Arc<Plan>,
    /// In the order of [`Plan::functions`].
    pub functions: Vec<Function>,
    /// The workers in each process.
    pub workers: usize,
    pub patience: std::time::Duration,
    /// Set once, by whoever ends the run.
    pub halt: OnceLock<Halt>,
    limits: Vec<(i64, AtomicI64)>,
}

impl Run {
    pub fn new(plan: Arc<Plan>, setup: &Setup) -> Result<Arc<Self>, Halt> {
        let function = |name: &String| {
            let found = setup.functions.iter().find(|(known, _)| known == name);
            let found = found.map(|(_, function)| Arc::clone(function));
            found.ok_or_else(|| Halt::Failed(format!("the function {name} is not provided")))
        };
        let functions = plan.functions.iter().map(function).collect::<Result<_, _>>()?;
        let limit = |&most: &u64| (i64::try_from(most).unwrap_or(i64::MAX), AtomicI64::new(0));
        let limits = setup.limits.iter().map(limit).collect();
        Ok(Arc::new(Self {
            plan,
            functions,
            workers: setup.workers.max(1),
            patience: setup.patience,
            halt: OnceLock::new(),
            limits,
        }))
    }
}

/// One operator's count of rows against the limits. It reports in bulk, to spare the shared cache.
pub(super) struct Meter {
    run: Arc<Run>,
    unreported: Vec<i64>,
}

impl Meter {
    pub fn new(run: &Arc<Run>) -> Self {
        Self { run: Arc::clone(run), unreported: vec![0; run.limits.len()] }
    }

    /// Counts a row. A join cannot be told to stop in the middle of a key, so when the run is over
    /// this unwinds, without a message, to the worker's loop.
    #[inline]
    pub fn count(&mut self, limit: Option<u32>, diff: Diff) {
        let Some(limit) = limit else { return };
        let Some((most, used)) = self.run.limits.get(limit as usize) else { return };
        let unreported = &mut self.unreported[limit as usize];
        *unreported += i64::from(diff);
        if unreported.abs() > (most >> 10).min(4096) {
            let more = std::mem::take(unreported);
            if used.fetch_add(more, Ordering::Relaxed) + more > *most {
                self.run.halt.get_or_init(|| Halt::Limit(limit));
            }
            if self.run.halt.get().is_some() {
                resume_unwind(Box::new(()));
            }
        }
    }
}
