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
use timely::progress::operate::FrontierInterest;

use super::join::Joins;
use super::kernel::{AnyTime, Kernel, Work};
use super::parcel::{Bus, Parcel, by_worker};
use super::router::{Context, Router};
use super::rows::{Narrow, Wide};
use super::set::Sets;
use super::time::Time;
use crate::fused::plan::{Port, Shape};

fn kernel<T: Time>(context: &Context, shape: Shape, owner: OperatorInfo) -> Box<dyn Kernel<T>> {
    match (shape.is_join, shape.is_wide) {
        (false, false) => Box::new(Sets::<Narrow, T>::new(owner)),
        (false, true) => Box::new(AnyTime(Box::new(Sets::<Wide, _>::new(owner)))),
        (true, false) => Box::new(Joins::<Narrow, T>::new(context, owner)),
        (true, true) => Box::new(AnyTime(Box::new(Joins::<Wide, _>::new(context, owner)))),
    }
}

/// Puts the stage with this number on the bus. It takes its own parcels and passes on the others.
///
/// Between two calls of the operator, these hold:
///
/// - `waiting` is a lower bound of the times of the updates that the kernel has not yet applied.
/// - `held` has a capability for each time in `waiting`, and for all that `unfinished` may still
///   send. No later stage can take such a time for complete, so none acts on half a change.
/// - Without capabilities the stage has no work, and timely does not wake it when a frontier moves.
pub(super) fn render_stage<'s, T: Time>(
    context: &Context,
    index: usize,
    bus: Bus<'s, T>,
) -> Bus<'s, T> {
    let (scope, stage) = (bus.scope(), &context.plan.stages[index]);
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
    let control = context.local.control.clone();
    let (mut held, mut waiting) = (CapabilitySet::new(), Antichain::new());
    let mut unfinished: Option<Work> = None;
    builder.build_reschedule(move |_| {
        move |frontiers| {
            let (frontier, mut output) = (frontiers[0].frontier(), output.activate());
            input.for_each(|capability, parcels| {
                for Parcel { port, updates, .. } in parcels.extract_if(.., is_own) {
                    for time in capability.stamp().iter() {
                        if waiting.insert_ref(time) {
                            held.insert(capability.delayed(time, 0));
                        }
                    }
                    if kernel.push(updates, port == right).is_err() {
                        control.mismatch("a stage got rows of another shape than its own");
                    }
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
                        // Give the later stages their turn, and come back with the same
                        // capabilities.
                        activator.activate();
                        return true;
                    }
                    unfinished = None;
                    held.downgrade(waiting.iter());
                }
                // An update can be applied once no other can arrive at its time.
                if waiting.iter().all(|time| frontier.less_equal(time)) {
                    return false;
                }
                unfinished = Some(kernel.apply(frontier, &mut waiting));
            }
        }
    });
    bus
}
