//! The parts that the body of a compiled rule is put together from.

use itertools::Itertools;
use tacita_engine::Literal;
use tacita_logic::{Arg, Path, Variable};

/// A literal, with the variables of the rule that it has.
#[derive(Clone, PartialEq)]
pub struct Conjunct {
    pub literal: Literal,
    pub variables: Vec<Variable>,
    pub kind: ConjunctKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConjunctKind {
    /// It binds its variables, by a join.
    Join,
    /// It binds them, by a lookup in a table.
    List,
    /// It only tests them.
    Test,
}

impl Conjunct {
    pub fn new(kind: ConjunctKind, literal: Literal, args: impl IntoIterator<Item = Arg>) -> Self {
        Self {
            literal,
            variables: args.into_iter().filter_map(Arg::variable).unique().collect(),
            kind,
        }
    }

    pub fn binds(&self) -> bool {
        self.kind != ConjunctKind::Test
    }

    pub fn is_within(&self, variables: &[Variable]) -> bool {
        self.variables.iter().all(|variable| variables.contains(variable))
    }
}

pub fn literals<'a>(conjuncts: impl IntoIterator<Item = &'a Conjunct>) -> Vec<Literal> {
    conjuncts.into_iter().map(|conjunct| conjunct.literal.clone()).collect()
}

/// A path, with the terms that it is followed from.
#[derive(Clone, PartialEq)]
pub struct Walk {
    pub path: Path,
    /// What binds its first term. With nothing, a variable is any term that has a step.
    pub starts: Vec<Conjunct>,
    /// Whether the rule needs the first term too. If not, the walk takes the place of `starts`.
    pub keeps_start: bool,
}
