//! The timely operator of a stage. It arranges its input, applies its kernel and routes the result.
//!
//! Differential would build this from an operator for each of those steps, all woken by every move
//! of a frontier. For a small update that waking is most of the work, so here the steps are one
//! operator, which runs only while it has updates.

use std::rc::Rc;

use timely::dataflow::operators::CapabilitySet;
use timely::dataflow::operators::generic::OperatorInfo;
use timely::dataflow::operators::generic::builder_rc::OperatorBuilder;
use timely::progress::Antichain;
use timely::progress::frontier::AntichainRef;
use timely::progress::operate::FrontierInterest;

use super::clock::Clock;
use super::join::Joins;
use super::parcel::{Bus, Parcel, Rows, by_worker};
use super::router::{Context, Router};
use super::rows::{Narrow, Wide};
use super::set::Sets;
use crate::plan::{Port, Shape};

/// After about this many rows a stage lets the later ones take them in, while they are in cache.
pub(super) const ROWS_PER_TURN: usize = 1 << 14;

/// Each call routes the rows of one turn, and tells whether they were the last.
pub(super) type Work = Box<dyn FnMut(&mut Router) -> bool>;

/// The state and the logic of a stage.
pub(super) trait Kernel<T> {
    fn push(&mut self, rows: Rows, is_right: bool);

    /// Applies the updates that `frontier` has passed. `waiting` holds a lower bound of the times
    /// of all updates not yet applied, before the call and after it.
    fn apply(&mut self, frontier: AntichainRef<'_, T>, waiting: &mut Antichain<T>) -> Work;
}

fn kernel<T: Clock>(context: &Context, shape: Shape, owner: OperatorInfo) -> Box<dyn Kernel<T>> {
    match (shape.is_join, shape.is_wide) {
        (false, false) => Box::new(Sets::<Narrow, T>::new(owner)),
        (false, true) => Box::new(Sets::<Wide, T>::new(owner)),
        (true, false) => Box::new(Joins::<Narrow, T>::new(context, owner)),
        (true, true) => Box::new(Joins::<Wide, T>::new(context, owner)),
    }
}

/// Puts the stage with this number on the bus. It takes its own parcels and passes on the others.
pub(super) fn render_stage<'s, T: Clock>(
    context: &Context,
    index: usize,
    bus: Bus<'s, T>,
) -> Bus<'s, T> {
    let (scope, stage) = (bus.scope(), &context.run.plan.stages[index]);
    let mut builder = OperatorBuilder::new("Stage".to_owned(), scope);
    let mut input = builder.new_input(bus, by_worker());
    builder.set_notify_for(0, FrontierInterest::IfCapability);
    let (mut output, bus) = builder.new_output();
    let owner = builder.operator_info();
    let activator = scope.activator_for(Rc::clone(&owner.address));
    let mut kernel = kernel(context, stage.shape, owner);
    let mut router = Router::new(context, Some(stage));
    let port = |is_right| Port::Stage { stage: index, is_right, is_delayed: false };
    let (left, right) = (port(false), port(true));
    let is_own = move |parcel: &mut Parcel| parcel.port == left || parcel.port == right;
    let (mut held, mut waiting) = (CapabilitySet::new(), Antichain::new());
    let mut unfinished: Option<Work> = None;
    builder.build_reschedule(move |_| {
        move |frontiers| {
            let (frontier, mut output) = (frontiers[0].frontier(), output.activate());
            input.for_each(|capability, parcels| {
                for Parcel { port, rows, .. } in parcels.extract_if(.., is_own) {
                    for time in capability.stamp().iter() {
                        if waiting.insert_ref(time) {
                            held.insert(capability.delayed(time, 0));
                        }
                    }
                    kernel.push(rows, port == right);
                }
                output.give(&capability, parcels);
            });
            loop {
                if let Some(work) = &mut unfinished {
                    let is_done = work(&mut router);
                    let parcels = router.parcels();
                    output.give(&held, parcels);
                    parcels.clear();
                    if !is_done {
                        activator.activate();
                        return true;
                    }
                    unfinished = None;
                    held.downgrade(waiting.iter());
                }
                if waiting.iter().all(|time| frontier.less_equal(time)) {
                    return false;
                }
                unfinished = Some(kernel.apply(frontier, &mut waiting));
            }
        }
    });
    bus
}
