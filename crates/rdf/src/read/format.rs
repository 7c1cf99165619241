//! The RDF syntaxes.

use std::fmt;
use std::str::FromStr;

use oxrdfio::{JsonLdProfileSet, RdfFormat};
use tacita_diagnostic::Diagnostic;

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
