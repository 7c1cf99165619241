//! Refusals of the ontology, and the flags that waive them.

mod cluster;
mod decide;
mod flags;
mod messages;
mod reach;

pub use flags::{AxiomLine, Ignored};
