//! The time types. Batch runs at time `()` and live runs count epochs. Each loop adds its counter.

use differential_dataflow::lattice::Lattice;
use timely::order::Product;
use timely::progress::Timestamp;

use super::parcel::Bus;
use super::render::render_loop;
use super::router::Context;
use crate::plan::Step;

pub(super) type Epoch = u32;
pub(super) type Looped<T> = Product<T, u32>;

/// Any time: its epoch, and the counter of each loop from the outside in, or 0 where it has none.
/// One is before another if none of these is greater.
pub(super) type Point = [u32; 3];

pub(super) trait Counters {
    const LOOPS: usize = 0;
    fn point(&self) -> Point;
    fn at(point: Point) -> Self;
}

impl Counters for () {
    fn point(&self) -> Point {
        [0; 3]
    }

    fn at(_: Point) {}
}

impl Counters for Epoch {
    fn point(&self) -> Point {
        [*self, 0, 0]
    }

    fn at([epoch, ..]: Point) -> Self {
        epoch
    }
}

impl<T: Counters> Counters for Looped<T> {
    const LOOPS: usize = T::LOOPS + 1;

    fn point(&self) -> Point {
        let mut point = self.outer.point();
        point[Self::LOOPS] = self.inner;
        point
    }

    fn at(point: Point) -> Self {
        Product::new(T::at(point), point[Self::LOOPS])
    }
}

pub(super) trait Clock: Timestamp + Lattice + Counters {
    /// Builds a loop. This is a method so that the nesting of time types has an end: the planner
    /// refuses programs with a loop at a time type that leaves it out.
    fn nest<'s>(_: &Context, _: &[Step], bus: Bus<'s, Self>) -> Bus<'s, Self> {
        bus
    }
}

macro_rules! with_loops {
    ($($time:ty),*) => {$(
        impl Clock for $time {
            fn nest<'s>(context: &Context, steps: &[Step], bus: Bus<'s, Self>) -> Bus<'s, Self> {
                render_loop(context, steps, bus)
            }
        }
    )*};
}

with_loops!((), Looped<()>, Epoch, Looped<Epoch>);
impl Clock for Looped<Looped<()>> {}
impl Clock for Looped<Looped<Epoch>> {}
