//! What a pattern asks of named terms, besides facts: `FILTER` and `VALUES`.

use std::sync::Arc;

use itertools::Itertools;

use crate::{Arg, Goal, Term, Variable};

/// The most variables in one filter.
pub const MAX_OPERANDS: usize = 8;

/// The number of an expression in its policy, which can evaluate it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FilterId(pub u32);

/// A test on named terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test {
    /// An expression accepts them.
    Filter(Filter),
    /// The two are different terms.
    Distinct(Arg, Arg),
    /// They are a row of a list. Unlike the other tests, this binds its variables.
    Among(List),
}

/// An expression over some terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Filter {
    /// The expression.
    pub id: FilterId,
    /// One for each of its variables.
    pub operands: Vec<Operand>,
    /// Which spellings it must accept.
    pub quantifier: Quantifier,
}

/// Variables hold values, and an expression can tell the spellings of a value apart. So it is tried
/// on the canonical form, and on the form that each fact behind a match has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantifier {
    /// One of these is enough, as in a body or a condition.
    Any,
    /// It must accept all, as in a head.
    All,
    /// It must accept one that a fact has, as with `REPLACE`.
    AnyWritten,
    /// The canonical form decides, as this expression cannot tell it from the others.
    Canonical,
}

/// A term that a filter reads.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operand {
    /// The term.
    pub arg: Arg,
    /// The goals whose witnesses spell it.
    pub sources: Vec<Goal>,
    /// The terms that tell which witnesses are behind a match: those that all sources have.
    pub key: Vec<Arg>,
}

/// The rows of a `VALUES`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct List {
    /// One for each column.
    pub args: Vec<Arg>,
    /// The terms, row after row. A literal is given by its value's canonical term.
    pub terms: Arc<[Term]>,
}

impl Test {
    /// The terms that are tested.
    pub fn args(&self) -> Vec<Arg> {
        match self {
            Self::Filter(filter) => filter.operands.iter().map(|operand| operand.arg).collect(),
            Self::Distinct(left, right) => vec![*left, *right],
            Self::Among(list) => list.args.clone(),
        }
    }

    /// The variables that its outcome depends on: those that are tested, and their keys.
    pub fn variables(&self) -> Vec<Variable> {
        let mut args = self.args();
        if let Self::Filter(filter) = self {
            args.extend(filter.operands.iter().flat_map(|operand| &operand.key));
        }
        args.into_iter().filter_map(Arg::variable).unique().collect()
    }

    /// The list, if this is one.
    pub fn list(&self) -> Option<&List> {
        match self {
            Self::Among(list) => Some(list),
            _ => None,
        }
    }

    /// The same test on other terms.
    pub fn map(&self, replace: impl Fn(Arg) -> Arg + Copy) -> Self {
        let all = |args: &[Arg]| args.iter().copied().map(replace).collect();
        match self {
            Self::Filter(filter) => {
                let operands = filter.operands.iter().map(|operand| Operand {
                    arg: replace(operand.arg),
                    sources: operand.sources.iter().map(|goal| goal.map(replace)).collect(),
                    key: all(&operand.key),
                });
                Self::Filter(Filter { operands: operands.collect(), ..*filter })
            }
            Self::Distinct(left, right) => Self::Distinct(replace(*left), replace(*right)),
            Self::Among(List { args, terms }) => {
                Self::Among(List { args: all(args), terms: Arc::clone(terms) })
            }
        }
    }

    /// Whether no terms can pass, whatever a filter says.
    pub fn is_false(&self) -> bool {
        match self {
            Self::Filter(_) => false,
            Self::Distinct(left, right) => left == right,
            Self::Among(list) => !list.rows().any(|row| list.fits(row)),
        }
    }

    /// The operands of a filter that reads spellings.
    pub(crate) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Self::Filter(filter) if filter.quantifier != Quantifier::Canonical => {
                &mut filter.operands
            }
            _ => &mut [],
        }
    }
}

impl Operand {
    /// Narrows the key to the variables that pass a test. More witnesses then count, which only
    /// hides more.
    pub(crate) fn keep_in_key(&mut self, is_kept: impl Fn(Variable) -> bool) {
        let is_forgotten = |variable: Variable| self.arg != variable.into() && !is_kept(variable);
        self.key.retain(|arg| !arg.variable().is_some_and(is_forgotten));
        self.sources = self.sources.iter().map(|goal| goal.forgetting(is_forgotten)).collect();
    }
}

impl From<Arg> for Operand {
    /// An operand with no sources yet.
    fn from(arg: Arg) -> Self {
        Self { arg, sources: Vec::new(), key: Vec::new() }
    }
}

impl List {
    /// The rows.
    pub fn rows(&self) -> impl Iterator<Item = &[Term]> {
        self.terms.chunks(self.args.len())
    }

    /// The terms that it allows for an argument, if it has that one.
    pub fn column(&self, arg: Arg) -> Option<impl Iterator<Item = Term>> {
        let column = self.args.iter().position(|own| *own == arg)?;
        Some(self.rows().map(move |row| row[column]))
    }

    fn fits(&self, row: &[Term]) -> bool {
        let pairs = || self.args.iter().zip(row);
        pairs().all(|(arg, term)| match arg {
            Arg::Constant(constant) => constant == term,
            Arg::Variable(_) => pairs().all(|(other, its)| other != arg || its == term),
        })
    }
}
