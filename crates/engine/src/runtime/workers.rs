//! Starts workers, feeds them, and stops them when the run is over.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use timely::communication::allocator::Thread;
use timely::communication::{Allocator, AllocatorBuilder, Config};
use timely::container::CapacityContainerBuilder;
use timely::dataflow::{InputHandle, Stream};
use timely::progress::Timestamp;
use timely::worker::Worker;

use super::control::Control;
use super::outputs::{Change, Collector};
use super::peers::channels;
use super::setup::{Halt, Peers};
use crate::checked::{InputId, MAX_INPUT_WORDS, UNIT};
use crate::program::ProgramError;

/// How long a parked worker can take to notice that the run is over.
const HALT_CHECK: Duration = Duration::from_millis(100);

/// Rows fed between two steps, so that they are arranged while they are still in cache.
const ROWS_PER_STEP: usize = 1 << 14;

/// The time of a live run. The first rows are epoch 0.
pub(crate) type Epoch = u32;

/// How often a row is there, or the change in that.
pub(crate) type Diff = i32;

/// The number of an input, and one of its rows padded with zeros. All inputs share one stream.
pub(crate) type InputRow = [u32; 1 + MAX_INPUT_WORDS];
pub(crate) type Input<T> = InputHandle<T, CapacityContainerBuilder<Vec<(InputRow, T, Diff)>>>;
pub(crate) type InputStream<'s, T> = Stream<'s, T, Vec<(InputRow, T, Diff)>>;

/// What all operators of one worker share.
#[derive(Clone)]
pub(crate) struct Local {
    pub control: Arc<Control>,
    /// The number of this worker, and that of all workers, over all processes.
    pub index: usize,
    pub peers: usize,
    /// Where the outputs of a batch run go.
    pub collector: Rc<RefCell<Collector>>,
    /// Where those of a live run go, on the worker that [`Self::gatherer`] names.
    pub changes: Rc<RefCell<Vec<Change>>>,
}

impl Local {
    /// The first worker of this process. It runs on the caller's thread.
    #[inline]
    pub fn gatherer(&self) -> usize {
        self.index - self.index % self.control.workers
    }
}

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
    /// Adds a row to an input. One of the wrong width ends the run.
    fn push(&mut self, input: InputId, row: &[u32]);
}

struct Feeder<'a, T: Timestamp> {
    control: &'a Control,
    worker: &'a mut Worker,
    input: &'a mut Input<T>,
    pushed: usize,
}

impl<T: Timestamp> Feed for Feeder<'_, T> {
    fn push(&mut self, input: InputId, row: &[u32]) {
        let Some(row) = input_row(self.control, input, row) else { return };
        self.input.send((row, T::minimum(), 1));
        self.pushed += 1;
        if self.pushed.is_multiple_of(ROWS_PER_STEP) {
            self.worker.step();
        }
    }
}

/// A row as the input stream carries it. If it does not fit its input, this ends the run.
#[inline]
pub(crate) fn input_row(control: &Control, input: InputId, row: &[u32]) -> Option<InputRow> {
    let program = &control.program;
    let relation = program.inputs.get((input.0 - UNIT.0 - 1) as usize);
    if relation.is_none_or(|&relation| program.widths[relation] != row.len()) {
        control
            .end(ProgramError(format!("a row of {} words fits no such input", row.len())).into());
        return None;
    }
    let word = |at: usize| row.get(at).copied().unwrap_or(0);
    Some([input.0, word(0), word(1), word(2)])
}

/// Feeds a worker's share of the first rows.
pub(crate) fn load<T: Timestamp>(
    control: &Control,
    worker: &mut Worker,
    input: &mut Input<T>,
    rows: &dyn Fn(Share, &mut dyn Feed),
) {
    if worker.index() == 0 {
        input.send(([UNIT.0, 0, 0, 0], T::minimum(), 1));
    }
    let share = Share { index: worker.index() % control.workers, count: control.workers };
    rows(share, &mut Feeder { control, worker, input, pushed: 0 });
}

/// The channels of the caller's own worker, and those of the others.
pub(crate) fn connect(
    control: &Arc<Control>,
    peers: Option<Peers>,
) -> Result<(AllocatorBuilder, Vec<AllocatorBuilder>), Halt> {
    let mut all = match peers {
        Some(peers) => channels(peers, control).map_err(|error| control.spawn_failure(&error))?,
        None if control.workers == 1 => Config::Thread.try_build().map_err(Halt::Failed)?.0,
        None => Config::Process(control.workers).try_build().map_err(Halt::Failed)?.0,
    };
    Ok((all.remove(0), all))
}

pub(crate) fn new_worker(control: &Arc<Control>, channels: AllocatorBuilder) -> (Worker, Local) {
    let allocator = match channels {
        AllocatorBuilder::Thread(_) => Allocator::Thread(Thread::default()),
        AllocatorBuilder::Process(builder) => Allocator::Process(builder.build()),
        AllocatorBuilder::Tcp(builder) => Allocator::Tcp(builder.build()),
    };
    let config = timely::WorkerConfig::default().idle_spin(control.idle_spin);
    let worker = Worker::new(config, allocator, Some(Instant::now()));
    let local = Local {
        control: Arc::clone(control),
        index: worker.index(),
        peers: worker.peers(),
        collector: Rc::default(),
        changes: Rc::default(),
    };
    (worker, local)
}

/// Works until `is_done` holds or the run is over.
pub(crate) fn step_until(
    control: &Control,
    worker: &mut Worker,
    is_done: impl Fn(&Worker) -> bool,
) {
    while !is_done(worker) && control.halt.get().is_none() {
        worker.step_or_park(Some(HALT_CHECK));
    }
}
