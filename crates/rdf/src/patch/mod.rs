//! RDF Patch, as Apache Jena and rdflib write it.
//!
//! A [`Parser`] takes bytes as they come and gives whole transactions. It needs no dictionary, so
//! a transaction that is aborted or malformed leaves no term behind.

mod parser;
mod row;
mod update;

use tacita_logic::{Fact, Term};

pub use parser::Parser;
pub use update::{Edit, Fate, Update, Waiver};

use crate::Dictionary;

/// Appends a block with a `D` row for each removed quad, and then an `A` row for each added one.
/// With no quads it appends nothing.
pub fn push_block(
    text: &mut String,
    dictionary: &Dictionary,
    removed: &[(Fact, Term)],
    added: &[(Fact, Term)],
) {
    if removed.is_empty() && added.is_empty() {
        return;
    }
    text.push_str("TX .\n");
    for (code, quads) in [("D ", removed), ("A ", added)] {
        for &(fact, graph) in quads {
            text.push_str(code);
            dictionary.push_quad(text, fact, graph);
        }
    }
    text.push_str("TC .\n");
}
