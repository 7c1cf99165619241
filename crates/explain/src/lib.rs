//! Finds the violations and derivations behind what a censor hides. Nothing here does I/O.
//!
//! The dataflow decides what is hidden, and keeps no bindings or images while it does. This crate
//! recovers them for a few facts at a time, by matching backwards over an index of the closure.

mod cascade;
mod citation;
mod derivation;
mod evidence;
mod index;
mod moment;
mod query;
mod rules;
mod search;
mod values;
mod violation;

pub use cascade::{Head, Step};
pub use derivation::{Derivation, Prover};
pub use evidence::{Evidence, Facts};
pub use moment::Reading;
pub use rules::Rule;
pub use values::Values;
pub use violation::Violation;
