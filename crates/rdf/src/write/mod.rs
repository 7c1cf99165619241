//! Facts in each RDF syntax, and outputs that appear whole or not at all.
//!
//! The serialisers of oxrdfio are not used. They declare prefixes that nothing uses, nest no blank
//! nodes, lose carriage returns in XML, and apply no prefix in JSON-LD.

mod blocks;
mod check;
mod dataset;
mod destination;
mod draft;
mod facts;
mod graph;
mod json_ld;
mod names;
mod namespaces;
mod output_file;
mod rank;
mod sorted;
mod turtle;
mod xml;

pub use dataset::Dataset;
pub use destination::{check_distinct, duplicate};
pub use output_file::{FinishedFile, OutputFile, write_failure};
pub use sorted::SortedFacts;
