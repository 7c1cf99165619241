//! Decides what lies in some censor, and in every optimal one.
//!
//! [`Recovery`], [`certain_answers`] and [`disclosable`] take the images that a compiled job gives,
//! and ground them into a [`Circuit`]. That is facts, gates that say "any of" and "all of", and
//! requirements of the form "if this body holds, so does this head". A *censor* is a set of facts
//! that meets every requirement, and it is *optimal* if no other censor contains it.
//!
//! Each job first settles what needs no search, splits the rest into independent parts, and solves
//! those on the current rayon pool. Results never depend on the number of threads.

mod answers;
mod budget;
mod certain;
mod circuit;
mod disclosable;
mod ground;
mod growth;
mod lists;
mod optimal;
mod parts;
mod propagator;
mod recovery;
mod rows;
mod search;
mod settle;
mod solver;

pub use answers::certain_answers;
pub use budget::{Deadline, TooHard};
pub use certain::{Scope, certain};
pub use circuit::{Circuit, Node};
pub use disclosable::disclosable;
pub use optimal::{has_censor, optimal};
pub use recovery::Recovery;
