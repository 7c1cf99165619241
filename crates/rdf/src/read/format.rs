//! The RDF syntaxes.

use std::fmt;
use std::str::FromStr;

use oxrdfio::{JsonLdProfileSet, RdfFormat};
use tacita_diagnostic::Diagnostic;

use crate::compression::Compression;

/// An RDF syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `nt`
    NTriples,
    /// `nq`
    NQuads,
    /// `ttl`
    Turtle,
    /// `trig`
    TriG,
    /// `rdf`
    RdfXml,
    /// `jsonld`
    JsonLd,
}

impl Format {
    /// The syntax that the extension of a file name stands for, past that of any compression.
    pub fn of_name(name: &str) -> Option<Self> {
        let dots = 1 + usize::from(Compression::of_name(name).is_some());
        if name.matches('.').count() < dots {
            return None;
        }
        match extension(name).as_str() {
            "nt" | "ntriples" => Some(Self::NTriples),
            "nq" | "nquads" => Some(Self::NQuads),
            "ttl" | "turtle" | "n3" => Some(Self::Turtle),
            "trig" => Some(Self::TriG),
            "rdf" | "owl" | "xml" => Some(Self::RdfXml),
            "jsonld" | "json" => Some(Self::JsonLd),
            _ => None,
        }
    }

    /// Whether the syntax has named graphs.
    pub fn has_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// The usual extension, without its dot. It is also the name that [`FromStr`] takes.
    pub fn extension(self) -> &'static str {
        match self {
            Self::NTriples => "nt",
            Self::NQuads => "nq",
            Self::Turtle => "ttl",
            Self::TriG => "trig",
            Self::RdfXml => "rdf",
            Self::JsonLd => "jsonld",
        }
    }
}

/// The extension of a file name in lower case, past that of any compression.
pub fn extension(name: &str) -> String {
    let packed = usize::from(Compression::of_name(name).is_some());
    name.rsplit('.').nth(packed).unwrap_or_default().to_ascii_lowercase()
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Ok(match name.to_ascii_lowercase().as_str() {
            "nt" => Self::NTriples,
            "nq" => Self::NQuads,
            "ttl" => Self::Turtle,
            "trig" => Self::TriG,
            "rdf" => Self::RdfXml,
            "jsonld" => Self::JsonLd,
            _ => {
                return Err(Diagnostic::usage(format!("`{name}` is not a known format"))
                    .remedy("use nt, nq, ttl, trig, rdf or jsonld"));
            }
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(RdfFormat::from(*self).name())
    }
}

impl From<Format> for RdfFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::NTriples => Self::NTriples,
            Format::NQuads => Self::NQuads,
            Format::Turtle => Self::Turtle,
            Format::TriG => Self::TriG,
            Format::RdfXml => Self::RdfXml,
            Format::JsonLd => Self::JsonLd { profile: JsonLdProfileSet::empty() },
        }
    }
}
