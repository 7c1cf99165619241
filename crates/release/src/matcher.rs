//! Finds all secrets in a text, in one pass.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use tacita_diagnostic::{Diagnostic, Result};

/// Many patterns, in the form of `words.rs`.
pub struct Matcher(AhoCorasick);

impl Matcher {
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let built =
            AhoCorasick::builder().kind(Some(AhoCorasickKind::ContiguousNFA)).build(patterns);
        built.map(Self).map_err(|error| {
            Diagnostic::refused(format!("the hidden values are too many to search for: {error}"))
                .remedy("pass --accept-echo all to skip the search")
        })
    }

    /// Tells `found` the position of each pattern in a text, and whether it is all of the text.
    pub fn find(&self, text: &str, mut found: impl FnMut(usize, bool)) {
        for one in self.0.find_overlapping_iter(text) {
            let is_whole =
                one.start() == 0 && matches!(text.as_bytes().get(one.end()), None | Some(b'|'));
            found(one.pattern().as_usize(), is_whole);
        }
    }
}
