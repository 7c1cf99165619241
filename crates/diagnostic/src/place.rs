//! Positions in the user's files.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A text that is kept in memory, so that messages can underline parts of it.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    /// The file name, as the user wrote it.
    pub name: String,
    /// The decoded content.
    pub text: String,
}

impl Source {
    /// Keeps `text` under `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into() })
    }

    /// The place of a byte range, widened to whole characters and cut to the text.
    pub fn place(self: &Arc<Self>, bytes: Range<usize>) -> Place {
        let start = self.text.floor_char_boundary(bytes.start);
        let end = self.text.ceil_char_boundary(bytes.end.max(start));
        Place::Span(Arc::clone(self), start..end)
    }
}

/// Where a fault is, as exactly as it is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// A whole file.
    File(Arc<str>),
    /// A line of a file, counted from 1.
    Line(Arc<str>, u64),
    /// A byte range of a text. Make it with [`Source::place`].
    Span(Arc<Source>, Range<usize>),
}

impl Place {
    /// The file name.
    pub fn file(&self) -> &str {
        match self {
            Self::File(name) | Self::Line(name, _) => name,
            Self::Span(source, _) => &source.name,
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u64> {
        match self {
            Self::File(_) => None,
            Self::Line(_, line) => Some(*line),
            Self::Span(source, span) => {
                Some(source.text[..span.start].matches('\n').count() as u64 + 1)
            }
        }
    }

    /// The text of a span.
    pub fn text(&self) -> Option<&str> {
        let Self::Span(source, span) = self else { return None };
        Some(&source.text[span.clone()])
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<u64> {
        let Self::Span(source, span) = self else { return None };
        let before = source.text[..span.start].chars().rev().take_while(|&c| c != '\n');
        Some(before.count() as u64 + 1)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file())?;
        self.line().into_iter().chain(self.column()).try_for_each(|n| write!(f, ":{n}"))
    }
}
