//! Tells written blank node labels from the ones that a parser invents.
//!
//! oxrdf names a node like `[]` with 32 random hex digits, and some tools write just such labels.
//! A random name does not occur in the text, so the text is searched before it is parsed.

use foldhash::HashSet;
use memchr::memmem;
use oxrdf::BlankNodeRef;

type HexLabel = [u8; 32];

#[derive(Default)]
pub(super) struct WrittenLabels(HashSet<HexLabel>);

fn looks_random(label: &HexLabel) -> bool {
    label.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}

impl WrittenLabels {
    /// Notes the label that `text` may start with.
    pub fn note(&mut self, text: &[u8]) {
        self.0.extend(text.first_chunk().filter(|label| looks_random(label)));
    }

    /// Notes whatever follows `_:` in `text`.
    pub fn note_all(&mut self, text: &[u8]) {
        memmem::find_iter(text, "_:").for_each(|at| self.note(&text[at + 2..]));
    }

    /// Whether the label was written, and N-Triples allows it.
    pub fn can_keep(&self, label: &str) -> bool {
        match HexLabel::try_from(label.as_bytes()) {
            Ok(label) if looks_random(&label) => self.0.contains(&label),
            _ => BlankNodeRef::new(label).is_ok() && !label.contains(':'),
        }
    }
}
