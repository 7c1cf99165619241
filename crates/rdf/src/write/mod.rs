//! Facts to canonical N-Triples, and outputs that appear whole or not at all.

mod destination;
mod draft;
mod facts;
mod output_file;
mod rank;
mod sorted;

pub use destination::{check_distinct, duplicate};
pub use output_file::{FinishedFile, OutputFile, write_failure};
pub use sorted::SortedFacts;
