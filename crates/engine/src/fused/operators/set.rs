//! The kernel of a stage of sets: each row that is kept and not dropped, once.

use std::rc::Rc;

use differential_dataflow::trace::implementations::ord_neu::{OrdKeyBatch, OrdKeyBuilder};
use differential_dataflow::trace::{Cursor, Navigable};
use timely::dataflow::operators::generic::OperatorInfo;
use timely::progress::Antichain;
use timely::progress::frontier::AntichainRef;

use super::arrangement::{Arrangement, Sealed};
use super::history::History;
use super::kernel::{Kernel, ROWS_PER_TURN, Work};
use super::keys::Layout;
use super::parcel::{Parcelled, Updates, WrongShape};
use super::router::Router;
use super::rows::{Row, SetDiff};
use super::sorter::Batcher;
use super::time::Time;

type Builder<R, T> = OrdKeyBuilder<Layout<R, (), T, SetDiff>, Vec<((R, ()), T, SetDiff)>>;
type Counts<R, T> = Arrangement<Batcher<R, (), T, SetDiff, Builder<R, T>>>;
type Batch<R, T> = OrdKeyBatch<Layout<R, (), T, SetDiff>>;

pub(super) struct Sets<R: Row, T: Time>(Counts<R, T>);

impl<R: Row, T: Time> Sets<R, T> {
    pub fn new(owner: OperatorInfo) -> Self {
        Self(Arrangement::new(Batcher::new(None, owner.global_id), owner))
    }
}

impl<R: Parcelled, T: Time> Kernel<T> for Sets<R, T> {
    fn push(&mut self, updates: Updates, _: bool) -> Result<(), WrongShape> {
        R::of_set(updates).map(|mut rows| self.0.push(&mut rows))
    }

    fn apply(&mut self, frontier: AntichainRef<'_, T>, waiting: &mut Antichain<T>) -> Work {
        waiting.clear();
        let Sealed { older, fresh } = self.0.seal(frontier, waiting);
        let Some(fresh) = fresh else { return Box::new(|_| true) };
        let older = older.into_iter().map(Reader::new).collect();
        let mut changes = Changes { fresh: Reader::new(fresh), older, history: History::default() };
        Box::new(move |router| changes.take_turn(router))
    }
}

/// A batch, read in the order of its rows.
struct Reader<R: Row, T: Time> {
    batch: Rc<Batch<R, T>>,
    cursor: <Batch<R, T> as Navigable>::Cursor,
}

impl<R: Row, T: Time> Reader<R, T> {
    fn new(batch: Rc<Batch<R, T>>) -> Self {
        Self { cursor: (*batch).cursor(), batch }
    }
}

/// What a fresh batch does to the sets.
struct Changes<R: Row, T: Time> {
    fresh: Reader<R, T>,
    older: Vec<Reader<R, T>>,
    history: History,
}

impl<R: Row, T: Time> Changes<R, T> {
    fn take_turn(&mut self, router: &mut Router) -> bool {
        let Self { fresh, older, history } = self;
        for _ in 0..ROWS_PER_TURN {
            let Some(row) = fresh.cursor.get_key(&fresh.batch) else { return true };
            fresh
                .cursor
                .map_times(&fresh.batch, |time, &diff| history.add_fresh(time.point(), diff));
            for Reader { batch, cursor } in &mut *older {
                if cursor.get_key(batch).is_some_and(|next| next < row) {
                    cursor.seek_key(batch, row);
                }
                if cursor.get_key(batch) == Some(row) {
                    cursor.map_times(batch, |time, &diff| history.add_older(time.point(), diff));
                }
            }
            history.drain(|point, diff| router.route(row, point, diff));
            fresh.cursor.step_key(&fresh.batch);
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::super::rows::Narrow;
    use super::*;
    use crate::fused::plan::Shape;

    #[test]
    fn only_updates_of_its_own_shape_are_taken() {
        let mut sets = Sets::<Narrow, ()>::new(OperatorInfo::new(0, 0, Rc::new([0])));
        for (is_join, is_wide) in [(false, false), (false, true), (true, false), (true, true)] {
            let outcome = sets.push(Updates::new(Shape { is_join, is_wide }, 0), false);
            assert_eq!(outcome.is_err(), is_join || is_wide);
        }
    }
}
