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

/// A text of at most this many characters, with `…` in place of its middle.
pub fn clip(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    let tail = most / 3;
    let end = text.char_indices().nth_back(tail - 1).map_or(0, |(start, _)| start);
    text.chars().take(most - tail - 1).chain(['…']).chain(text[end..].chars()).collect()
}
