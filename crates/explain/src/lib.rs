//! Says why a fact is hidden, and where data violates a policy.
//!
//! The dataflow decides what is hidden, and keeps no bindings or images while it does. This crate
//! recovers them for a few facts at a time, by matching backwards over an index of the closure, the
//! [`Evidence`]. `narrator` puts what it finds into the user's names, as the types of `account`,
//! and `outline` makes sentences of those.

mod account;
mod admission;
mod asked;
mod cascade;
mod citation;
mod cut_off;
mod derivation;
mod evidence;
mod explainer;
mod explanation;
mod index;
mod moment;
mod narrator;
mod outline;
mod query;
mod record;
mod rules;
mod search;
mod values;
mod verification;
mod verify;
mod violation;
mod walk;

pub use asked::{Asked, asked_facts};
use derivation::Prover;
pub use evidence::Evidence;
pub use explainer::Explainer;
pub use explanation::{Explanation, Status};
pub use record::take_evidence;
use rules::Rule;
pub use verification::Verification;
pub use verify::verify;
use violation::Violation;
