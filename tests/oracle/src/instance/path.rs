//! Triple patterns that are no atoms, and the patterns that they are short for.

use std::fmt;

use super::argument::{Argument, Variable};
use super::axiom::Role;
use super::term::{Name, prefixed};

/// How often a path is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// `+`
    OnceOrMore,
    /// `*`
    Any,
    /// `?`
    AtMostOnce,
}

/// What stands between the ends of a triple pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Path {
    /// A property.
    Property(Name),
    /// `a`. Unless it leads to a constant, it stands for one rule for each class.
    Type,
    /// `rdfs:subClassOf`
    SubClassOf,
    /// A variable as the property. It is never a part of a longer path.
    Variable(Variable),
    /// `^p`
    Inverse(Box<Path>),
    /// `p/q`
    Sequence(Box<Path>, Box<Path>),
    /// `p|q`
    Either(Box<Path>, Box<Path>),
    /// `p+`, `p*` or `p?`
    Repeated(Box<Path>, Repetition),
}

impl Path {
    /// `^self`
    pub fn inverted(self) -> Self {
        Self::Inverse(Box::new(self))
    }

    /// `self/next`
    pub fn then(self, next: Self) -> Self {
        Self::Sequence(Box::new(self), Box::new(next))
    }

    /// `self|other`
    pub fn or(self, other: Self) -> Self {
        Self::Either(Box::new(self), Box::new(other))
    }

    /// `self+`, `self*` or `self?`
    pub fn repeated(self, repetition: Repetition) -> Self {
        Self::Repeated(Box::new(self), repetition)
    }

    /// The path itself, and every path inside it.
    pub fn parts(&self) -> Vec<&Self> {
        let inside = match self {
            Self::Inverse(path) | Self::Repeated(path, _) => path.parts(),
            Self::Sequence(a, b) | Self::Either(a, b) => [a.parts(), b.parts()].concat(),
            _ => Vec::new(),
        };
        [vec![self], inside].concat()
    }

    /// The text, in brackets if it binds less tightly than `least`.
    fn text(&self, least: u8) -> String {
        let (tightness, text) = match self {
            Self::Either(a, b) => (0, format!("{}|{}", a.text(0), b.text(1))),
            Self::Sequence(a, b) => (1, format!("{}/{}", a.text(1), b.text(2))),
            Self::Inverse(path) => (2, format!("^{}", path.text(3))),
            Self::Repeated(path, Repetition::OnceOrMore) => (3, path.text(4) + "+"),
            Self::Repeated(path, Repetition::Any) => (3, path.text(4) + "*"),
            Self::Repeated(path, Repetition::AtMostOnce) => (3, path.text(4) + "?"),
            Self::Property(name) => (4, prefixed(name)),
            Self::Type => (4, "a".to_owned()),
            Self::SubClassOf => (4, "rdfs:subClassOf".to_owned()),
            Self::Variable(x) => (4, Argument::Named(*x).to_string()),
        };
        if tightness < least { format!("({text})") } else { text }
    }
}

impl From<Role> for Path {
    fn from(role: Role) -> Self {
        let forwards = Self::Property(role.property);
        if role.inverse { forwards.inverted() } else { forwards }
    }
}

/// A triple pattern with a path, or with a variable as its property or class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// Where the path starts.
    pub subject: Argument,
    /// The path.
    pub path: Path,
    /// Where it ends.
    pub object: Argument,
}

impl Link {
    /// `subject path object`
    pub fn new(subject: Argument, path: Path, object: Argument) -> Self {
        Self { subject, path, object }
    }

    pub(crate) fn arguments(&self) -> impl Iterator<Item = Argument> + use<> {
        let property = match self.path {
            Path::Variable(x) => Some(Argument::Named(x)),
            _ => None,
        };
        [self.subject, self.object].into_iter().chain(property)
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.subject, self.path.text(0), self.object)
    }
}
