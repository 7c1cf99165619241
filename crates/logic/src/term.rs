//! Terms and facts as integers.

use serde::{Deserialize, Serialize};

/// An RDF term as a number: its kind in the top bits, and below them its index in the dictionary.
///
/// The numbers carry no order, and may differ from run to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Term(pub u32);

/// What can be told of a term without the dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// A class or property made up to normalise an axiom. It has no text and is never written.
    /// Index 0 is left free to pad rows.
    Helper,
    /// An IRI.
    Iri,
    /// A blank node.
    Blank,
    /// A literal that matches only itself: a string, or an ill-typed or unknown value.
    Text,
    /// A literal whose value has other spellings: a number, a boolean, a time.
    Value,
}

const INDEX_BITS: u32 = 29;

impl Term {
    /// The most terms that one run can hold.
    pub const LIMIT: u32 = 1 << INDEX_BITS;
    /// `rdf:type`.
    pub const TYPE: Self = Self::new(TermKind::Iri, 0);
    /// `owl:Thing`.
    pub const THING: Self = Self::new(TermKind::Iri, 1);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self::new(TermKind::Iri, 2);
    /// `owl:sameAs`.
    pub const SAME_AS: Self = Self::new(TermKind::Iri, 3);
    /// `owl:differentFrom`.
    pub const DIFFERENT_FROM: Self = Self::new(TermKind::Iri, 4);

    /// At an end of a [`crate::Wildcard`]: some individual or class, named or not.
    pub const SOMETHING: Self = Self::new(TermKind::Helper, Self::LIMIT / 2);
    /// As a class or property: all those that no file names, and that an update may bring.
    pub const UNLISTED: Self = Self::new(TermKind::Iri, Self::LIMIT - 1);

    /// The IRIs that every dictionary starts with.
    pub const BUILT_IN: [(Self, &'static str); 5] = [
        (Self::TYPE, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"),
        (Self::THING, "http://www.w3.org/2002/07/owl#Thing"),
        (Self::NOTHING, "http://www.w3.org/2002/07/owl#Nothing"),
        (Self::SAME_AS, "http://www.w3.org/2002/07/owl#sameAs"),
        (Self::DIFFERENT_FROM, "http://www.w3.org/2002/07/owl#differentFrom"),
    ];

    /// The term of a kind at an index below [`Self::LIMIT`].
    pub const fn new(kind: TermKind, index: u32) -> Self {
        Self((kind as u32) << INDEX_BITS | index)
    }

    /// The `n`th term that no fact mentions. It stands for any term at all.
    pub const fn fresh_constant(n: u32) -> Self {
        Self::new(TermKind::Helper, Self::LIMIT - 1 - n)
    }

    /// The kind of the term.
    #[inline]
    pub const fn kind(self) -> TermKind {
        match self.0 >> INDEX_BITS {
            0 => TermKind::Helper,
            1 => TermKind::Iri,
            2 => TermKind::Blank,
            3 => TermKind::Text,
            _ => TermKind::Value,
        }
    }

    /// The position in the dictionary. Helpers are numbered apart.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0 & (Self::LIMIT - 1)) as usize
    }

    /// Whether the term is a literal.
    #[inline]
    pub const fn is_literal(self) -> bool {
        matches!(self.kind(), TermKind::Text | TermKind::Value)
    }

    /// Whether the term is a blank node.
    #[inline]
    pub const fn is_blank(self) -> bool {
        matches!(self.kind(), TermKind::Blank)
    }

    /// Whether the term was made up to normalise an axiom.
    #[inline]
    pub const fn is_helper(self) -> bool {
        matches!(self.kind(), TermKind::Helper)
    }
}

/// A triple. Two spellings of one value make two facts, which match the same patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Fact {
    /// Never a literal.
    pub subject: Term,
    /// [`Term::TYPE`] in a class fact.
    pub property: Term,
    /// The class, in a class fact.
    pub object: Term,
}

impl Fact {
    /// The fact with these terms.
    #[inline]
    pub const fn new(subject: Term, property: Term, object: Term) -> Self {
        Self { subject, property, object }
    }

    /// The class or property that the fact is about.
    #[inline]
    pub fn predicate(self) -> Predicate {
        if self.property == Term::TYPE {
            Predicate::Class(self.object)
        } else {
            Predicate::Property(self.property)
        }
    }

    /// Subject, property and object.
    #[inline]
    pub const fn terms(self) -> [Term; 3] {
        [self.subject, self.property, self.object]
    }

    /// Its subject, and its object unless that is a class or a literal.
    pub fn individuals(self) -> impl Iterator<Item = Term> {
        let is_individual = self.property != Term::TYPE && !self.object.is_literal();
        std::iter::once(self.subject).chain(is_individual.then_some(self.object))
    }

    /// Whether the fact says that an individual is in an anonymous class. It is never written.
    #[inline]
    pub const fn is_helper(self) -> bool {
        self.object.is_helper()
    }
}

impl From<[u32; 3]> for Fact {
    #[inline]
    fn from([subject, property, object]: [u32; 3]) -> Self {
        Self::new(Term(subject), Term(property), Term(object))
    }
}

impl From<Fact> for [u32; 3] {
    #[inline]
    fn from(fact: Fact) -> Self {
        fact.terms().map(|term| term.0)
    }
}

/// A class or a property. One IRI can be both, and the two are unrelated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Predicate {
    /// A class.
    Class(Term),
    /// A property other than `rdf:type`.
    Property(Term),
}

impl Predicate {
    /// The name of the class or property.
    #[inline]
    pub const fn term(self) -> Term {
        let (Self::Class(term) | Self::Property(term)) = self;
        term
    }

    /// [`Term::UNLISTED`] as a class if this is one, and otherwise as a property.
    pub const fn unlisted(self) -> Self {
        match self {
            Self::Class(_) => Self::Class(Term::UNLISTED),
            Self::Property(_) => Self::Property(Term::UNLISTED),
        }
    }
}
