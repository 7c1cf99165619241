//! Rows on their way to a port.
//!
//! All parcels travel on one stream, the *bus*, which passes every stage in turn. A stream for each
//! pair of stages would spare them some stops, but timely tracks progress along every stream in
//! every round, and for a small update that is most of the work.

use serde::{Deserialize, Serialize};
use timely::dataflow::Stream;
use timely::dataflow::channels::pact::{Exchange, ParallelizationContract};
use timely::progress::Timestamp;

use super::rows::{Narrow, Row, SetDiff, Wide};
use super::time::Point;
use crate::fused::plan::{Port, Shape};
use crate::runtime::Diff;

pub(super) const ROWS_PER_PARCEL: usize = 1 << 10;

pub(super) type Bus<'s, T> = Stream<'s, T, Vec<Parcel>>;

/// Its updates already have the times that they will have at their port, so nothing on the way
/// needs to look at them.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Parcel {
    pub port: Port,
    pub worker: usize,
    pub updates: Updates,
}

/// Takes each parcel to its worker.
pub(super) fn by_worker<T: Timestamp>() -> impl ParallelizationContract<T, Vec<Parcel>> {
    Exchange::new(|parcel: &Parcel| parcel.worker as u64)
}

pub(super) type SetRows<R> = Vec<((R, ()), Point, SetDiff)>;
pub(super) type JoinRows<R> = Vec<((R, R), Point, Diff)>;

/// Updates in the form that their stage takes.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Updates {
    NarrowSet(SetRows<Narrow>),
    WideSet(SetRows<Wide>),
    NarrowJoin(JoinRows<Narrow>),
    WideJoin(JoinRows<Wide>),
}

/// A parcel has updates of another form than its stage takes.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct WrongShape;

/// Finds the updates of one kind of row in a parcel.
pub(super) trait Parcelled: Row {
    fn of_set(updates: Updates) -> Result<SetRows<Self>, WrongShape>;
    fn of_join(updates: Updates) -> Result<JoinRows<Self>, WrongShape>;
}

impl Parcelled for Narrow {
    fn of_set(updates: Updates) -> Result<SetRows<Self>, WrongShape> {
        if let Updates::NarrowSet(rows) = updates { Ok(rows) } else { Err(WrongShape) }
    }

    fn of_join(updates: Updates) -> Result<JoinRows<Self>, WrongShape> {
        if let Updates::NarrowJoin(rows) = updates { Ok(rows) } else { Err(WrongShape) }
    }
}

impl Parcelled for Wide {
    fn of_set(updates: Updates) -> Result<SetRows<Self>, WrongShape> {
        if let Updates::WideSet(rows) = updates { Ok(rows) } else { Err(WrongShape) }
    }

    fn of_join(updates: Updates) -> Result<JoinRows<Self>, WrongShape> {
        if let Updates::WideJoin(rows) = updates { Ok(rows) } else { Err(WrongShape) }
    }
}

/// A change to one row of a set or a join. A set's rows are all key.
pub(super) struct Update<'a> {
    pub tag: u32,
    pub key: &'a [u32],
    pub value: &'a [u32],
    pub is_dropped: bool,
    pub point: Point,
    pub diff: Diff,
}

impl Updates {
    pub fn new(shape: Shape, capacity: usize) -> Self {
        match (shape.is_join, shape.is_wide) {
            (false, false) => Self::NarrowSet(Vec::with_capacity(capacity)),
            (false, true) => Self::WideSet(Vec::with_capacity(capacity)),
            (true, false) => Self::NarrowJoin(Vec::with_capacity(capacity)),
            (true, true) => Self::WideJoin(Vec::with_capacity(capacity)),
        }
    }

    #[inline]
    pub fn push(&mut self, &Update { tag, key, value, is_dropped, point, diff }: &Update<'_>) {
        let counts = if is_dropped { (0, diff) } else { (diff, 0) };
        match self {
            Self::NarrowSet(rows) => rows.push(((Row::key(tag, key), ()), point, counts)),
            Self::WideSet(rows) => rows.push(((Row::key(tag, key), ()), point, counts)),
            Self::NarrowJoin(rows) => {
                rows.push(((Row::key(tag, key), Row::value(value)), point, diff));
            }
            Self::WideJoin(rows) => {
                rows.push(((Row::key(tag, key), Row::value(value)), point, diff));
            }
        }
    }
}
