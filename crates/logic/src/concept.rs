//! The concepts and roles of DL-Lite.

use crate::{Arg, Atom, Predicate, Term};

/// A property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    /// The property. A helper property holds only between an individual and an unnamed one.
    pub property: Term,
    /// Whether it is read from object to subject.
    pub is_inverse: bool,
}

impl Role {
    /// The property, read from subject to object.
    pub const fn forward(property: Term) -> Self {
        Self { property, is_inverse: false }
    }

    /// The role read the other way.
    pub const fn inverse(self) -> Self {
        Self { property: self.property, is_inverse: !self.is_inverse }
    }

    /// The atom that says that the role leads from `from` to `to`.
    pub const fn atom(self, from: Arg, to: Arg) -> Atom {
        if self.is_inverse {
            Atom::Property(self.property, to, from)
        } else {
            Atom::Property(self.property, from, to)
        }
    }
}

/// A basic concept of DL-Lite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Concept {
    /// The members of a class, which may be `owl:Thing` or `owl:Nothing`.
    Class(Term),
    /// Whatever a role leads away from.
    Some(Role),
}

impl Concept {
    /// What a fact of a predicate says of its subject and, for a property, of its object.
    pub fn of(predicate: Predicate) -> impl Iterator<Item = Self> {
        let (subject, object) = match predicate {
            Predicate::Class(class) => (Self::Class(class), None),
            Predicate::Property(property) => {
                let role = Role::forward(property);
                (Self::Some(role), Some(Self::Some(role.inverse())))
            }
        };
        std::iter::once(subject).chain(object)
    }

    /// The class or property that the concept is built from.
    pub fn predicate(self) -> Predicate {
        match self {
            Self::Class(class) => Predicate::Class(class),
            Self::Some(role) => Predicate::Property(role.property),
        }
    }

    /// The class, if the concept is one that can be written.
    pub fn named_class(self) -> Option<Term> {
        match self {
            Self::Class(class) if !class.is_helper() => Some(class),
            _ => None,
        }
    }
}
