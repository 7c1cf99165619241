//! `REPLACE`, with the few expressions that the model can compute.

use std::fmt;

use super::argument::Variable;
use super::term::{Spelling, Term};

/// A function of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expression {
    /// Rounds a number down to a multiple of this one, and casts it to `xsd:integer`.
    RoundDown(u32),
    /// Adds 1. The sum is an integer, a decimal or a double, as the number was.
    Increment,
    /// An IRI or a literal.
    Constant(Term),
}

impl Expression {
    /// The new value, or `None` for an error.
    pub(crate) fn apply(self, term: Term) -> Option<Term> {
        match (self, term) {
            (Self::Constant(constant), _) => Some(constant),
            (Self::RoundDown(step), Term::Number(value, _)) => {
                Some(Term::number(value / step * step))
            }
            (Self::Increment, Term::Number(value, spelling)) => {
                let spelling = match spelling {
                    Spelling::Canonical | Spelling::Padded | Spelling::Int => Spelling::Canonical,
                    Spelling::Decimal | Spelling::BareDecimal => Spelling::BareDecimal,
                    Spelling::Double | Spelling::BareDouble => Spelling::BareDouble,
                };
                Some(Term::Number(value + 1, spelling))
            }
            _ => None,
        }
    }
}

/// The end of a rule whose `HIDE` is one pattern with named properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Replacement {
    /// The object of that pattern.
    pub variable: Variable,
    /// What takes its place.
    pub expression: Expression,
}

impl fmt::Display for Replacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = self.variable;
        let expression = match self.expression {
            Expression::RoundDown(step) => format!("xsd:integer(FLOOR(?x{x} / {step}) * {step})"),
            Expression::Increment => format!("?x{x} + 1"),
            Expression::Constant(term) => term.short(),
        };
        write!(f, "REPLACE ?x{x} WITH ({expression})")
    }
}
