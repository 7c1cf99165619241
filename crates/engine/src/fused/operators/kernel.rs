//! What a stage asks of its sets or its joins.

use timely::progress::Antichain;
use timely::progress::frontier::AntichainRef;

use super::parcel::{Updates, WrongShape};
use super::router::Router;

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
