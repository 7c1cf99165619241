//! Evaluates a plan once.

use std::sync::Arc;
use std::thread;

use foldhash::HashMap;
use timely::communication::AllocatorBuilder;

use super::limits::Run;
use super::render::render;
use super::router::Context;
use super::workers::{Input, connect, guarded, load, new_worker, spawn_failure, step_until};
use super::{Feed, Halt, Setup, Share};
use crate::plan::{Mode, Plan};

/// Outputs grow by chunks of about this many words, so that they are never copied.
const CHUNK_WORDS: usize = 1 << 18;

/// The rows of the outputs of a batch run.
#[derive(Debug, Default)]
pub struct Outputs(HashMap<String, Vec<Vec<u32>>>);

impl Outputs {
    /// Takes the rows of an output, as chunks of whole rows, in no order and with repeats.
    ///
    /// A row of a traced relation has two more words: the round, and the change in its count as
    /// an `i32`. An output with no columns has one word, 0, for each row.
    pub fn take(&mut self, name: &str) -> Vec<Vec<u32>> {
        self.0.remove(name).unwrap_or_default()
    }
}

/// One worker's part of each output.
#[derive(Default)]
pub(super) struct Collector(Vec<Vec<Vec<u32>>>);

impl Collector {
    #[inline]
    pub fn push(&mut self, output: usize, row: &[u32], trace: Option<[u32; 2]>) {
        if self.0.len() <= output {
            self.0.resize(output + 1, Vec::new());
        }
        let chunks = &mut self.0[output];
        let chunk = match chunks.last_mut() {
            Some(chunk) if chunk.len() + row.len() + 2 <= CHUNK_WORDS => chunk,
            Some(_) => chunks.push_mut(Vec::with_capacity(CHUNK_WORDS)),
            None => chunks.push_mut(Vec::new()),
        };
        row.iter().for_each(|&word| chunk.push(word));
        match trace {
            Some(trace) => chunk.extend(trace),
            None if row.is_empty() => chunk.push(0),
            None => {}
        }
    }
}

/// Evaluates a plan made for [`Mode::Batch`]. Each worker calls `rows` once, for its share.
pub fn run_batch(
    plan: Arc<Plan>,
    setup: &Setup,
    rows: &(dyn Fn(Share, &mut dyn Feed) + Sync),
) -> Result<Outputs, Halt> {
    if plan.mode != Mode::Batch {
        return Err(Halt::Failed("the plan is not for a batch run".to_owned()));
    }
    let run = Run::new(plan, setup)?;
    let work = |channels| guarded(&run, || work(&run, channels, rows));
    let (own, others) = connect(&run, setup)?;
    let parts = thread::scope(|scope| {
        let spawn = |channels| thread::Builder::new().spawn_scoped(scope, || work(channels));
        let threads: Result<Vec<_>, _> = others.into_iter().map(spawn).collect();
        let threads = threads.map_err(|error| spawn_failure(&run, &error))?;
        let mut parts = vec![work(own)];
        parts.extend(threads.into_iter().filter_map(|thread| thread.join().ok()));
        parts.into_iter().collect::<Result<Vec<_>, _>>()
    })?;
    let mut outputs = Outputs::default();
    for part in parts {
        for (output, chunks) in run.plan.outputs.iter().zip(part.0) {
            outputs.0.entry(output.name.clone()).or_default().extend(chunks);
        }
    }
    Ok(outputs)
}

fn work(
    run: &Arc<Run>,
    channels: AllocatorBuilder,
    rows: &dyn Fn(Share, &mut dyn Feed),
) -> Collector {
    let mut worker = new_worker(run, channels);
    let context = Context::new(run, &worker);
    let mut input = Input::<()>::new();
    worker.dataflow(|scope| drop(render(&context, input.to_stream(scope))));
    load(run, &mut worker, &mut input, rows);
    input.close();
    step_until(run, &mut worker, |worker| !worker.has_dataflows());
    if worker.peers() > run.workers {
        // A dropped worker says goodbye, and timely then holds back the messages just before that
        // until the socket closes.
        std::mem::forget(worker);
    }
    context.collector.take()
}
