//! What a stage asks of its sets or its joins.

use timely::progress::Antichain;
use timely::progress::frontier::AntichainRef;

use super::parcel::{Updates, WrongShape};
use super::router::Router;
use super::time::{Counters, Deepest, Time};

/// After about this many rows a stage lets the later ones take them in, while they are in cache.
pub(super) const ROWS_PER_TURN: usize = 1 << 14;

/// Each call routes the rows of one turn, and tells whether they were the last.
pub(super) type Work = Box<dyn FnMut(&mut Router) -> bool>;

/// The state and the logic of a stage.
pub(super) trait Kernel<T> {
    /// Takes in updates, which wait until their times are complete.
    fn push(&mut self, updates: Updates, is_right: bool) -> Result<(), WrongShape>;

    /// Applies the updates that `frontier` has passed. `waiting` holds a lower bound of the times
    /// of all updates not yet applied, before the call and after it.
    fn apply(&mut self, frontier: AntichainRef<'_, T>, waiting: &mut Antichain<T>) -> Work;
}

/// A kernel that keeps all counters, in a scope of any time type.
///
/// Each pair of a kernel and a time type is compiled anew, with all of differential's code under
/// it. Wide rows are on the heap, so longer times cost them little, and one pair serves every
/// scope.
pub(super) struct AnyTime(pub Box<dyn Kernel<Deepest>>);

impl<T: Time> Kernel<T> for AnyTime {
    fn push(&mut self, updates: Updates, is_right: bool) -> Result<(), WrongShape> {
        self.0.push(updates, is_right)
    }

    fn apply(&mut self, frontier: AntichainRef<'_, T>, waiting: &mut Antichain<T>) -> Work {
        let mut deepest = convert(waiting.borrow());
        let work = self.0.apply(convert(frontier).borrow(), &mut deepest);
        *waiting = convert(deepest.borrow());
        work
    }
}

fn convert<From: Counters, To: Time>(times: AntichainRef<'_, From>) -> Antichain<To> {
    times.iter().map(|time| To::at(time.point())).collect()
}
