//! Builds the dataflow of a plan, for batch and live runs alike. It decides nothing.

use std::collections::BTreeMap;

use differential_dataflow::AsCollection;
use differential_dataflow::difference::Semigroup;
use differential_dataflow::operators::iterate::Variable;
use differential_dataflow::operators::join::join_traces;
use timely::container::{CapacityContainerBuilder, PushInto};
use timely::dataflow::Scope;
use timely::dataflow::operators::Concatenate;
use timely::order::Product;

use super::clock::{Clock, Looped};
use super::limits::Meter;
use super::router::{Context, Match, Updates, Wire, route, shape};
use super::rows::{Diff, Narrow, Row, SetDiff, Wide};
use super::sorter::arrange_side;
use crate::plan::{NodeKind, Port, Shape, Step};

/// The streams that still look for their operator, by its port.
pub(super) struct Wires<'s, T: Clock>(BTreeMap<Port, Vec<Wire<'s, T>>>);

/// Applies an expression to the stream inside a wire.
macro_rules! map_wire {
    ($wire:expr, |$stream:ident| $body:expr) => {
        match $wire {
            Wire::NarrowSet($stream) => Wire::NarrowSet($body),
            Wire::WideSet($stream) => Wire::WideSet($body),
            Wire::NarrowJoin($stream) => Wire::NarrowJoin($body),
            Wire::WideJoin($stream) => Wire::WideJoin($body),
        }
    };
}

/// The union of all wires to a port, which are of this variant.
macro_rules! take {
    ($wires:expr, $scope:expr, $port:expr, $variant:ident) => {{
        let wires = $wires.0.remove(&$port).into_iter().flatten();
        let streams = wires.filter_map(|wire| match wire {
            Wire::$variant(stream) => Some(stream),
            _ => None,
        });
        union($scope, streams.collect())
    }};
}

fn union<'s, T: Clock, D: Clone + 'static, R: Clone + 'static>(
    scope: Scope<'s, T>,
    mut streams: Vec<Updates<'s, T, D, R>>,
) -> Updates<'s, T, D, R> {
    if streams.len() == 1 { streams.remove(0) } else { scope.concatenate(streams) }
}

impl<'s, T: Clock> Wires<'s, T> {
    fn extend(&mut self, wires: impl IntoIterator<Item = (Port, Wire<'s, T>)>) {
        wires.into_iter().for_each(|(port, wire)| self.0.entry(port).or_default().push(wire));
    }

    /// Removes the wires to some ports, and yields one for each port.
    fn merge(
        &mut self,
        context: &Context,
        scope: Scope<'s, T>,
        is_wanted: impl Fn(Port) -> bool,
    ) -> Vec<(Port, Wire<'s, T>)> {
        let ports: Vec<Port> = self.0.keys().copied().filter(|port| is_wanted(*port)).collect();
        let mut merge = |port: Port| match shape(&context.run.plan, port) {
            Shape { is_join: false, is_wide: false } => {
                Wire::NarrowSet(take!(self, scope, port, NarrowSet))
            }
            Shape { is_join: false, is_wide: true } => {
                Wire::WideSet(take!(self, scope, port, WideSet))
            }
            Shape { is_join: true, is_wide: false } => {
                Wire::NarrowJoin(take!(self, scope, port, NarrowJoin))
            }
            Shape { is_join: true, is_wide: true } => {
                Wire::WideJoin(take!(self, scope, port, WideJoin))
            }
        };
        ports.into_iter().map(|port| (port, merge(port))).collect()
    }
}

/// Builds a whole plan on its inputs, and returns the changes to the outputs of a live one.
pub(super) fn render<'s, T: Clock>(
    context: &Context,
    inputs: Updates<'s, T, Narrow, Diff>,
) -> Updates<'s, T, (Narrow, ()), SetDiff> {
    let (scope, plan) = (inputs.scope(), &context.run.plan);
    let mut wires = Wires(BTreeMap::new());
    wires.extend(route(context, inputs, &plan.input_ports, false));
    render_steps(context, scope, &plan.steps, &mut wires);
    take!(wires, scope, Port::Gather, NarrowSet)
}

fn render_steps<'s, T: Clock>(
    context: &Context,
    scope: Scope<'s, T>,
    steps: &[Step],
    wires: &mut Wires<'s, T>,
) {
    for step in steps {
        let &Step::Stage(index) = step else {
            T::nest(context, scope, step, wires);
            continue;
        };
        let stage = &context.run.plan.stages[index];
        let [left, right] =
            [false, true].map(|is_right| Port::Stage { stage: index, is_right, is_delayed: false });
        let (ports, rounds) = (&stage.ports, stage.counts_rounds);
        let routed = match stage.shape {
            Shape { is_join: false, is_wide: false } => {
                route(context, T::set(take!(wires, scope, left, NarrowSet)).inner, ports, rounds)
            }
            Shape { is_join: false, is_wide: true } => {
                route(context, T::set(take!(wires, scope, left, WideSet)).inner, ports, rounds)
            }
            Shape { is_join: true, is_wide: false } => {
                let sides = [left, right].map(|port| take!(wires, scope, port, NarrowJoin));
                route(context, join::<T, Narrow>(context, sides), ports, rounds)
            }
            Shape { is_join: true, is_wide: true } => {
                let sides = [left, right].map(|port| take!(wires, scope, port, WideJoin));
                route(context, join::<T, Wide>(context, sides), ports, rounds)
            }
        };
        wires.extend(routed);
    }
}

fn join<'s, T: Clock, R: Row>(
    context: &Context,
    sides: [Updates<'s, T, (R, R), Diff>; 2],
) -> Updates<'s, T, Match<R>, Diff> {
    let [left, right] = sides.map(arrange_side);
    let (plan, mut meter) = (context.run.plan.clone(), Meter::new(&context.run));
    join_traces::<_, _, _, _, CapacityContainerBuilder<Vec<_>>>(
        left,
        right,
        "Join",
        move |key: &R, left: &R, right: &R, time, a: &Diff, b: &Diff, matches| {
            if let NodeKind::Join { limit, .. } = plan.nodes[key.tag() as usize].kind {
                meter.count(limit, (a * b).signum());
            }
            matches.push_into((Match(key.clone(), left.clone(), right.clone()), time, a * b));
        },
    )
}

pub(super) fn render_loop<'s, T: Clock>(
    context: &Context,
    outer: Scope<'s, T>,
    step: &Step,
    wires: &mut Wires<'s, T>,
) where
    Looped<T>: Clock + timely::progress::timestamp::Refines<T>,
    Looped<T>: timely::progress::Timestamp<Summary = Product<T::Summary, u32>>,
{
    let Step::Loop { steps, stages } = step else { return };
    let is_inside = |port| matches!(port, Port::Stage { stage, .. } if stages.contains(&stage));
    let entering = wires.merge(context, outer, is_inside);
    outer.scoped::<Looped<T>, _, _>("Loop", |scope| {
        let mut inner = Wires(BTreeMap::new());
        inner.extend(entering.into_iter().map(|(port, wire)| {
            (port, map_wire!(wire, |stream| stream.as_collection().enter(scope).inner))
        }));
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        for (delayed, prompt) in feedback_ports(context, steps) {
            let wire = if shape(&context.run.plan, delayed).is_wide {
                Wire::WideSet(feedback(scope, delayed, &mut wide))
            } else {
                Wire::NarrowSet(feedback(scope, delayed, &mut narrow))
            };
            inner.extend([(prompt, wire)]);
        }
        render_steps(context, scope, steps, &mut inner);
        for (port, variable) in narrow {
            variable.set(take!(inner, scope, port, NarrowSet).as_collection());
        }
        for (port, variable) in wide {
            variable.set(take!(inner, scope, port, WideSet).as_collection());
        }
        wires.extend(inner.merge(context, scope, |_| true).into_iter().map(|(port, wire)| {
            (port, map_wire!(wire, |stream| stream.as_collection().leave(outer).inner))
        }));
    });
}

/// The delayed ports of the stages directly in a loop, each with the port that it feeds.
fn feedback_ports(context: &Context, steps: &[Step]) -> Vec<(Port, Port)> {
    let plan = &context.run.plan;
    let is_fed = |port: &Port| {
        plan.input_ports.contains(port) || plan.stages.iter().any(|s| s.ports.contains(port))
    };
    let ports = steps.iter().filter_map(|step| {
        let &Step::Stage(stage) = step else { return None };
        let port = |is_delayed| Port::Stage { stage, is_right: false, is_delayed };
        Some((port(true), port(false)))
    });
    ports.filter(|(delayed, _)| is_fed(delayed)).collect()
}

type Feedback<'s, T, D, R> = (Port, Variable<'s, Looped<T>, Vec<(D, Looped<T>, R)>>);

fn feedback<'s, T: Clock, D: Clone + 'static, R: Semigroup + 'static>(
    scope: Scope<'s, Looped<T>>,
    port: Port,
    open: &mut Vec<Feedback<'s, T, D, R>>,
) -> Updates<'s, Looped<T>, D, R> {
    let (variable, collection) = Variable::new(scope, Product::new(Default::default(), 1));
    open.push((port, variable));
    collection.inner
}
