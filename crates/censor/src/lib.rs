//! Computes a censor under each semantics, and answers queries over it.
//!
//! The compiled program runs the rounds of `mpv` and `ampv`. The other semantics go on from there,
//! or from the images alone, with the search of `tacita-exact`.

mod censor;
mod compute;
mod options;
mod placement;
mod query;
mod semantics;
mod stats;
mod warnings;

pub use censor::Censor;
pub use compute::{disclosable, program};
pub use options::Options;
pub use placement::Placement;
pub use query::{answer, reader_store, unwritten_facts};
pub use semantics::{Semantics, minimality, require_censor, require_rounds};
pub use stats::{RuleStats, Stats};
