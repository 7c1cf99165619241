//! Keeps the outputs of a plan current as its inputs change.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use timely::communication::AllocatorBuilder;
use timely::container::CapacityContainerBuilder;
use timely::dataflow::ProbeHandle;
use timely::dataflow::operators::{Operator, Probe};
use timely::worker::Worker;

use super::clock::{Epoch, Point};
use super::limits::Run;
use super::parcel::{Bus, Parcelled, by_worker};
use super::render::render;
use super::router::Context;
use super::rows::{Narrow, Row, SetDiff};
use super::workers::{Input, connect, guarded, load, new_worker, spawn_failure, step_until};
use super::{Feed, Halt, Setup, Share};
use crate::plan::{Mode, Plan};

/// Feeds one worker its share of epoch 0.
pub type FirstRows = Arc<dyn Fn(Share, &mut dyn Feed) + Send + Sync>;

/// A row that entered or left an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    /// The epoch whose updates caused it. The first rows are epoch 0.
    pub epoch: u32,
    /// The number that [`Plan::output`] gives.
    pub output: u16,
    /// Whether the row entered.
    pub is_added: bool,
    /// The row, padded with zeros.
    pub row: [u32; 3],
}

/// A running dataflow. The calling thread is its first worker, so an update waits for no hand-over.
///
/// With [`crate::Peers`], every process seals the same epochs, and gets its own part of the changes.
pub struct Live {
    run: Arc<Run>,
    own: Started,
    /// The epoch that takes updates. The input is told only when its earlier ones are to be settled,
    /// so that they travel together.
    open: Epoch,
    others: Vec<JoinHandle<()>>,
}

/// One worker with the dataflow built and its first rows fed.
struct Started {
    input: Input<Epoch>,
    probe: ProbeHandle<Epoch>,
    changes: Rc<RefCell<Vec<Change>>>,
    worker: Worker,
}

impl Live {
    /// Starts a plan made for [`Mode::Live`]. Each worker calls `rows` once, for its share of
    /// epoch 0, which is then sealed.
    pub fn start(plan: Arc<Plan>, setup: &Setup, rows: FirstRows) -> Result<Self, Halt> {
        if plan.mode != Mode::Live {
            return Err(Halt::Failed("the plan is not for a live run".to_owned()));
        }
        let run = Run::new(plan, setup)?;
        let (own, others) = connect(&run, setup)?;
        let spawn = |channels| {
            let (run, rows) = (Arc::clone(&run), Arc::clone(&rows));
            // The first worker learns of a failure through the run.
            thread::Builder::new()
                .spawn(move || drop(guarded(&run, || follow(&run, channels, rows))))
        };
        let others: Result<Vec<_>, _> = others.into_iter().map(spawn).collect();
        let others = others.map_err(|error| spawn_failure(&run, &error))?;
        let own = guarded(&run, || Started::new(&run, own, &*rows))?;
        let mut live = Self { run, own, open: 0, others };
        live.seal()?;
        Ok(live)
    }

    /// Adds one copy of a row to an input in the open epoch, or takes one away.
    ///
    /// Copies are counted, so the caller must take away only what it has added.
    pub fn update(&mut self, input: usize, row: &[u32], is_added: bool) {
        let diff = if is_added { 1 } else { -1 };
        self.own.input.send((Narrow::key(input as u32, row), self.open, diff));
    }

    /// Ends the open epoch and returns its number. Several can be sealed before one is settled.
    pub fn seal(&mut self) -> Result<u32, Halt> {
        let next =
            self.open.checked_add(1).ok_or_else(|| Halt::Failed("out of epochs".to_owned()))?;
        Ok(std::mem::replace(&mut self.open, next))
    }

    /// Works until every sealed epoch is done, and returns their changes, oldest epoch first.
    pub fn settle(&mut self) -> Result<Vec<Change>, Halt> {
        let Started { input, probe, changes, worker } = &mut self.own;
        if let Some(halt) = self.run.halt.get() {
            return Err(halt.clone());
        }
        input.advance_to(self.open);
        guarded(&self.run, || step_until(&self.run, worker, |_| !probe.less_than(input.time())))?;
        let mut changes = changes.take();
        if !changes.is_sorted_by_key(|change| change.epoch) {
            changes.sort_unstable_by_key(|change| change.epoch);
        }
        Ok(changes)
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.run.halt.get_or_init(|| Halt::Failed("the run is over".to_owned()));
        for other in self.others.drain(..) {
            other.thread().unpark();
            drop(other.join());
        }
    }
}

impl Started {
    fn new(
        run: &Arc<Run>,
        channels: AllocatorBuilder,
        rows: &dyn Fn(Share, &mut dyn Feed),
    ) -> Self {
        let mut worker = new_worker(run, channels);
        let context = Context::new(run, &worker);
        let (mut input, probe) = (Input::new(), ProbeHandle::new());
        let changes = Rc::<RefCell<Vec<Change>>>::default();
        let gathered = Rc::clone(&changes);
        worker.dataflow(|scope| gather(render(&context, input.to_stream(scope)), gathered, &probe));
        load(run, &mut worker, &mut input, rows);
        Self { input, probe, changes, worker }
    }
}

/// Ends the bus in the list of changes. `probe` sees an epoch pass when all of it is in the list.
fn gather(bus: Bus<'_, Epoch>, changes: Rc<RefCell<Vec<Change>>>, probe: &ProbeHandle<Epoch>) {
    let change = |((row, ()), [epoch, ..], (diff, _)): ((Narrow, ()), Point, SetDiff)| {
        let [output, row @ ..] = row.words();
        Change { epoch, output: output as u16, is_added: diff > 0, row }
    };
    let done =
        bus.unary::<CapacityContainerBuilder<Vec<()>>, _, _, _>(by_worker(), "Gather", |_, _| {
            move |input, _| {
                input.for_each(|_, parcels| {
                    for rows in parcels.drain(..).filter_map(|parcel| Narrow::of_set(parcel.rows)) {
                        changes.borrow_mut().extend(rows.into_iter().map(change));
                    }
                });
            }
        });
    done.probe_with(probe);
}

/// The life of every worker but the first, which alone takes updates.
fn follow(run: &Arc<Run>, channels: AllocatorBuilder, rows: FirstRows) {
    let Started { input, mut worker, .. } = Started::new(run, channels, &*rows);
    drop((input, rows));
    step_until(run, &mut worker, |_| false);
}
