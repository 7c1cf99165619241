//! Where text comes from, and which syntax it has.

use std::path::Path;

/// A file, standard input, or text in memory. Any path converts into one.
#[derive(Clone, Debug)]
pub struct Input(pub(crate) tacita_rdf::Input);

impl Input {
    /// The file at `path`, or standard input for `-`. It may be compressed.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self(tacita_rdf::Input::path(path))
    }

    /// What a file called `name` would hold. The name appears in messages, and hints at the syntax.
    pub fn text(name: impl Into<String>, content: impl AsRef<[u8]>) -> Self {
        Self(tacita_rdf::Input::bytes(name, content))
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self::file(path)
    }
}

/// An RDF syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// Turtle.
    Turtle,
    /// TriG.
    TriG,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD, without remote contexts.
    JsonLd,
}

impl Format {
    pub(crate) fn internal(self) -> tacita_rdf::Format {
        match self {
            Self::NTriples => tacita_rdf::Format::NTriples,
            Self::NQuads => tacita_rdf::Format::NQuads,
            Self::Turtle => tacita_rdf::Format::Turtle,
            Self::TriG => tacita_rdf::Format::TriG,
            Self::RdfXml => tacita_rdf::Format::RdfXml,
            Self::JsonLd => tacita_rdf::Format::JsonLd,
        }
    }
}
