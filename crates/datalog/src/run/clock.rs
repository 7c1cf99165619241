//! The time types, and what differs between them.
//!
//! Batch runs at time `()` and live runs count epochs. Each loop adds its counter. Where that is
//! still a total order, sets use a much cheaper operator than the general `reduce`.

use differential_dataflow::VecCollection;
use differential_dataflow::lattice::Lattice;
use differential_dataflow::operators::ThresholdTotal;
use differential_dataflow::trace::implementations::{KeyBuilder, KeySpine};
use timely::dataflow::Scope;
use timely::order::{Product, TotalOrder};
use timely::progress::Timestamp;

use super::render::{Wires, render_loop};
use super::router::{Context, Updates};
use super::rows::{Diff, Row, SetDiff};
use super::sorter::arrange_set;
use crate::plan::Step;

pub(super) type Epoch = u32;
pub(super) type Looped<T> = Product<T, u32>;

type SetInput<'s, T, R> = Updates<'s, T, (R, ()), SetDiff>;

pub(super) trait Clock: Timestamp + Lattice {
    /// The counter of the innermost loop.
    fn iteration(&self) -> u32;

    /// The rows that are kept and not dropped, once each.
    fn set<R: Row>(input: SetInput<'_, Self, R>) -> VecCollection<'_, Self, R, Diff>;

    /// Builds a loop. This is a method so that the nesting of time types has an end.
    fn nest<'s>(
        context: &Context,
        scope: Scope<'s, Self>,
        step: &Step,
        wires: &mut Wires<'s, Self>,
    );
}

fn is_present(&(kept, dropped): &SetDiff) -> bool {
    kept != 0 && dropped == 0
}

fn total_set<T: Clock + TotalOrder, R: Row>(
    input: SetInput<'_, T, R>,
) -> VecCollection<'_, T, R, Diff> {
    let arranged = arrange_set(input);
    arranged.threshold_semigroup(|_, new, old| {
        let change = Diff::from(is_present(new)) - Diff::from(old.is_some_and(is_present));
        (change != 0).then_some(change)
    })
}

fn partial_set<T: Clock, R: Row>(input: SetInput<'_, T, R>) -> VecCollection<'_, T, R, Diff> {
    let arranged = arrange_set(input);
    let present = arranged.reduce_abelian::<_, KeyBuilder<R, T, Diff>, KeySpine<R, T, Diff>, _, _>(
        "Set",
        |_, counts, output| output.extend(is_present(&counts[0].1).then_some(((), 1))),
        |chunk, row, updates| {
            chunk.clear();
            chunk.extend(updates.drain(..).map(|((), time, diff)| ((row.clone(), ()), time, diff)));
        },
    );
    present.as_collection(|row, ()| row.clone())
}

/// The planner refuses programs with loops this deep.
fn no_loop<'s, T: Clock>(_: &Context, _: Scope<'s, T>, _: &Step, _: &mut Wires<'s, T>) {}

macro_rules! clock {
    ($time:ty, $iteration:expr, $set:ident, $nest:ident) => {
        impl Clock for $time {
            fn iteration(&self) -> u32 {
                let iteration: fn(&Self) -> u32 = $iteration;
                iteration(self)
            }

            fn set<R: Row>(input: SetInput<'_, Self, R>) -> VecCollection<'_, Self, R, Diff> {
                $set(input)
            }

            fn nest<'s>(
                context: &Context,
                scope: Scope<'s, Self>,
                step: &Step,
                wires: &mut Wires<'s, Self>,
            ) {
                $nest(context, scope, step, wires);
            }
        }
    };
}

clock!((), |_| 0, total_set, render_loop);
clock!(Looped<()>, |time| time.inner, total_set, render_loop);
clock!(Looped<Looped<()>>, |time| time.inner, partial_set, no_loop);
clock!(Epoch, |_| 0, total_set, render_loop);
clock!(Looped<Epoch>, |time| time.inner, partial_set, render_loop);
clock!(Looped<Looped<Epoch>>, |time| time.inner, partial_set, no_loop);
