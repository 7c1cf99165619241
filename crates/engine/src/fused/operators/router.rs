//! Sends the rows that a stage or an input yields through their pipes, and into parcels.

use std::sync::Arc;

use super::interpreter::{Interpreter, Sink};
use super::parcel::{Parcel, ROWS_PER_PARCEL, Update, Updates};
use super::rows::{Row, mix};
use super::time::Point;
use crate::fused::plan::{NodeKind, Plan, Port, Shape, Side, Stage, Target};
use crate::runtime::{Diff, Local};

/// What the operators of one worker are built from.
#[derive(Clone)]
pub(super) struct Context {
    pub plan: Arc<Plan>,
    pub local: Local,
}

/// The pipes of one operator, and the parcels that they fill.
pub(super) struct Router {
    plan: Arc<Plan>,
    interpreter: Interpreter,
    packer: Packer,
}

impl Router {
    /// Routes for a stage, or else for the inputs.
    pub fn new(context: &Context, stage: Option<&Stage>) -> Self {
        let interpreter = Interpreter::new(&context.plan, &context.local.control);
        Self { plan: Arc::clone(&context.plan), interpreter, packer: Packer::new(context, stage) }
    }

    /// Routes a row of a set or of an input.
    #[inline]
    pub fn route<R: Row>(&mut self, row: &R, point: Point, diff: Diff) {
        let tag = row.tag() as usize;
        row.copy_to(1, self.interpreter.row_mut(self.plan.nodes[tag].width));
        self.packer.point = point;
        self.interpreter.route(&self.plan, tag, diff, &mut self.packer);
    }

    /// Routes a key of a join with its left and its right value.
    #[inline]
    pub fn route_match<R: Row>(&mut self, parts: &[R; 3], point: Point, diff: Diff) {
        let tag = parts[0].tag() as usize;
        let node = &self.plan.nodes[tag];
        let row = self.interpreter.row_mut(node.width);
        if let NodeKind::Join { key, left, .. } = node.kind {
            parts[0].copy_to(1, &mut row[..key]);
            parts[1].copy_to(0, &mut row[key..key + left]);
            parts[2].copy_to(0, &mut row[key + left..]);
        }
        self.packer.point = point;
        self.interpreter.route(&self.plan, tag, diff, &mut self.packer);
    }

    /// All that was routed since the last call.
    pub fn parcels(&mut self) -> &mut Vec<Parcel> {
        let Packer { outlets, parcels, .. } = &mut self.packer;
        for outlet in outlets {
            parcels.extend((0..outlet.open.len()).filter_map(|worker| outlet.close(worker, 0)));
        }
        parcels
    }
}

/// Sorts the rows that come out of the pipes into parcels.
struct Packer {
    context: Context,
    outlets: Vec<Outlet>,
    /// The outlet of each port, by [`slot`].
    by_port: Vec<usize>,
    parcels: Vec<Parcel>,
    counts_rounds: bool,
    /// The time of the row that is being routed.
    point: Point,
}

fn slot(port: Port) -> usize {
    match port {
        Port::Gather => 0,
        Port::Stage { stage, is_right, is_delayed } => {
            1 + 2 * stage + usize::from(is_right || is_delayed)
        }
    }
}

impl Packer {
    fn new(context: &Context, stage: Option<&Stage>) -> Self {
        let plan = &context.plan;
        let ports = stage.map_or(&plan.input_ports, |stage| &stage.ports);
        let loops = stage.map_or(&[][..], |stage| &stage.loops);
        // A port with no outlet must not borrow that of another.
        let mut by_port = vec![usize::MAX; 1 + 2 * plan.stages.len()];
        ports.iter().enumerate().for_each(|(outlet, &port)| by_port[slot(port)] = outlet);
        Self {
            context: context.clone(),
            outlets: ports
                .iter()
                .map(|&to| Outlet::new(plan, loops, to, context.local.peers))
                .collect(),
            by_port,
            parcels: Vec::new(),
            counts_rounds: stage.is_some_and(|stage| stage.counts_rounds),
            point: Point::default(),
        }
    }
}

impl Sink for Packer {
    #[inline]
    fn accept(&mut self, target: Target, row: &[u32], diff: Diff) {
        let Context { plan, local } = &self.context;
        let (tag, key, side) = match target {
            Target::State { node, side, .. } => match plan.nodes[node].kind {
                NodeKind::Join { key, .. } => (node, key, side),
                _ => (node, row.len(), side),
            },
            Target::View(tag) | Target::Output(tag) => (tag, row.len(), Side::Keep),
        };
        let Some(port) = plan.port(target) else {
            let round = if self.counts_rounds { self.point[1] } else { 0 };
            let is_traced = plan.is_traced[tag];
            let trace = is_traced.then_some((round, diff));
            return local.collector.borrow_mut().push(tag, row, trace);
        };
        let outlet = &mut self.outlets[self.by_port[slot(port)]];
        let (key, value) = row.split_at(key);
        let owner = match port {
            Port::Gather => local.gatherer(),
            Port::Stage { .. } => owner(key, outlet.shape, local.peers),
        };
        let (point, is_dropped) = (outlet.arrival(self.point), side == Side::Drop);
        let update = Update { tag: tag as u32, key, value, is_dropped, point, diff };
        let (rows, count) = &mut outlet.open[owner];
        rows.push(&update);
        *count += 1;
        if *count == ROWS_PER_PARCEL {
            self.parcels.extend(outlet.close(owner, ROWS_PER_PARCEL));
        }
    }
}

/// The worker of a key, alike in every process. A narrow key goes by its first column, so that what
/// follows from one subject tends to stay on its worker. A wide one often starts with a rule's
/// number.
#[inline]
fn owner(key: &[u32], shape: Shape, peers: usize) -> usize {
    let deciding = if shape.is_wide { key } else { &key[..key.len().min(1)] };
    ((mix(deciding) * peers as u64) >> u32::BITS) as usize
}

/// The open parcels for one port.
struct Outlet {
    port: Port,
    shape: Shape,
    /// For each counter of a time: 1 if it carries over to the port, and what is added on the way.
    kept: Point,
    added: Point,
    /// For each worker, with their number.
    open: Vec<(Updates, usize)>,
}

impl Outlet {
    /// `loops` are those around the sender.
    fn new(plan: &Plan, loops: &[usize], port: Port, peers: usize) -> Self {
        let mut shape = Shape { is_join: false, is_wide: false };
        let (mut kept, mut added) = ([1, 0, 0], Point::default());
        if let Port::Stage { stage, is_delayed, .. } = port {
            let stage = &plan.stages[stage];
            let shared = loops.iter().zip(&stage.loops).take_while(|(a, b)| a == b).count();
            shape = stage.shape;
            kept[..=shared].fill(1);
            added[stage.loops.len()] = is_delayed.into();
        }
        Self { port, shape, kept, added, open: vec![(Updates::new(shape, 0), 0); peers] }
    }

    /// The time that a row has at the port, if it is sent at `point`.
    #[inline]
    fn arrival(&self, point: Point) -> Point {
        std::array::from_fn(|axis| point[axis] * self.kept[axis] + self.added[axis])
    }

    /// The parcel for a worker, unless it is empty. The next one gets room for `capacity` rows.
    fn close(&mut self, worker: usize, capacity: usize) -> Option<Parcel> {
        let open = Some(&mut self.open[worker]).filter(|(_, count)| *count > 0)?;
        let (updates, _) = std::mem::replace(open, (Updates::new(self.shape, capacity), 0));
        Some(Parcel { port: self.port, worker, updates })
    }
}
