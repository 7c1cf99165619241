//! A piece of a file to be parsed, and the way back from its bytes to the file's.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Source};

/// A byte range of a [`Text`].
pub type Span = Range<usize>;

/// A whole file, or the decoded content of one JSON string in it.
pub struct Text<'a> {
    source: &'a Arc<Source>,
    content: Cow<'a, str>,
    /// Offsets in the content and in the file that correspond. Between two, both run in step.
    anchors: Vec<(usize, usize)>,
}

impl<'a> Text<'a> {
    pub fn whole(source: &'a Arc<Source>) -> Self {
        Self { source, content: Cow::Borrowed(&source.text), anchors: vec![(0, 0)] }
    }

    /// `decoded` is the value of the JSON string whose opening quote is at `quote`.
    pub fn json_string(source: &'a Arc<Source>, quote: usize, decoded: String) -> Self {
        let mut in_file = quote + 1;
        let mut anchors = vec![(0, in_file)];
        for (offset, character) in decoded.char_indices() {
            let width = match source.text.as_bytes().get(in_file..) {
                Some([b'\\', b'u', ..]) => character.len_utf16() * r"\u0000".len(),
                Some([b'\\', ..]) => 2,
                _ => character.len_utf8(),
            };
            in_file += width;
            if width != character.len_utf8() {
                anchors.push((offset + character.len_utf8(), in_file));
            }
        }
        Self { source, content: Cow::Owned(decoded), anchors }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    pub fn place(&self, span: &Span) -> Place {
        self.source.place(self.in_file(span.start)..self.in_file(span.end))
    }

    pub fn refuse(&self, span: &Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::refused(message).at(self.place(span))
    }

    /// The words at `span`, cut short enough for a message.
    pub fn quote(&self, span: &Span) -> String {
        const LONGEST: usize = 60;
        let words = &self.content[span.clone()];
        let shown = words[..words.floor_char_boundary(LONGEST)].lines().next().unwrap_or_default();
        format!("`{shown}{}`", if shown.len() < words.len() { "…" } else { "" })
    }

    fn in_file(&self, offset: usize) -> usize {
        let after = self.anchors.partition_point(|&(in_content, _)| in_content <= offset);
        let (in_content, in_file) = self.anchors[after - 1];
        in_file + offset - in_content
    }
}
