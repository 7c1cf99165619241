//! The programs that can be compiled, each with its typed result.

mod censor;
mod closure;
mod matches;
mod record;
mod search;
mod stream;
mod verify;

pub use censor::{CensorRequest, Censored, Hiding, NewFact, censor};
pub use closure::{closure, goes_beyond_ql};
pub use matches::matched_rules;
pub use record::Record;
pub use search::search;
pub use stream::{Effect, LiveCensor, StreamJob, stream};
pub use verify::{Violations, verify};
