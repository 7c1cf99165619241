//! Builds the dataflow of a plan, for batch and live runs alike. It decides nothing.

use std::sync::Arc;

use timely::container::CapacityContainerBuilder;
use timely::dataflow::ProbeHandle;
use timely::dataflow::channels::pact::Pipeline;
use timely::dataflow::operators::core::OkErr;
use timely::dataflow::operators::{Concat, ConnectLoop, Enter, Feedback, Leave, Operator, Probe};
use timely::order::Product;
use timely::progress::Timestamp;
use timely::progress::timestamp::Refines;

use super::parcel::{Bus, Parcel, Parcelled, by_worker};
use super::router::{Context, Router};
use super::rows::{Narrow, SetDiff};
use super::stage::render_stage;
use super::time::{Looped, Point, Time};
use crate::checked::OutputId;
use crate::fused::plan::{Plan, Port, Scheduled};
use crate::runtime::{Change, Epoch, InputStream, Local};

/// Builds a batch plan. Its pipes put the outputs straight into the worker's collector.
pub(crate) fn render_batch(plan: &Arc<Plan>, local: &Local, inputs: InputStream<'_, ()>) {
    let control = Arc::clone(&local.control);
    render(plan, local, inputs).sink(Pipeline, "End", move |(input, _)| {
        input.for_each(|_, parcels| {
            if !parcels.is_empty() {
                control.mismatch("rows passed the last stage without reaching their own");
            }
        });
    });
}

/// Builds a live plan. What is left on the bus after the last stage is the changes to the outputs.
pub(crate) fn render_live(
    plan: &Arc<Plan>,
    local: &Local,
    inputs: InputStream<'_, Epoch>,
    probe: &ProbeHandle<Epoch>,
) {
    let change = |((row, ()), [epoch, ..], (diff, _)): ((Narrow, ()), Point, SetDiff)| {
        let [output, row @ ..] = row.words();
        Change { epoch, output: OutputId(output as u16), is_added: diff > 0, row }
    };
    let (bus, local) = (render(plan, local, inputs), local.clone());
    let gather = move |parcel: Parcel| match (parcel.port, Narrow::of_set(parcel.updates)) {
        (Port::Gather, Ok(rows)) => local.changes.borrow_mut().extend(rows.into_iter().map(change)),
        _ => local.control.mismatch("rows passed the last stage without reaching their own"),
    };
    let done =
        bus.unary::<CapacityContainerBuilder<Vec<()>>, _, _, _>(by_worker(), "Gather", |_, _| {
            move |input, _| input.for_each(|_, parcels| parcels.drain(..).for_each(&gather))
        });
    done.probe_with(probe);
}

/// A time type that knows how to build a loop in its scope. Each loop needs a deeper time type, so
/// a generic function that called itself would be instantiated for ever.
trait Nest: Time {
    fn nest<'s>(context: &Context, _: &[Scheduled], _: Bus<'s, Self>) -> Bus<'s, Self> {
        context.local.control.mismatch("the loops are nested too deeply")
    }
}

macro_rules! with_loops {
    ($($time:ty),*) => {$(
        impl Nest for $time {
            fn nest<'s>(context: &Context, inner: &[Scheduled], bus: Bus<'s, Self>) -> Bus<'s, Self> {
                render_loop(context, inner, bus)
            }
        }
    )*};
}

with_loops!((), Looped<()>, Epoch, Looped<Epoch>);
impl Nest for Looped<Looped<()>> {}
impl Nest for Looped<Looped<Epoch>> {}

fn render<'s, T: Nest>(plan: &Arc<Plan>, local: &Local, inputs: InputStream<'s, T>) -> Bus<'s, T> {
    let context = &Context { plan: Arc::clone(plan), local: local.clone() };
    let mut router = Router::new(context, None);
    let bus = inputs.unary::<CapacityContainerBuilder<_>, _, _, _>(Pipeline, "Inputs", |_, _| {
        move |input, output| {
            input.for_each_stamp(|capability, messages| {
                for (row, time, diff) in messages.flat_map(|rows| rows.drain(..)) {
                    router.route(&Narrow::new(row), time.point(), diff);
                }
                output.session(&capability).give_iterator(router.parcels().drain(..));
            });
        }
    });
    render_schedule(context, &plan.schedule, bus)
}

fn render_schedule<'s, T: Nest>(
    context: &Context,
    schedule: &[Scheduled],
    bus: Bus<'s, T>,
) -> Bus<'s, T> {
    schedule.iter().fold(bus, |bus, next| match next {
        Scheduled::Stage(index) => render_stage(context, *index, bus),
        Scheduled::Loop(schedule) => T::nest(context, schedule, bus),
    })
}

/// Only parcels for a stage of a loop enter it. At its end, the delayed ones for its own stages go
/// round, and all others leave.
fn render_loop<'s, T: Time>(
    context: &Context,
    schedule: &[Scheduled],
    bus: Bus<'s, T>,
) -> Bus<'s, T>
where
    Looped<T>: Nest + Refines<T> + Timestamp<Summary = Product<T::Summary, u32>>,
{
    let own: Vec<usize> = schedule.iter().filter_map(Scheduled::stage).collect();
    let turn = move |mut parcel: Parcel| match &mut parcel.port {
        Port::Stage { stage, is_delayed: is_delayed @ true, .. } if own.contains(stage) => {
            *is_delayed = false;
            Ok(parcel)
        }
        _ => Err(parcel),
    };
    let inside: Vec<usize> = schedule.iter().flat_map(Scheduled::stages).collect();
    let enter = move |parcel: Parcel| match parcel.port {
        Port::Stage { stage, .. } if inside.contains(&stage) => Ok(parcel),
        _ => Err(parcel),
    };
    let outer = bus.scope();
    let (bus, bypassing): (Bus<'_, _>, Bus<'_, _>) = bus.ok_err(enter);
    let left = outer.scoped::<Looped<T>, _, _>("Loop", |scope| {
        let (feedback, returning) = scope.feedback(Product::new(Default::default(), 1));
        let bus = render_schedule(context, schedule, bus.enter(scope).concat(returning));
        let (turning, leaving): (Bus<'_, _>, Bus<'_, _>) = bus.ok_err(turn);
        turning.connect_loop(feedback);
        leaving.leave(outer)
    });
    left.concat(bypassing)
}
