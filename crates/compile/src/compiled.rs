//! A finished program, with the meaning of the numbers and names in it.

use std::sync::Arc;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use tacita_diagnostic::Diagnostic;
use tacita_engine::Checked;
use tacita_logic::{Conjunction, Term, Variable, Witness};

/// A program. Rules are numbered as in [`tacita_logic::Theory::dependencies`], and copying between
/// equals comes last.
#[derive(Debug)]
pub struct Compiled {
    pub(crate) program: Arc<Checked>,
    /// What each `@limit` guards, by name.
    pub(crate) limits: HashMap<String, Limit>,
    pub(crate) clashes: Vec<Clash>,
    /// The witnesses of each goal, by its number.
    pub(crate) goals: Vec<Vec<Witness>>,
    pub(crate) sections: Vec<Section>,
    /// The rules whose violations are listed, and so count against [`Limit::Subsets`].
    pub listed: Vec<usize>,
}

/// What can grow beyond bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The subsets of all listed images.
    Subsets,
    /// The matches of the rule with this number.
    Images(usize),
    /// The derivations by the axiom with this rule number.
    Derivations(usize),
    /// The matches of the constraint at this position.
    Matches(usize),
    /// The ancestors of the blank nodes that may be roots of a release.
    Cycles,
    /// The matches of a query over the closure.
    Answers,
}

/// One way in which data can be unfit to censor.
#[derive(Clone, Debug)]
pub enum Clash {
    /// It breaks a negative axiom.
    Constraint {
        /// The position in [`tacita_logic::Theory::constraints`].
        constraint: usize,
        /// The rewriting that matched.
        rewriting: Conjunction,
        /// The variables, at most two, whose terms a [`Contradiction`] gives.
        reported: Vec<Variable>,
    },
    /// It implies that a class or property of the policy is `owl:sameAs` another name.
    Renaming,
}

/// A [`Clash`] that some data has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contradiction {
    /// The number of the clash, for [`Compiled::clash`].
    pub number: u32,
    /// The terms at which it occurs.
    pub terms: [Term; 2],
}

/// A part of the printed program. They are printed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Section {
    /// All that is compiled from the rule with this number.
    Rule(usize),
    Constraint(usize),
    /// What one job adds.
    Job,
    /// The file at this position in [`tacita_rules::FILES`].
    File(usize),
    /// The copy of all rules that runs first, if there are replacements.
    Draft,
}

impl Compiled {
    /// What a contradiction that this program has reported is about.
    pub fn clash(&self, contradiction: Contradiction) -> &Clash {
        &self.clashes[contradiction.number as usize]
    }

    /// Writes a text that two programs share only if they are the same.
    pub fn write_identity(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        self.program.program().write(out, &|word| word.to_string())
    }
}

impl Contradiction {
    /// From a row of the relation `clash`.
    pub(crate) fn of_row([number, first, second]: [u32; 3]) -> Self {
        Self { number, terms: [Term(first), Term(second)] }
    }
}

/// The error for a program that cannot be read or run, as after a bad edit of the fixed rules.
pub(crate) fn faulty_rules(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::environment(format!(
        "the Datalog rules built into this program are faulty: {cause}"
    ))
    .remedy("if you have not edited them, report this as a bug")
}
