//! Finds words such as `@Type`, which a JSON-LD parser must ignore, and with them a fact.

use crate::read::fault::{Fault, FaultKind};

/// Those of JSON-LD 1.1.
const KEYWORDS: &str = "base container context direction graph id import included index json \
    language list nest none prefix propagate protected reverse set type value version vocab";

/// Sees the strings of a document in order.
#[derive(Default)]
pub(super) struct Keywords {
    /// The last key was `@id` or `@type`.
    expects_name: bool,
    /// The depth of the `@value` key whose value is being read. A JSON literal may hold anything.
    literal: Option<usize>,
    /// A context has a term for JSON literals, which only the parser can tell from other terms.
    has_literal_terms: bool,
}

impl Keywords {
    pub fn key(&mut self, key: &[u8], depth: usize) -> Option<Fault> {
        self.literal = self.literal.filter(|outer| *outer < depth);
        self.literal = self.literal.or((key == b"@value").then_some(depth));
        self.expects_name = key == b"@id" || key == b"@type";
        self.fault(key)
    }

    pub fn value(&mut self, value: &[u8], is_in_context: bool) -> Option<Fault> {
        self.has_literal_terms |= is_in_context && value == b"@json";
        self.expects_name.then(|| self.fault(value)).flatten()
    }

    /// An array or object has ended, and left this depth.
    pub fn close(&mut self, depth: usize) {
        self.literal = self.literal.filter(|outer| *outer <= depth);
        self.expects_name = false;
    }

    fn fault(&self, text: &[u8]) -> Option<Fault> {
        let word = str::from_utf8(text.strip_prefix(b"@")?).ok()?;
        let has_form = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic());
        let is_free = self.literal.is_some() || self.has_literal_terms;
        (has_form && !is_free && !KEYWORDS.split(' ').any(|keyword| keyword == word)).then(|| {
            let cause = format!("`@{word}` is no JSON-LD keyword, so what it says would be lost");
            Fault::new(FaultKind::Unreadable, cause)
        })
    }
}
