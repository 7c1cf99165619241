//! Starts workers, feeds them, and stops them when the run is over.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use timely::communication::allocator::Thread;
use timely::communication::{Allocator, AllocatorBuilder, Config};
use timely::container::CapacityContainerBuilder;
use timely::dataflow::InputHandle;
use timely::worker::Worker;

use super::clock::Clock;
use super::limits::Run;
use super::rows::{Diff, Narrow, Row};
use super::{Halt, Setup};

/// How long a parked worker can take to notice that the run is over.
const HALT_CHECK: Duration = Duration::from_millis(100);

/// Rows fed between two steps, so that they are arranged while they are still in cache.
const ROWS_PER_STEP: usize = 1 << 14;

pub(super) type Input<T> = InputHandle<T, CapacityContainerBuilder<Vec<(Narrow, T, Diff)>>>;

/// Which part of its process's input a worker is to feed.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    /// The worker's number, from 0.
    pub index: usize,
    /// The number of workers.
    pub count: usize,
}

impl Share {
    /// This worker's part of a slice.
    pub fn of<T>(self, all: &[T]) -> &[T] {
        &all[all.len() * self.index / self.count..all.len() * (self.index + 1) / self.count]
    }
}

/// Takes the first rows of a run.
pub trait Feed {
    /// Adds a row to the input that [`crate::Plan::input`] gave this number.
    fn push(&mut self, input: usize, row: &[u32]);
}

struct Feeder<'a, T: Clock> {
    worker: &'a mut Worker,
    input: &'a mut Input<T>,
    pushed: usize,
}

impl<T: Clock> Feed for Feeder<'_, T> {
    fn push(&mut self, input: usize, row: &[u32]) {
        self.input.send((Narrow::key(input as u32, row), T::minimum(), 1));
        self.pushed += 1;
        if self.pushed.is_multiple_of(ROWS_PER_STEP) {
            self.worker.step();
        }
    }
}

/// Feeds a worker's share of the first rows.
pub(super) fn load<T: Clock>(
    run: &Run,
    worker: &mut Worker,
    input: &mut Input<T>,
    rows: &dyn Fn(Share, &mut dyn Feed),
) {
    let (is_first, count) = (worker.index() == 0, run.workers);
    let share = Share { index: worker.index() % count, count };
    let mut feeder = Feeder { worker, input, pushed: 0 };
    if is_first {
        feeder.push(run.plan.unit, &[]);
    }
    rows(share, &mut feeder);
}

/// The channels of the caller's own worker, and those of the others.
pub(super) fn connect(
    run: &Arc<Run>,
    setup: &Setup,
) -> Result<(AllocatorBuilder, Vec<AllocatorBuilder>), Halt> {
    let mut all = match setup.peers.lock().ok().and_then(|mut peers| peers.take()) {
        Some(peers) => peers.channels(run).map_err(|error| spawn_failure(run, &error))?,
        None if run.workers == 1 => Config::Thread.try_build().map_err(Halt::Failed)?.0,
        None => Config::Process(run.workers).try_build().map_err(Halt::Failed)?.0,
    };
    Ok((all.remove(0), all))
}

pub(super) fn new_worker(run: &Run, channels: AllocatorBuilder) -> Worker {
    let allocator = match channels {
        AllocatorBuilder::Thread(_) => Allocator::Thread(Thread::default()),
        AllocatorBuilder::Process(builder) => Allocator::Process(builder.build()),
        AllocatorBuilder::Tcp(builder) => Allocator::Tcp(builder.build()),
    };
    Worker::new(
        timely::WorkerConfig::default().idle_spin(run.patience),
        allocator,
        Some(Instant::now()),
    )
}

/// Does `work`, and ends the whole run if it unwinds.
pub(super) fn guarded<T>(run: &Arc<Run>, work: impl FnOnce() -> T) -> Result<T, Halt> {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    match (outcome, run.halt.get()) {
        (Ok(value), None) => Ok(value),
        _ => Err(run.halt.get_or_init(|| Halt::Failed("a worker failed".to_owned())).clone()),
    }
}

/// Works until `is_done` holds or the run is over.
pub(super) fn step_until(run: &Run, worker: &mut Worker, is_done: impl Fn(&Worker) -> bool) {
    while !is_done(worker) && run.halt.get().is_none() {
        worker.step_or_park(Some(HALT_CHECK));
    }
}

pub(super) fn spawn_failure(run: &Run, error: &std::io::Error) -> Halt {
    run.halt.get_or_init(|| Halt::Failed(format!("cannot start a worker: {error}"))).clone()
}
