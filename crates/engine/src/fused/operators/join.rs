//! The kernel of a stage of joins: differential's own join, on two arrangements.

use std::rc::Rc;

use differential_dataflow::operators::cursor::join::CursorTactic;
use differential_dataflow::operators::join::{Fresh, JoinTactic};
use differential_dataflow::trace::implementations::ord_neu::{OrdValBatch, OrdValBuilder};
use timely::container::{CapacityContainerBuilder, PushInto};
use timely::dataflow::operators::generic::OperatorInfo;
use timely::progress::Antichain;
use timely::progress::frontier::AntichainRef;

use super::arrangement::Arrangement;
use super::kernel::{Kernel, ROWS_PER_TURN, Work};
use super::keys::Layout;
use super::parcel::{Parcelled, Updates, WrongShape};
use super::router::Context;
use super::rows::Row;
use super::sorter::Batcher;
use super::time::Time;
use crate::fused::plan::NodeKind;
use crate::runtime::{Diff, Meter};

type Builder<R, T> = OrdValBuilder<Layout<R, R, T, Diff>, Vec<((R, R), T, Diff)>>;
type Batch<R, T> = Rc<OrdValBatch<Layout<R, R, T, Diff>>>;
/// Keys, each with a left and a right value.
type Matches<R, T> = Vec<([R; 3], T, Diff)>;
type JoinInput<R, T> = Arrangement<Batcher<R, R, T, Diff, Builder<R, T>>>;
type Tactic<R, T> = dyn JoinTactic<T, Batch<R, T>, Batch<R, T>, Matches<R, T>>;

pub(super) struct Joins<R: Row, T: Time> {
    sides: [JoinInput<R, T>; 2],
    tactic: Box<Tactic<R, T>>,
}

impl<R: Row, T: Time> Joins<R, T> {
    pub fn new(context: &Context, owner: OperatorInfo) -> Self {
        let (plan, mut meter) = (context.plan.clone(), Meter::new(&context.local.control));
        let tactic = CursorTactic::<Batch<R, T>, Batch<R, T>, _, CapacityContainerBuilder<_>>::new(
            move |key: &R,
                  left: &R,
                  right: &R,
                  time: T,
                  a: &Diff,
                  b: &Diff,
                  matches: &mut CapacityContainerBuilder<Matches<R, T>>| {
                if let NodeKind::Join { limit, .. } = plan.nodes[key.tag() as usize].kind {
                    meter.count(limit, (a * b).signum().into());
                }
                matches.push_into(([key, left, right].map(R::clone), time, a * b));
            },
        );
        let side = |_| Arrangement::new(Batcher::new(None, owner.global_id), owner.clone());
        Self { sides: std::array::from_fn(side), tactic: Box::new(tactic) }
    }
}

impl<R: Parcelled, T: Time> Kernel<T> for Joins<R, T> {
    fn push(&mut self, updates: Updates, is_right: bool) -> Result<(), WrongShape> {
        R::of_join(updates).map(|mut rows| self.sides[usize::from(is_right)].push(&mut rows))
    }

    fn apply(&mut self, frontier: AntichainRef<'_, T>, waiting: &mut Antichain<T>) -> Work {
        let earliest = waiting.iter().cloned().reduce(|a, b| a.meet(&b)).unwrap_or_else(T::minimum);
        waiting.clear();
        let [mut left, right] = self.sides.each_mut().map(|side| side.seal(frontier, waiting));
        let from_left = left.fresh.clone().filter(|_| !right.older.is_empty()).map(|fresh| {
            self.tactic.prep(vec![fresh], right.older, Fresh::Input0, earliest.clone())
        });
        // Two fresh rows meet here, and not above.
        left.older.extend(left.fresh);
        let from_right = (right.fresh)
            .map(|fresh| self.tactic.prep(left.older, vec![fresh], Fresh::Input1, earliest));
        let mut chunks = from_left.into_iter().chain(from_right).flatten();
        Box::new(move |router| {
            let mut routed = 0;
            chunks.all(|matches| {
                for (parts, time, diff) in &matches {
                    router.route_match(parts, time.point(), *diff);
                }
                routed += matches.len();
                routed < ROWS_PER_TURN
            })
        })
    }
}
