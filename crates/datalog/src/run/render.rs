//! Builds the dataflow of a plan, for batch and live runs alike. It decides nothing.

use timely::container::CapacityContainerBuilder;
use timely::dataflow::Stream;
use timely::dataflow::channels::pact::Pipeline;
use timely::dataflow::operators::core::OkErr;
use timely::dataflow::operators::{Concat, ConnectLoop, Enter, Feedback, Leave, Operator};
use timely::order::Product;
use timely::progress::Timestamp;
use timely::progress::timestamp::Refines;

use super::clock::{Clock, Looped};
use super::parcel::{Bus, Parcel};
use super::router::{Context, Router};
use super::rows::{Diff, Narrow};
use super::stage::render_stage;
use crate::plan::{Port, Step};

/// Builds a whole plan on its inputs. What is left on the bus is for the outputs of a live one.
pub(super) fn render<'s, T: Clock>(
    context: &Context,
    inputs: Stream<'s, T, Vec<(Narrow, T, Diff)>>,
) -> Bus<'s, T> {
    let mut router = Router::new(context, None);
    let bus = inputs.unary::<CapacityContainerBuilder<_>, _, _, _>(Pipeline, "Inputs", |_, _| {
        move |input, output| {
            input.for_each_stamp(|capability, messages| {
                for (row, time, diff) in messages.flat_map(|rows| rows.drain(..)) {
                    router.route(&row, time.point(), diff);
                }
                output.session(&capability).give_iterator(router.parcels().drain(..));
            });
        }
    });
    render_steps(context, &context.run.plan.steps, bus)
}

fn render_steps<'s, T: Clock>(context: &Context, steps: &[Step], bus: Bus<'s, T>) -> Bus<'s, T> {
    steps.iter().fold(bus, |bus, step| match step {
        Step::Stage(index) => render_stage(context, *index, bus),
        Step::Loop(steps) => T::nest(context, steps, bus),
    })
}

/// Only parcels for a stage of a loop enter it. At its end, the delayed ones for its own stages go
/// round, and all others leave.
pub(super) fn render_loop<'s, T: Clock>(
    context: &Context,
    steps: &[Step],
    bus: Bus<'s, T>,
) -> Bus<'s, T>
where
    Looped<T>: Clock + Refines<T> + Timestamp<Summary = Product<T::Summary, u32>>,
{
    let own: Vec<usize> = steps.iter().filter_map(Step::stage).collect();
    let turn = move |mut parcel: Parcel| match &mut parcel.port {
        Port::Stage { stage, is_delayed: is_delayed @ true, .. } if own.contains(stage) => {
            *is_delayed = false;
            Ok(parcel)
        }
        _ => Err(parcel),
    };
    let inside: Vec<usize> = steps.iter().flat_map(Step::stages).collect();
    let enter = move |parcel: Parcel| match parcel.port {
        Port::Stage { stage, .. } if inside.contains(&stage) => Ok(parcel),
        _ => Err(parcel),
    };
    let outer = bus.scope();
    let (bus, bypassing): (Bus<'_, _>, Bus<'_, _>) = bus.ok_err(enter);
    let left = outer.scoped::<Looped<T>, _, _>("Loop", |scope| {
        let (feedback, returning) = scope.feedback(Product::new(Default::default(), 1));
        let bus = render_steps(context, steps, bus.enter(scope).concat(returning));
        let (turning, leaving): (Bus<'_, _>, Bus<'_, _>) = bus.ok_err(turn);
        turning.connect_loop(feedback);
        leaving.leave(outer)
    });
    left.concat(bypassing)
}
