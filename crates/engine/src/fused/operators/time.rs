//! The time types. Batch runs at time `()` and live runs count epochs. Each loop adds its counter.

use differential_dataflow::lattice::Lattice;
use timely::order::Product;
use timely::progress::Timestamp;

use crate::runtime::Epoch;

pub(super) type Looped<T> = Product<T, u32>;

/// The time type with all counters. Any other time is one of these, with zeros for those it lacks.
pub(super) type Deepest = Looped<Looped<Epoch>>;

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

pub(super) trait Time: Timestamp + Lattice + Counters {}
impl<T: Timestamp + Lattice + Counters> Time for T {}
