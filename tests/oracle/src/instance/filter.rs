//! Filters, and their outcome by SPARQL's rules.

use std::fmt;

use super::argument::Variable;
use super::term::Term;

/// An operator in a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`, an error unless both sides are numbers or both are strings.
    Less,
    /// `>=`, an error in the same cases.
    AtLeast,
}

impl Comparison {
    fn of<T: Ord>(self, a: T, b: T) -> bool {
        match self {
            Self::Equal => a == b,
            Self::NotEqual => a != b,
            Self::Less => a < b,
            Self::AtLeast => a >= b,
        }
    }

    fn of_values(self, a: Term, b: Term) -> Option<bool> {
        match (self, a.canonical(), b.canonical()) {
            (Self::Equal | Self::NotEqual, a, b)
            | (_, a @ Term::Number(..), b @ Term::Number(..))
            | (_, a @ Term::Text(_), b @ Term::Text(_)) => Some(self.of(a, b)),
            _ => None,
        }
    }
}

/// A function that tells the spellings of a number apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    /// `STR`, an error on a blank node.
    Lexical,
    /// `DATATYPE`, an error on all but literals.
    Datatype,
}

impl Facet {
    fn of(self, term: Term) -> Option<String> {
        match (self, term) {
            (_, Term::Blank(_)) | (Self::Datatype, Term::Iri(_) | Term::Elsewhere(_)) => None,
            (Self::Lexical, Term::Number(value, spelling)) => Some(spelling.lexical(value)),
            (Self::Lexical, Term::Text(text)) => Some(text.to_owned()),
            (Self::Lexical, iri) => Some(iri.to_string().trim_matches(['<', '>']).to_owned()),
            (Self::Datatype, Term::Number(_, spelling)) => Some(spelling.datatype().to_owned()),
            (Self::Datatype, Term::Text(_)) => Some("string".to_owned()),
        }
    }
}

/// A condition on variables, which then range over named terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// Compares a variable with a constant.
    Compare(Variable, Comparison, Term),
    /// `?x = ?y`
    Same(Variable, Variable),
    /// `?x != ?y`
    Different(Variable, Variable),
    /// `!isLiteral(?x)`
    NotLiteral(Variable),
    /// Compares two variables.
    Relate(Variable, Comparison, Variable),
    /// Compares `?x + ?y` with `?z`.
    Sum([Variable; 2], Comparison, Variable),
    /// `?x = a || ?y = b`
    EitherIs([(Variable, Term); 2]),
    /// Whether a facet of a variable is, or is not, that of a literal.
    Spelt(Facet, Variable, Comparison, Term),
    /// Whether a facet of two variables is, or is not, the same.
    SpeltAlike(Facet, Variable, Comparison, Variable),
}

impl Filter {
    /// Its variables, with repeats.
    pub(crate) fn variables(self) -> [Variable; 3] {
        match self {
            Self::Compare(x, ..) | Self::NotLiteral(x) | Self::Spelt(_, x, ..) => [x; 3],
            Self::Same(x, y)
            | Self::Different(x, y)
            | Self::Relate(x, _, y)
            | Self::EitherIs([(x, _), (y, _)])
            | Self::SpeltAlike(_, x, _, y) => [x, y, y],
            Self::Sum([x, y], _, z) => [x, y, z],
        }
    }

    /// Whether its outcome can differ between two spellings of a value.
    pub fn sees_spellings(self) -> bool {
        matches!(self, Self::Spelt(..) | Self::SpeltAlike(..))
    }

    /// The outcome when each variable is the given term, or `None` for an error.
    pub(crate) fn evaluate(self, term: impl Fn(Variable) -> Term) -> Option<bool> {
        let equal = |x, other: Term| term(x).canonical() == other.canonical();
        match self {
            Self::Same(x, y) => Some(equal(x, term(y))),
            Self::Different(x, y) => Some(!equal(x, term(y))),
            Self::NotLiteral(x) => Some(!term(x).is_literal()),
            Self::Compare(x, comparison, constant) => comparison.of_values(term(x), constant),
            Self::Relate(x, comparison, y) => comparison.of_values(term(x), term(y)),
            Self::Sum(addends, comparison, z) => match addends.map(&term) {
                [Term::Number(a, _), Term::Number(b, _)] => {
                    comparison.of_values(Term::number(a + b), term(z))
                }
                _ => None,
            },
            Self::EitherIs(sides) => Some(sides.iter().any(|&(x, constant)| equal(x, constant))),
            Self::Spelt(facet, x, comparison, constant) => {
                Some(comparison.of(facet.of(term(x))?, facet.of(constant)?))
            }
            Self::SpeltAlike(facet, x, comparison, y) => {
                Some(comparison.of(facet.of(term(x))?, facet.of(term(y))?))
            }
        }
    }

    /// The terms that it tells apart: its constants, and the neighbours of a bound.
    pub(crate) fn landmarks(self) -> Vec<Term> {
        match self {
            Self::Compare(_, _, Term::Number(bound, _)) => {
                [bound.saturating_sub(1), bound, bound + 1].map(Term::number).to_vec()
            }
            Self::Compare(_, _, term) => vec![term],
            Self::EitherIs([(_, a), (_, b)]) => vec![a, b],
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::AtLeast => ">=",
        })
    }
}

impl fmt::Display for Facet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Lexical { "STR" } else { "DATATYPE" })
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expression = match *self {
            Self::Compare(x, is, constant) => format!("?x{x} {is} {}", constant.short()),
            Self::Same(x, y) => format!("?x{x} = ?x{y}"),
            Self::Different(x, y) => format!("?x{x} != ?x{y}"),
            Self::NotLiteral(x) => format!("!isLiteral(?x{x})"),
            Self::Relate(x, is, y) => format!("?x{x} {is} ?x{y}"),
            Self::Sum([x, y], is, z) => format!("?x{x} + ?x{y} {is} ?x{z}"),
            Self::EitherIs([(x, a), (y, b)]) => {
                format!("?x{x} = {} || ?x{y} = {}", a.short(), b.short())
            }
            Self::Spelt(facet, x, is, constant) => {
                let expected = facet.of(constant).ok_or(fmt::Error)?;
                match facet {
                    Facet::Lexical => format!("{facet}(?x{x}) {is} \"{expected}\""),
                    Facet::Datatype => format!("{facet}(?x{x}) {is} xsd:{expected}"),
                }
            }
            Self::SpeltAlike(facet, x, is, y) => format!("{facet}(?x{x}) {is} {facet}(?x{y})"),
        };
        write!(f, "FILTER({expression})")
    }
}
