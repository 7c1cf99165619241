//! Decides what lies in some censor, and in every optimal one.
//!
//! The input is a [`Circuit`]: facts, gates that say "any of" and "all of", and requirements of the
//! form "if this body holds, so does this head". A *censor* is a set of facts that meets every
//! requirement, and it is *optimal* if no other censor contains it.
//!
//! Each job first settles what needs no search, splits the rest into independent parts, and solves
//! those on the current rayon pool. Results never depend on the number of threads.

mod budget;
mod certain;
mod circuit;
mod growth;
mod lists;
mod optimal;
mod parts;
mod propagator;
mod settle;
mod solver;

pub use budget::{Deadline, TooHard};
pub use certain::{Scope, certain};
pub use circuit::{Circuit, Node};
pub use optimal::{has_censor, optimal};
