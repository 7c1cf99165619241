//! Conjunctions of atoms and filters: bodies, heads and the branches of a query.

use std::fmt;

use itertools::Itertools;

use super::atom::Atom;
use super::term::{Term, prefixed};

/// A variable's number, below 32. Variable 3 is written `?x3` or `_:x3`.
pub type Variable = usize;

/// An argument of an atom in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Argument {
    /// A `?variable`. In a head, one that the body lacks is existential all the same.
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

/// An operator in a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`, an error unless both sides are numbers.
    Less,
    /// `>=`, an error unless both sides are numbers.
    AtLeast,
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
}

impl Filter {
    pub(crate) fn variables(self) -> [Variable; 2] {
        match self {
            Self::Compare(x, ..) | Self::NotLiteral(x) => [x, x],
            Self::Same(x, y) | Self::Different(x, y) => [x, y],
        }
    }

    /// The outcome on the canonical values of [`Self::variables`], or `None` for an error.
    pub(crate) fn evaluate(self, [x, y]: [Term; 2]) -> Option<bool> {
        match self {
            Self::Same(..) => Some(x == y),
            Self::Different(..) => Some(x != y),
            Self::NotLiteral(_) => Some(!x.is_literal()),
            Self::Compare(_, comparison, constant) => match (comparison, x, constant.canonical()) {
                (Comparison::Equal, x, constant) => Some(x == constant),
                (Comparison::NotEqual, x, constant) => Some(x != constant),
                (Comparison::Less, Term::Number(a, _), Term::Number(b, _)) => Some(a < b),
                (Comparison::AtLeast, Term::Number(a, _), Term::Number(b, _)) => Some(a >= b),
                _ => None,
            },
        }
    }
}

/// A conjunction. `Display` writes it as a SPARQL group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// The triple patterns.
    pub atoms: Vec<Atom<Argument>>,
    /// The filters.
    pub filters: Vec<Filter>,
}

impl Pattern {
    /// A pattern without filters.
    pub fn new(atoms: impl IntoIterator<Item = Atom<Argument>>) -> Self {
        Self { atoms: atoms.into_iter().collect(), filters: Vec::new() }
    }

    /// The `?variables` of the atoms, in ascending order.
    pub fn named_variables(&self) -> Vec<Variable> {
        let named = self.arguments().filter(|argument| matches!(argument, Argument::Named(_)));
        named.filter_map(Argument::variable).sorted().dedup().collect()
    }

    pub(crate) fn arguments(&self) -> impl Iterator<Item = Argument> {
        self.atoms.iter().flat_map(|atom| atom.arguments())
    }

    /// The terms that the pattern tells apart: its constants, and the neighbours of a bound.
    pub(crate) fn landmarks(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        for argument in self.arguments() {
            if let Argument::Constant(term) = argument {
                terms.push(term);
            }
        }
        for filter in &self.filters {
            match *filter {
                Filter::Compare(_, _, Term::Number(bound, _)) => {
                    terms.extend([bound.saturating_sub(1), bound, bound + 1].map(Term::number));
                }
                Filter::Compare(_, _, term) => terms.push(term),
                _ => {}
            }
        }
        terms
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

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(x, comparison, constant) => {
                let operator = match comparison {
                    Comparison::Equal => "=",
                    Comparison::NotEqual => "!=",
                    Comparison::Less => "<",
                    Comparison::AtLeast => ">=",
                };
                write!(f, "FILTER(?x{x} {operator} {})", constant.short())
            }
            Self::Same(x, y) => write!(f, "FILTER(?x{x} = ?x{y})"),
            Self::Different(x, y) => write!(f, "FILTER(?x{x} != ?x{y})"),
            Self::NotLiteral(x) => write!(f, "FILTER(!isLiteral(?x{x}))"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let triples = self.atoms.iter().map(|atom| match atom.object {
            None => format!("{} a {}", atom.subject, prefixed(atom.predicate)),
            Some(object) => format!("{} {} {object}", atom.subject, prefixed(atom.predicate)),
        });
        write!(f, "{{ {}", triples.format(" . "))?;
        self.filters.iter().try_for_each(|filter| write!(f, " {filter}"))?;
        f.write_str(" }")
    }
}
