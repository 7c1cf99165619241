//! The term dictionary and the RDF readers and writers of Tacita.
//!
//! [`read()`] turns a file into [`Statement`]s over the integer terms of a [`Dictionary`].
//! [`SortedFacts`] turns facts back into canonical N-Triples, and [`Dataset`] into any syntax.
//! [`OutputFile`] makes a file appear whole or not at all. Parallel work runs on the current rayon
//! pool.

mod compression;
mod dictionary;
mod digest;
mod graphs;
mod input;
pub mod patch;
mod prefixes;
mod read;
pub mod text;
mod write;

pub use dictionary::spelling::of as term_text;
pub use dictionary::{Dictionary, Labelled};
pub use graphs::Graphs;
pub use input::{Input, MAX_TEXT_BYTES, decode_text, is_packed, read_failure, read_text, unpack};
pub use prefixes::Prefixes;
pub use read::{
    DEFAULT_GRAPH, Document, Format, Part, ReadOptions, Statement, extension, parse_str, read,
    read_with_progress,
};
pub use write::{
    Dataset, FinishedFile, OutputFile, SortedFacts, check_distinct, duplicate, write_failure,
};
