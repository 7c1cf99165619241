//! Finds the mistakes in a policy that is valid.
//!
//! False alarms teach people to ignore warnings, so each check stays silent when in doubt.

mod aliases;
mod blind_spots;
mod checker;
mod conditions;
mod duplicates;
mod escapes;
mod frozen;
mod idle;
mod lints;
mod located;
mod names;
mod report;
mod spelling;
mod variables;

pub use checker::{Checker, Names};
pub use lints::Trial;
