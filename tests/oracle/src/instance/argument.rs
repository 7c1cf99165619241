//! Variables, and what else can stand in a pattern.

use std::fmt;

use super::term::Term;

/// A variable's number, below 32. Variable 3 is written `?x3` or `_:x3`.
pub type Variable = usize;

/// An argument of an atom in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Argument {
    /// A `?variable`. In a head, one that the body and the condition lack is existential all the same.
    Named(Variable),
    /// A blank node, which also matches an unnamed individual.
    Existential(Variable),
    /// An IRI or a literal.
    Constant(Term),
}

impl Argument {
    pub(crate) fn variable(self) -> Option<Variable> {
        match self {
            Self::Named(variable) | Self::Existential(variable) => Some(variable),
            Self::Constant(_) => None,
        }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(variable) => write!(f, "?x{variable}"),
            Self::Existential(variable) => write!(f, "_:x{variable}"),
            Self::Constant(term) => f.write_str(&term.short()),
        }
    }
}
