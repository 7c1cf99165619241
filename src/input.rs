//! Where text comes from, and which syntax it has.

use std::io::Read;
use std::path::Path;

use oxrdf::Triple;

/// A file, standard input, a reader, or text or triples in memory. Any path converts into one.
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

    /// What a file called `name` would hold, from a reader that needs no buffer.
    ///
    /// It can be loaded once. A second load, through any clone, is an error.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self(tacita_rdf::Input::reader(name, reader))
    }

    /// Triples, as data or as an ontology. In messages, the line of each is its position from 1.
    ///
    /// They are checked like those of a file, and their blank nodes are scoped to this input.
    ///
    /// ```
    /// use tacita::oxrdf::{NamedNode, Triple};
    /// use tacita::{Input, Loader, Semantics};
    ///
    /// let name = |name| NamedNode::new_unchecked(format!("http://example.org/hospital#{name}"));
    /// let fact = Triple::new(name("ann"), name("affectedBy"), name("asthma"));
    /// let loader = Loader::new().policy("data/hospital.policy");
    /// let instance = loader.data(Input::triples("patients", [fact.clone()])).load()?;
    /// assert!(instance.censor(Semantics::Mpv)?.hidden().eq([fact]));
    /// # Ok::<(), tacita::Error>(())
    /// ```
    pub fn triples(
        name: impl Into<String>,
        triples: impl IntoIterator<Item = impl Into<Triple>>,
    ) -> Self {
        Self(tacita_rdf::Input::triples(name, triples.into_iter().map(Into::into)))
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
