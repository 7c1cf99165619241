//! The options and limits of the readers.

use super::format::Format;
use super::part::Part;

/// The deepest nesting of brackets or XML elements.
pub(super) const MAX_DEPTH: usize = 1024;
/// A term of a JSON-LD context can be defined by the next, and the parser recurses along the chain.
pub(crate) const MAX_CONTEXT_KEYS: usize = 20_000;
/// The JSON parser gives up a little later, and has no setting for it.
pub(crate) const MAX_JSON_STRING_BYTES: usize = 7 << 20;

/// How to read a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    /// The syntax. If `None`, the name and the content decide.
    pub format: Option<Format>,
    /// Keep invalid IRIs and language tags as they are.
    pub lenient: bool,
    /// Drop the lines that cannot be read.
    pub skip_invalid: bool,
    /// The file is an ontology: `lenient` and `skip_invalid` are neither applied nor suggested.
    pub is_ontology: bool,
    /// Fill [`crate::Document::graphs`].
    pub keep_graphs: bool,
    /// Fill [`crate::Document::sha256`].
    pub with_digest: bool,
    /// The longest line, literal or XML tag.
    pub max_line_bytes: usize,
    /// How much one thread parses at a time. It changes no result.
    pub block_bytes: usize,
    /// Keep only this part of the facts, and whatever else could be schema.
    pub part: Option<Part>,
}

impl ReadOptions {
    /// The default of [`Self::max_line_bytes`].
    pub const MAX_LINE_BYTES: usize = 64 << 20;

    /// The options for an ontology.
    pub fn ontology() -> Self {
        Self { is_ontology: true, ..Self::default() }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            lenient: false,
            skip_invalid: false,
            is_ontology: false,
            keep_graphs: false,
            with_digest: false,
            max_line_bytes: Self::MAX_LINE_BYTES,
            block_bytes: 1 << 20,
            part: None,
        }
    }
}
