//! Tells written blank node labels from the ones that a parser invents.
//!
//! oxrdf names a node like `[]` by a random 128-bit number in hex, and some tools write just such
//! labels. A random name does not occur in the text, so the text is searched before it is parsed.

use foldhash::HashSet;
use memchr::memmem;
use oxrdf::BlankNodeRef;

#[derive(Default)]
pub(super) struct WrittenLabels(HashSet<u128>);

/// The number that `text` starts with in lower-case hex, and its length.
fn leading_number(text: &[u8]) -> Option<(u128, usize)> {
    let length = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f')).count();
    Some((u128::from_str_radix(str::from_utf8(&text[..length]).ok()?, 16).ok()?, length))
}

impl WrittenLabels {
    /// Notes the label that `text` may start with.
    pub fn note(&mut self, text: &[u8]) {
        self.0.extend(leading_number(text).map(|(number, _)| number));
    }

    /// Notes whatever follows `_:` in `text`.
    pub fn note_all(&mut self, text: &[u8]) {
        memmem::find_iter(text, "_:").for_each(|at| self.note(&text[at + 2..]));
    }

    /// Whether the label was written, and N-Triples allows it.
    pub fn can_keep(&self, label: &str) -> bool {
        match leading_number(label.as_bytes()) {
            Some((number, length)) if length == label.len() => self.0.contains(&number),
            _ => BlankNodeRef::new(label).is_ok() && !label.contains(':'),
        }
    }
}
