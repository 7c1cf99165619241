//! How fresh updates to one row of a set change its presence, at all times at once.
//!
//! Presence at a time follows from the counts at that time alone. So the change is presence with
//! the fresh updates less presence without them, and unlike differential's `reduce` this needs no
//! record of past output and no list of times to come back to. A change at a time that is not yet
//! complete may be taken back by a later call, before any stage acts on it.

use differential_dataflow::consolidation::consolidate;
use differential_dataflow::difference::Semigroup;

use super::rows::SetDiff;
use super::time::Point;
use crate::runtime::Diff;

/// The counts of the older updates, and those of the fresh ones.
type Counts = (SetDiff, SetDiff);

const NONE: SetDiff = (0, 0);

/// The updates of one row.
#[derive(Default)]
pub(super) struct History {
    updates: Vec<(Point, Counts)>,
    /// No fresh update is before this.
    earliest: Point,
}

impl History {
    #[inline]
    pub fn add_fresh(&mut self, point: Point, diff: SetDiff) {
        let earliest = if self.updates.is_empty() { point } else { self.earliest };
        self.earliest = [0, 1, 2].map(|axis| point[axis].min(earliest[axis]));
        self.updates.push((point, (NONE, diff)));
    }

    /// Call this after all fresh updates. It advances older times to the meet of the fresh ones: no
    /// output changes before it.
    #[inline]
    pub fn add_older(&mut self, point: Point, diff: SetDiff) {
        let point = [0, 1, 2].map(|axis| point[axis].max(self.earliest[axis]));
        self.updates.push((point, (diff, NONE)));
    }

    /// Reports each change in presence, and is then ready for the next row.
    #[inline]
    pub fn drain(&mut self, mut report: impl FnMut(Point, Diff)) {
        // Most rows are new, and come once.
        if let [(point, (_, fresh))] = self.updates[..] {
            if is_present(fresh) {
                report(point, 1);
            }
            return self.updates.clear();
        }
        self.updates.sort_unstable_by_key(|(point, _)| *point);
        if is_chain(&self.updates) {
            scan(&self.updates, report);
        } else {
            sweep(&self.updates, 0).into_iter().for_each(|(point, diff)| report(point, diff));
        }
        self.updates.clear();
    }
}

fn is_present((kept, dropped): SetDiff) -> bool {
    kept > 0 && dropped == 0
}

#[inline]
fn is_chain(sorted: &[(Point, Counts)]) -> bool {
    sorted.is_sorted_by(|(a, _), (b, _)| a.iter().zip(b).all(|(a, b)| a <= b))
}

/// The changes along times that are each before the next.
#[inline]
fn scan(chain: &[(Point, Counts)], mut report: impl FnMut(Point, Diff)) {
    let (mut sums, mut reported) = ((NONE, NONE), 0);
    for same in chain.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|(_, counts)| sums.plus_equals(counts));
        let (older, mut all) = sums;
        all.plus_equals(&older);
        let change = Diff::from(is_present(all)) - Diff::from(is_present(older));
        if change != reported {
            report(same[0].0, change - reported);
            reported = change;
        }
    }
}

/// The changes for any sorted times that agree before `axis`. Each step along the axis adds those
/// of all updates so far, and takes back those of the step before.
fn sweep(sorted: &[(Point, Counts)], axis: usize) -> Vec<(Point, Diff)> {
    let mut changes = Vec::new();
    if is_chain(sorted) {
        scan(sorted, |point, diff| changes.push((point, diff)));
        return changes;
    }
    let (mut so_far, mut before) = (Vec::<(Point, Counts)>::new(), Vec::<(Point, Diff)>::new());
    for step in sorted.chunk_by(|a, b| a.0[axis] == b.0[axis]) {
        let moved = |mut point: Point| {
            point[axis] = step[0].0[axis];
            point
        };
        so_far.iter_mut().for_each(|(point, _)| *point = moved(*point));
        so_far.extend(step);
        consolidate(&mut so_far);
        changes.extend(before.iter().map(|&(point, diff)| (moved(point), -diff)));
        before = sweep(&so_far, axis + 1);
        changes.extend(&before);
    }
    consolidate(&mut changes);
    changes
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::rc::Rc;

    use differential_dataflow::AsCollection;
    use timely::dataflow::operators::ToStream;
    use timely::order::Product;

    use super::super::time::{Counters, Looped};
    use super::*;
    use crate::runtime::Epoch;

    type Time = Looped<Looped<Epoch>>;

    fn by_reduce(updates: Vec<((u32, ()), Time, SetDiff)>) -> Vec<((u32, Point), Diff)> {
        let mut changes = timely::execute_directly(|worker| {
            let changes = Rc::<RefCell<Vec<_>>>::default();
            let seen = Rc::clone(&changes);
            worker.dataflow::<Epoch, _, _>(|outer| {
                outer.iterative::<u32, _, _>(|middle| {
                    middle.iterative::<u32, _, _>(|inner| {
                        let rows = updates.to_stream(inner).as_collection();
                        let present = rows.reduce(|_, counts, output| {
                            output.extend(is_present(counts[0].1).then_some(((), 1)));
                        });
                        present.inspect(move |((row, ()), time, diff)| {
                            seen.borrow_mut().push(((*row, time.point()), *diff));
                        });
                    });
                });
            });
            worker.step_while(|| Rc::strong_count(&changes) > 1);
            changes.take()
        });
        consolidate(&mut changes);
        changes
    }

    #[test]
    fn changes_add_up_to_those_of_reduce() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut all, mut changes, mut history) = (Vec::new(), Vec::new(), History::default());
        for row in 0..1000 {
            let extent = [(); 3].map(|()| rng.u32(1..5));
            let mut older = Vec::new();
            for _ in 0..rng.u8(1..5) {
                let diffs = [(1, 0), (1, 0), (-1, 0), (0, 1), (0, -1)];
                let count = rng.u8(1..5);
                let update = |_| (extent.map(|end| rng.u32(..end)), diffs[rng.usize(..5)]);
                let fresh: Vec<(Point, SetDiff)> = (0..count).map(update).collect();
                fresh.iter().for_each(|&(point, diff)| history.add_fresh(point, diff));
                older.iter().for_each(|&(point, diff)| history.add_older(point, diff));
                history.drain(|point, diff| changes.push(((row, point), diff)));
                older.extend(fresh);
            }
            let time = |[epoch, round, step]: Point| Product::new(Product::new(epoch, round), step);
            all.extend(older.into_iter().map(|(point, diff)| ((row, ()), time(point), diff)));
        }
        consolidate(&mut changes);
        assert!(changes.len() > 1000);
        assert_eq!(changes, by_reduce(all));
    }
}
