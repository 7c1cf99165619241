//! The term dictionary and the RDF readers and writers of Tacita.

mod compression;
mod dictionary;
mod input;
mod prefixes;
mod read;

pub use dictionary::{Dictionary, Labelled};
pub use input::{Input, MAX_TEXT_BYTES, decode_text, read_text};
pub use prefixes::Prefixes;
pub use read::{Document, Format, Statement, parse_str};
