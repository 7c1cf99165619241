//! The operator after each stage: it sends every row through its pipes, to the later stages.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use timely::dataflow::Stream;
use timely::dataflow::channels::pact::Pipeline;
use timely::dataflow::channels::pushers::Output;
use timely::dataflow::operators::InputCapability;
use timely::dataflow::operators::generic::builder_rc::OperatorBuilder;
use timely::progress::operate::FrontierInterest;

use super::batch::Collector;
use super::clock::Clock;
use super::limits::Run;
use super::pipes::{Interpreter, Sink};
use super::rows::{Diff, Narrow, Row, SetDiff, Wide};
use crate::plan::{Node, NodeKind, Plan, Port, Shape, Side, Target};

pub(super) type Updates<'s, T, D, R> = Stream<'s, T, Vec<(D, T, R)>>;

/// Rows on their way to a port, in the form that its operator takes.
pub(super) enum Wire<'s, T: Clock> {
    NarrowSet(Updates<'s, T, (Narrow, ()), SetDiff>),
    WideSet(Updates<'s, T, (Wide, ()), SetDiff>),
    NarrowJoin(Updates<'s, T, (Narrow, Narrow), Diff>),
    WideJoin(Updates<'s, T, (Wide, Wide), Diff>),
}

/// What a stage or an input yields: a key, or a key and two values.
pub(super) trait Yielded: Clone + 'static {
    fn tag(&self) -> u32;
    fn copy_to(&self, node: &Node, row: &mut [u32]);
}

impl<R: Row> Yielded for R {
    fn tag(&self) -> u32 {
        Row::tag(self)
    }

    fn copy_to(&self, _: &Node, row: &mut [u32]) {
        Row::copy_to(self, 1, row);
    }
}

/// A key, with its left and its right value.
#[derive(Clone)]
pub(super) struct Match<R>(pub R, pub R, pub R);

impl<R: Row> Yielded for Match<R> {
    fn tag(&self) -> u32 {
        Row::tag(&self.0)
    }

    fn copy_to(&self, node: &Node, row: &mut [u32]) {
        if let NodeKind::Join { key, left, .. } = node.kind {
            Row::copy_to(&self.0, 1, &mut row[..key]);
            Row::copy_to(&self.1, 0, &mut row[key..key + left]);
            Row::copy_to(&self.2, 0, &mut row[key + left..]);
        }
    }
}

/// What all routers of one worker share.
#[derive(Clone)]
pub(super) struct Context {
    pub run: Arc<Run>,
    pub collector: Rc<RefCell<Collector>>,
}

/// Builds the router of a stream whose rows can reach `ports`.
pub(super) fn route<'s, T: Clock, D: Yielded>(
    context: &Context,
    stream: Updates<'s, T, D, Diff>,
    ports: &[Port],
    counts_rounds: bool,
) -> Vec<(Port, Wire<'s, T>)> {
    let mut builder = OperatorBuilder::new("Router".to_owned(), stream.scope());
    let mut input = builder.new_input(stream, Pipeline);
    builder.set_notify_for(0, FrontierInterest::Never);
    let (mut outlets, wires) = Outlets::new(context, &mut builder, ports, counts_rounds);
    let run = Arc::clone(&context.run);
    let mut interpreter = Interpreter::new(&run);
    builder.build(move |_| {
        move |_| {
            input.for_each(|capability, updates| {
                for (yielded, time, diff) in updates.drain(..) {
                    let tag = yielded.tag() as usize;
                    let node = &run.plan.nodes[tag];
                    yielded.copy_to(node, interpreter.row_mut(node.width));
                    (outlets.time, outlets.diff) = (time, diff);
                    interpreter.route(&run, tag, diff, &mut outlets);
                }
                outlets.each(|outlet| outlet.send(&capability));
            });
            outlets.each(|outlet| outlet.finish());
        }
    });
    wires
}

/// The outputs of one router, and the time and count of the row that it is routing.
struct Outlets<T: Clock> {
    context: Context,
    outlets: Vec<Box<dyn Outlet<T>>>,
    /// The outlet of each port, by [`slot`].
    by_port: Vec<usize>,
    counts_rounds: bool,
    time: T,
    diff: Diff,
}

fn slot(port: Port) -> usize {
    match port {
        Port::Gather => 0,
        Port::Stage { stage, is_right, is_delayed } => {
            1 + 2 * stage + usize::from(is_right || is_delayed)
        }
    }
}

/// The form of the rows that a port takes.
pub(super) fn shape(plan: &Plan, port: Port) -> Shape {
    match port {
        Port::Gather => Shape { is_join: false, is_wide: false },
        Port::Stage { stage, .. } => plan.stages[stage].shape,
    }
}

impl<T: Clock> Outlets<T> {
    fn new<'s>(
        context: &Context,
        builder: &mut OperatorBuilder<'s, T>,
        ports: &[Port],
        counts_rounds: bool,
    ) -> (Self, Vec<(Port, Wire<'s, T>)>) {
        let plan = &context.run.plan;
        let mut this = Self {
            context: context.clone(),
            outlets: Vec::new(),
            by_port: vec![0; 1 + 2 * plan.stages.len()],
            counts_rounds,
            time: T::minimum(),
            diff: 0,
        };
        let mut wire = |&port: &Port| {
            this.by_port[slot(port)] = this.outlets.len();
            let wire = match shape(plan, port) {
                Shape { is_join: false, is_wide: false } => Wire::NarrowSet(this.add(builder)),
                Shape { is_join: false, is_wide: true } => Wire::WideSet(this.add(builder)),
                Shape { is_join: true, is_wide: false } => Wire::NarrowJoin(this.add(builder)),
                Shape { is_join: true, is_wide: true } => Wire::WideJoin(this.add(builder)),
            };
            (port, wire)
        };
        let wires = ports.iter().map(&mut wire).collect();
        (this, wires)
    }

    fn add<'s, D: 'static + Clone, R: 'static + Clone>(
        &mut self,
        builder: &mut OperatorBuilder<'s, T>,
    ) -> Updates<'s, T, D, R>
    where
        (D, R): Packed,
    {
        let (output, stream) = builder.new_output();
        self.outlets.push(Box::new(Buffered::<T, D, R> { output, buffer: Vec::new() }));
        stream
    }

    fn each(&mut self, action: impl FnMut(&mut Box<dyn Outlet<T>>)) {
        self.outlets.iter_mut().for_each(action);
    }
}

impl<T: Clock> Sink for Outlets<T> {
    fn accept(&mut self, target: Target, row: &[u32]) {
        let plan = &self.context.run.plan;
        let (tag, key, side) = match target {
            Target::State { node, side, .. } => match plan.nodes[node].kind {
                NodeKind::Join { key, .. } => (node, key, side),
                _ => (node, row.len(), side),
            },
            Target::View(tag) | Target::Output(tag) => (tag, row.len(), Side::Keep),
        };
        if let Some(port) = plan.port(target) {
            let parts = Parts { tag: tag as u32, row, key, side, diff: self.diff };
            self.outlets[self.by_port[slot(port)]].push(&parts, &self.time);
        } else {
            let round = if self.counts_rounds { self.time.iteration() } else { 0 };
            let trace = plan.outputs[tag].is_traced.then_some([round, self.diff.cast_unsigned()]);
            self.context.collector.borrow_mut().push(tag, row, trace);
        }
    }
}

/// A row for a set or a join, whose first `key` words are its key.
struct Parts<'a> {
    tag: u32,
    row: &'a [u32],
    key: usize,
    side: Side,
    diff: Diff,
}

trait Packed {
    fn pack(parts: &Parts<'_>) -> Self;
}

impl<R: Row> Packed for ((R, ()), SetDiff) {
    fn pack(&Parts { tag, row, side, diff, .. }: &Parts<'_>) -> Self {
        ((R::key(tag, row), ()), if side == Side::Drop { (0, diff) } else { (diff, 0) })
    }
}

impl<R: Row> Packed for ((R, R), Diff) {
    fn pack(&Parts { tag, row, key, diff, .. }: &Parts<'_>) -> Self {
        ((R::key(tag, &row[..key]), R::value(&row[key..])), diff)
    }
}

trait Outlet<T: Clock> {
    fn push(&mut self, parts: &Parts<'_>, time: &T);
    fn send(&mut self, capability: &InputCapability<T>);
    fn finish(&mut self);
}

struct Buffered<T: Clock, D: 'static, R: 'static> {
    output: Output<T, Vec<(D, T, R)>>,
    buffer: Vec<(D, T, R)>,
}

impl<T: Clock, D: Clone, R: Clone> Outlet<T> for Buffered<T, D, R>
where
    (D, R): Packed,
{
    fn push(&mut self, parts: &Parts<'_>, time: &T) {
        let (data, diff) = Packed::pack(parts);
        self.buffer.push((data, time.clone(), diff));
    }

    fn send(&mut self, capability: &InputCapability<T>) {
        self.output.give(capability, &mut self.buffer);
        self.buffer.clear();
    }

    fn finish(&mut self) {
        // Ending a session flushes what the channel has buffered.
        drop(self.output.activate());
    }
}
