//! Keeps the censor current as the data changes.
//!
//! `data` turns the rows of a transaction into the facts that really come and go, `dataflow` turns
//! those into changes to the published facts, and `speculation` does both for several transactions
//! at a time. [`Updates`] reads transactions from a file, [`Records`] writes down what became of
//! them, and a [`Session`] runs the one into the other.

mod data;
mod dataflow;
mod notices;
mod outcome;
mod published;
mod quads;
mod records;
mod release;
mod session;
mod speculation;
mod stream;
mod tail;
mod updates;
mod uses;
mod window;

pub use outcome::{Changes, Outcome, Rows};
pub use records::{Checkpoint, Records};
pub use session::{Session, Totals};
pub use stream::Stream;
pub use updates::{Next, Updates};
