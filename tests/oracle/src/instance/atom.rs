//! Atoms and facts, and their N-Triples form.

use std::collections::BTreeSet;
use std::{fmt, iter};

use itertools::Itertools;

use super::term::{Name, Term};

const TYPE: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";

/// A class applied to one argument, or a property to two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom<T> {
    /// The class or property.
    pub predicate: Name,
    /// The first argument.
    pub subject: T,
    /// The second argument, which only a property has.
    pub object: Option<T>,
}

/// An atom over terms. `Display` writes its N-Triples line, without the newline.
pub type Fact = Atom<Term>;
/// A set of facts. Two spellings of a value are two facts.
pub type Facts = BTreeSet<Fact>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Predicate {
    Class(Name),
    Property(Name),
}

impl Predicate {
    /// The atom over this predicate. A class ignores `object`.
    pub(crate) fn atom<T: Copy>(self, subject: T, object: T) -> Atom<T> {
        match self {
            Self::Class(name) => Atom::class(name, subject),
            Self::Property(name) => Atom::property(name, subject, object),
        }
    }
}

impl<T: Copy> Atom<T> {
    /// `subject a class`
    pub fn class(class: Name, subject: T) -> Self {
        Self { predicate: class, subject, object: None }
    }

    /// `subject property object`
    pub fn property(property: Name, subject: T, object: T) -> Self {
        Self { predicate: property, subject, object: Some(object) }
    }

    /// The subject, then the object if there is one.
    pub fn arguments(self) -> impl Iterator<Item = T> {
        iter::once(self.subject).chain(self.object)
    }

    /// The same predicate over other arguments.
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Atom<U> {
        let subject = change(self.subject);
        Atom { predicate: self.predicate, subject, object: self.object.map(change) }
    }

    pub(crate) fn key(self) -> Predicate {
        match self.object {
            None => Predicate::Class(self.predicate),
            Some(_) => Predicate::Property(self.predicate),
        }
    }
}

impl Fact {
    /// Reads a line as `Display` writes it. The final dot is optional.
    pub fn parse(line: &str) -> Option<Self> {
        let line = line.trim();
        let (subject, predicate, object) =
            line.strip_suffix(" .").unwrap_or(line).splitn(3, ' ').collect_tuple()?;
        let (subject, object) = (Term::parse(subject)?, Term::parse(object)?);
        match (predicate, object) {
            (TYPE, Term::Iri(class)) => Some(Self::class(class, subject)),
            (TYPE, _) => None,
            _ => match Term::parse(predicate)? {
                Term::Iri(property) => Some(Self::property(property, subject, object)),
                _ => None,
            },
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, predicate) = (self.subject, Term::Iri(self.predicate));
        match self.object {
            None => write!(f, "{subject} {TYPE} {predicate} ."),
            Some(object) => write!(f, "{subject} {predicate} {object} ."),
        }
    }
}

/// Canonical N-Triples in byte order: what the product writes for these facts.
pub fn ntriples(facts: &Facts) -> String {
    facts.iter().map(|fact| format!("{fact}\n")).sorted().collect()
}

/// The inverse of [`ntriples`], or `None` if a line is outside the model's vocabulary.
pub fn parse_ntriples(text: &str) -> Option<Facts> {
    text.lines().map(Fact::parse).collect()
}
