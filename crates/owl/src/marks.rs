//! Flags on terms, in tables that a pass over millions of facts reads without hashing.

use std::ops::BitOr;

use tacita_logic::Term;

/// A set of flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark(u16);

impl Mark {
    /// A class that facts use.
    pub const FACT_CLASS: Self = Self(1);
    /// A property that facts use.
    pub const FACT_PROPERTY: Self = Self(1 << 1);
    /// A class that the schema names.
    pub const CLASS: Self = Self(1 << 2);
    /// A property that the schema names.
    pub const PROPERTY: Self = Self(1 << 3);
    /// A node that is part of an axiom: an expression, a list cell, or the axiom itself.
    pub const STRUCTURE: Self = Self(1 << 4);
    /// Such a node that is not passed on.
    pub const WITHHELD: Self = Self(1 << 5);
    /// An ontology or a datatype.
    pub const DESCRIBED: Self = Self(1 << 6);
    /// A subproperty of a schema property.
    pub const STATES_AXIOMS: Self = Self(1 << 7);
    /// A subproperty of `rdf:type`, or of its inverse.
    pub const TYPING: Self = Self(1 << 8);
    /// `owl:sameAs` or a subproperty of it.
    pub const EQUATES: Self = Self(1 << 9);
    /// The subject or object of a fact with such a property.
    pub const EQUATED: Self = Self(1 << 10);
    /// An anonymous class.
    pub const EXPRESSION: Self = Self(1 << 11);
    /// A name that looks like that of an axiom.
    pub const MISSPELT: Self = Self(1 << 12);
    /// A class, however that is known.
    pub const ANY_CLASS: Self = Self(Self::FACT_CLASS.0 | Self::CLASS.0);
    /// A property, however that is known.
    pub const ANY_PROPERTY: Self = Self(Self::FACT_PROPERTY.0 | Self::PROPERTY.0);
}

impl BitOr for Mark {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The flags of every term: a table for each kind, as long as its last flagged term needs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks([Vec<Mark>; 5]);

impl Marks {
    /// Whether the term has any of these flags.
    #[inline]
    pub fn has(&self, term: Term, mark: Mark) -> bool {
        self.0[term.kind() as usize].get(term.index()).is_some_and(|set| set.0 & mark.0 != 0)
    }

    pub fn get(&self, term: Term) -> Mark {
        self.0[term.kind() as usize].get(term.index()).copied().unwrap_or_default()
    }

    pub fn set(&mut self, term: Term, mark: Mark) {
        let table = &mut self.0[term.kind() as usize];
        if table.len() <= term.index() {
            table.resize(term.index() + 1, Mark::default());
        }
        table[term.index()].0 |= mark.0;
    }

    pub fn clear(&mut self, term: Term) {
        if let Some(set) = self.0[term.kind() as usize].get_mut(term.index()) {
            *set = Mark::default();
        }
    }
}
