//! Errors and warnings of Tacita, with their place and remedy.

mod message;
mod place;
mod render;

pub use message::{Details, Diagnostic, Kind, Result};
pub use place::{Place, Source};

/// A number and its noun, for a message: `1 fact`, `12 facts`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
