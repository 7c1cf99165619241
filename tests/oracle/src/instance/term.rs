//! RDF terms, over the small vocabulary that tests need.

use std::fmt;

/// A local name in [`NAMESPACE`], or a name with the prefix `owl:` or `rdf:`.
pub type Name = &'static str;

/// What the prefix `:` stands for.
pub const NAMESPACE: &str = "http://example.org/";
/// The property `owl:sameAs`.
pub const SAME_AS: Name = "owl:sameAs";
/// The property `owl:differentFrom`.
pub const DIFFERENT_FROM: Name = "owl:differentFrom";
/// The property `rdf:type`, as the value of a variable.
pub const TYPE: Name = "rdf:type";

pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// A named term. `Display` writes canonical N-Triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// An IRI.
    Iri(Name),
    /// A blank node of the data, by its label.
    Blank(Name),
    /// A whole number, as it is spelt.
    Number(u32, Spelling),
    /// A plain string that needs no escapes.
    Text(Name),
    /// One of the endless IRIs that occur in no file.
    Elsewhere(usize),
}

/// A way to write a number, shown here for 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spelling {
    /// `"7"^^xsd:integer`
    Canonical,
    /// `"07"^^xsd:integer`
    Padded,
    /// `"7"^^xsd:int`
    Int,
    /// `"7.0"^^xsd:decimal`
    Decimal,
    /// `"7E0"^^xsd:double`
    Double,
    /// `"7"^^xsd:decimal`, as arithmetic writes it.
    BareDecimal,
    /// `"7"^^xsd:double`, as arithmetic writes it.
    BareDouble,
}

impl Spelling {
    /// The spellings that random data has.
    pub(crate) const DRAWN: [Self; 5] =
        [Self::Canonical, Self::Padded, Self::Int, Self::Decimal, Self::Double];

    pub(crate) fn lexical(self, value: u32) -> String {
        match self {
            Self::Padded => format!("0{value}"),
            Self::Decimal => format!("{value}.0"),
            Self::Double => format!("{value}E0"),
            _ => value.to_string(),
        }
    }

    /// The local name of the datatype.
    pub(crate) fn datatype(self) -> &'static str {
        match self {
            Self::Canonical | Self::Padded => "integer",
            Self::Int => "int",
            Self::Decimal | Self::BareDecimal => "decimal",
            Self::Double | Self::BareDouble => "double",
        }
    }
}

impl Term {
    /// The canonical spelling of a number.
    pub const fn number(value: u32) -> Self {
        Self::Number(value, Spelling::Canonical)
    }

    /// The same value in its canonical spelling, which is what patterns match and bind.
    pub fn canonical(self) -> Self {
        match self {
            Self::Number(value, _) => Self::number(value),
            other => other,
        }
    }

    /// Whether this is a number or a string.
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Number(..) | Self::Text(_))
    }

    /// Whether this is a blank node of the data.
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Blank(_))
    }

    /// Reads a term as `Display` writes it. Its name is leaked, which tests can afford.
    pub fn parse(text: &str) -> Option<Self> {
        let keep = |name: &str| -> Name { name.to_owned().leak() };
        if let Some(iri) = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            let in_owl = || iri.strip_prefix(OWL).map(|name| keep(&format!("owl:{name}")));
            let in_rdf = || iri.strip_prefix(RDF).map(|name| keep(&format!("rdf:{name}")));
            let name = iri.strip_prefix(NAMESPACE).map(keep).or_else(in_owl).or_else(in_rdf);
            return name.map(Self::Iri);
        }
        if let Some(label) = text.strip_prefix("_:") {
            return Some(Self::Blank(keep(label)));
        }
        let (lexical, datatype) = text.strip_prefix('"')?.rsplit_once('"')?;
        if datatype.is_empty() {
            return Some(Self::Text(keep(lexical)));
        }
        let value = lexical.split(['.', 'E']).next()?.parse().ok()?;
        let spellings = [&Spelling::DRAWN[..], &[Spelling::BareDecimal, Spelling::BareDouble]];
        let spellings = spellings.concat().into_iter();
        spellings
            .map(|spelling| Self::Number(value, spelling))
            .find(|term| term.to_string() == text)
    }

    /// The short form that Turtle, SPARQL and policies share.
    pub(crate) fn short(self) -> String {
        match self {
            Self::Iri(name) => prefixed(name),
            Self::Number(value, Spelling::Canonical) => value.to_string(),
            other => other.to_string(),
        }
    }
}

pub(crate) fn prefixed(name: Name) -> String {
    if name.contains(':') { name.to_owned() } else { format!(":{name}") }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Iri(name) => match name.split_once(':') {
                Some(("owl", name)) => write!(f, "<{OWL}{name}>"),
                Some(("rdf", name)) => write!(f, "<{RDF}{name}>"),
                _ => write!(f, "<{NAMESPACE}{name}>"),
            },
            Self::Blank(label) => write!(f, "_:{label}"),
            Self::Number(value, spelling) => {
                write!(f, "\"{}\"^^<{XSD}{}>", spelling.lexical(value), spelling.datatype())
            }
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Elsewhere(number) => write!(f, "<urn:elsewhere:{number}>"),
        }
    }
}
