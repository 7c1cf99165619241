//! Keeps the outputs of a program current as its inputs change.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use timely::communication::AllocatorBuilder;
use timely::dataflow::ProbeHandle;
use timely::worker::Worker;

use crate::checked::{Checked, InputId, MAX_INPUT_WORDS};
use crate::fused::{Mode, Plan};
use crate::program::ProgramError;
use crate::runtime::{Change, Control, Engine, Epoch, Feed, Halt, Input, InputStream, Local};
use crate::runtime::{Setup, Share, connect, input_row, load, new_worker, step_until};
use crate::{collections, fused};

/// Feeds one worker its share of epoch 0.
pub type FirstRows = Arc<dyn Fn(Share, &mut dyn Feed) + Send + Sync>;

/// Builds one worker's dataflow on its inputs. The probe must see an epoch pass only when all its
/// changes are in [`Local::changes`].
type Render = Arc<dyn Fn(&Local, InputStream<'_, Epoch>, &ProbeHandle<Epoch>) + Send + Sync>;

/// A running dataflow. The calling thread is its first worker, so an update waits for no hand-over.
///
/// With [`crate::Peers`], every process seals the same epochs, and gets its own part of the
/// changes.
pub struct Live {
    control: Arc<Control>,
    own: Started,
    /// The epoch that takes updates. The input is told only when its earlier ones are to be
    /// settled, so that they travel together.
    open: Epoch,
    others: Vec<JoinHandle<()>>,
}

/// One worker with the dataflow built and its first rows fed.
struct Started {
    input: Input<Epoch>,
    probe: ProbeHandle<Epoch>,
    local: Local,
    worker: Worker,
}

impl Live {
    /// Starts a program. Each worker calls `rows` once, for its share of epoch 0, which is then
    /// sealed.
    pub fn start(program: &Arc<Checked>, setup: Setup, rows: FirstRows) -> Result<Self, Halt> {
        for &output in &program.outputs {
            if program.relation(output).is_traced || program.widths[output] > MAX_INPUT_WORDS {
                let name = program.name(output);
                let cause = format!("{name} is traced or wide, so it cannot be kept current");
                return Err(ProgramError(cause).into());
            }
        }
        let render: Render = match setup.engine {
            Engine::Fused => {
                let plan = Arc::new(Plan::new(program, Mode::Live)?);
                Arc::new(move |local, inputs, probe| {
                    fused::render_live(&plan, local, inputs, probe)
                })
            }
            Engine::Collections => Arc::new(collections::render_live),
        };
        let control = Control::new(program, &setup)?;
        let (own, others) = connect(&control, setup.peers)?;
        let spawn = |channels| {
            let (control, render, rows) = (control.clone(), render.clone(), rows.clone());
            // The first worker learns of a failure through `control`.
            let follow = move || control.supervise(|| follow(&control, channels, &render, rows));
            thread::Builder::new().spawn(move || drop(follow()))
        };
        let others: Result<Vec<_>, _> = others.into_iter().map(spawn).collect();
        let others = others.map_err(|error| control.spawn_failure(&error))?;
        let own = control.supervise(|| Started::new(&control, own, &render, &rows))?;
        let mut live = Self { control, own, open: 0, others };
        live.seal()?;
        Ok(live)
    }

    /// Adds one copy of a row to an input in the open epoch, or takes one away.
    ///
    /// Copies are counted, so the caller must take away only what it has added. A row of the wrong
    /// width ends the run.
    pub fn update(&mut self, input: InputId, row: &[u32], is_added: bool) {
        if let Some(row) = input_row(&self.control, input, row) {
            self.own.input.send((row, self.open, if is_added { 1 } else { -1 }));
        }
    }

    /// Ends the open epoch and returns its number. Several can be sealed before one is settled.
    pub fn seal(&mut self) -> Result<u32, Halt> {
        let next =
            self.open.checked_add(1).ok_or_else(|| Halt::Failed("out of epochs".to_owned()))?;
        Ok(std::mem::replace(&mut self.open, next))
    }

    /// Works until every sealed epoch is done, and returns their changes, oldest epoch first.
    pub fn settle(&mut self) -> Result<Vec<Change>, Halt> {
        let (control, Started { input, probe, local, worker }) = (&self.control, &mut self.own);
        if let Some(halt) = control.halt.get() {
            return Err(halt.clone());
        }
        input.advance_to(self.open);
        control.supervise(|| step_until(control, worker, |_| !probe.less_than(input.time())))?;
        let mut changes = local.changes.take();
        if !changes.is_sorted_by_key(|change| change.epoch) {
            changes.sort_unstable_by_key(|change| change.epoch);
        }
        Ok(changes)
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.control.end(Halt::Failed("the run is over".to_owned()));
        for other in self.others.drain(..) {
            other.thread().unpark();
            drop(other.join());
        }
    }
}

impl Started {
    fn new(
        control: &Arc<Control>,
        channels: AllocatorBuilder,
        render: &Render,
        rows: &FirstRows,
    ) -> Self {
        let (mut worker, local) = new_worker(control, channels);
        let (mut input, probe) = (Input::new(), ProbeHandle::new());
        worker.dataflow(|scope| render(&local, input.to_stream(scope), &probe));
        load(control, &mut worker, &mut input, &**rows);
        Self { input, probe, local, worker }
    }
}

/// The life of every worker but the first, which alone takes updates.
fn follow(control: &Arc<Control>, channels: AllocatorBuilder, render: &Render, rows: FirstRows) {
    let Started { input, mut worker, .. } = Started::new(control, channels, render, &rows);
    drop((input, rows));
    step_until(control, &mut worker, |_| false);
}
