//! What can be wrong with one line or statement.

use std::fmt::Display;

use oxilangtag::LanguageTag;
use oxiri::{Iri, IriRef};
use oxrdf::TermRef;
use oxrdf::vocab::rdf;

/// Parsers quote whole tokens, which can be megabytes long.
const LONGEST_CAUSE: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    /// A term is invalid, but can be written back safely.
    InvalidTerm,
    /// The same, for an IRI that only lacks a base.
    RelativeIri,
    /// The line or statement cannot be kept, and the next one can be read.
    Unreadable,
    /// Nothing after it can be trusted.
    Syntax,
    /// The statement holds a quoted triple.
    Quoted,
    RemoteContext,
    TooLong,
    TooDeep,
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub cause: String,
}

impl Fault {
    pub fn new(kind: FaultKind, cause: impl Display) -> Self {
        let mut cause = cause.to_string();
        if cause.len() > LONGEST_CAUSE {
            cause = format!("{}…", &cause[..cause.floor_char_boundary(LONGEST_CAUSE)]);
        }
        Self { kind, cause }
    }

    pub fn syntax(cause: impl Display) -> Self {
        Self::new(FaultKind::Syntax, cause)
    }

    pub fn quoted() -> Self {
        Self::new(FaultKind::Quoted, "")
    }

    pub fn too_long(what: &str, limit: usize) -> Self {
        Self::new(FaultKind::TooLong, format!("{what} is longer than the limit of {limit} bytes"))
    }

    pub fn too_deep(limit: usize) -> Self {
        Self::new(FaultKind::TooDeep, format!("the nesting is deeper than the limit of {limit}"))
    }

    /// Whether the bytes are not UTF-8. The parsers have no error type for that, but all of them
    /// quote the standard library.
    pub fn is_encoding(&self) -> bool {
        self.cause.contains("invalid utf-8 sequence") || self.cause.starts_with("Invalid UTF-8")
    }

    /// The fault of a term from a lenient parser. Blank node labels are not checked.
    pub fn of_term(term: TermRef<'_>) -> Option<Self> {
        match term {
            TermRef::NamedNode(iri) => Self::of_iri(iri.as_str()),
            TermRef::BlankNode(_) => None,
            TermRef::Literal(literal) => match literal.language() {
                Some(tag) => Self::of_tag(tag),
                None if literal.datatype() == rdf::LANG_STRING => {
                    Some(Self::new(FaultKind::InvalidTerm, "an rdf:langString has no language tag"))
                }
                None => Self::of_iri(literal.datatype().as_str()),
            },
        }
    }

    fn of_iri(iri: &str) -> Option<Self> {
        let error = Iri::parse(iri).err()?;
        let shown = &iri[..iri.floor_char_boundary(LONGEST_CAUSE / 2)];
        Some(if IriRef::parse(iri).is_ok() {
            let cause = format!("the IRI <{shown}> is relative, and there is no base");
            Self::new(FaultKind::RelativeIri, cause)
        } else {
            Self::new(FaultKind::InvalidTerm, format!("the IRI <{shown}> is invalid: {error}"))
        })
    }

    fn of_tag(tag: &str) -> Option<Self> {
        let error = LanguageTag::parse(tag).err()?;
        let is_part =
            |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
        let mut first_part = tag.chars().take_while(|c| *c != '-');
        let can_be_written = tag.split('-').all(is_part) && first_part.all(char::is_alphabetic);
        let kind = if can_be_written { FaultKind::InvalidTerm } else { FaultKind::Unreadable };
        Some(Self::new(kind, format!("the language tag @{tag} is invalid: {error}")))
    }
}

/// What the options make of a fault, from mildest to harshest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Keep,
    Drop,
    Refuse,
}

impl super::ReadOptions {
    pub(crate) fn verdict(&self, kind: FaultKind) -> Verdict {
        use FaultKind::{InvalidTerm, Quoted, RelativeIri, Unreadable};
        match kind {
            Quoted => Verdict::Drop,
            _ if self.is_ontology => Verdict::Refuse,
            InvalidTerm | RelativeIri if self.lenient => Verdict::Keep,
            InvalidTerm | RelativeIri | Unreadable if self.skip_invalid => Verdict::Drop,
            _ => Verdict::Refuse,
        }
    }
}
