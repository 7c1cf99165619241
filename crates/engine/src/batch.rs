//! Evaluates a program once.

use std::sync::Arc;
use std::thread;

use timely::communication::AllocatorBuilder;
use timely::order::TotalOrder;
use timely::progress::Timestamp;
use timely::progress::timestamp::Refines;

use crate::checked::Checked;
use crate::fused::{Mode, Plan};
use crate::runtime::{Collector, Control, Engine, Feed, Halt, Input, InputStream, Local, Outputs};
use crate::runtime::{Peers, Setup, Share, connect, load, new_worker, step_until};
use crate::{collections, fused};

/// Feeds one worker its share of the rows.
type Source<'a> = &'a (dyn Fn(Share, &mut dyn Feed) + Sync);

/// Builds one worker's dataflow on its inputs.
type Render<'a, T> = &'a (dyn Fn(&Local, InputStream<'_, T>) + Sync);

/// Evaluates a program. Each worker calls `rows` once, for its share.
pub fn run_batch(program: &Arc<Checked>, setup: Setup, rows: Source<'_>) -> Result<Outputs, Halt> {
    let control = Control::new(program, &setup)?;
    let parts = match setup.engine {
        Engine::Fused => {
            let plan = Arc::new(Plan::new(program, Mode::Batch)?);
            let render: Render<'_, ()> = &|local, inputs| fused::render_batch(&plan, local, inputs);
            evaluate(&control, setup.peers, render, rows)
        }
        Engine::Collections => evaluate(&control, setup.peers, &collections::render_batch, rows),
    };
    Ok(Outputs::new(program, parts?))
}

/// Runs all workers to their end, and returns what each has collected.
fn evaluate<T: Timestamp + TotalOrder + Refines<()>>(
    control: &Arc<Control>,
    peers: Option<Peers>,
    render: Render<'_, T>,
    rows: Source<'_>,
) -> Result<Vec<Collector>, Halt> {
    let work = |channels| control.supervise(|| work(control, channels, render, rows));
    let (own, others) = connect(control, peers)?;
    thread::scope(|scope| {
        let spawn = |channels| thread::Builder::new().spawn_scoped(scope, || work(channels));
        let threads: Result<Vec<_>, _> = others.into_iter().map(spawn).collect();
        let threads = threads.map_err(|error| control.spawn_failure(&error))?;
        let lost = |_| Err(Halt::Failed("a worker failed".to_owned()));
        let others = threads.into_iter().map(|thread| thread.join().unwrap_or_else(lost));
        std::iter::once(work(own)).chain(others).collect()
    })
}

fn work<T: Timestamp + TotalOrder + Refines<()>>(
    control: &Arc<Control>,
    channels: AllocatorBuilder,
    render: Render<'_, T>,
    rows: Source<'_>,
) -> Collector {
    let (mut worker, local) = new_worker(control, channels);
    let mut input = Input::<T>::new();
    worker.dataflow(|scope| render(&local, input.to_stream(scope)));
    load(control, &mut worker, &mut input, rows);
    input.close();
    step_until(control, &mut worker, |worker| !worker.has_dataflows());
    if worker.peers() > control.workers {
        // A dropped worker says goodbye, and timely then holds back the messages just before that
        // until the socket closes.
        std::mem::forget(worker);
    }
    local.collector.take()
}
