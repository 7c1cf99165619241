//! `VALUES`.

use std::fmt;

use itertools::Itertools;

use super::argument::{Argument, Variable};
use super::term::Term;

/// The terms that some arguments may take together. In a policy, all of them are `?variables`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values {
    /// The arguments.
    pub columns: Vec<Argument>,
    /// A term for each argument, in each row.
    pub rows: Vec<Vec<Term>>,
}

impl Values {
    /// `VALUES ?variable { terms }`
    pub fn of(variable: Variable, terms: impl IntoIterator<Item = Term>) -> Self {
        let rows = terms.into_iter().map(|term| vec![term]).collect();
        Self { columns: vec![Argument::Named(variable)], rows }
    }

    /// Whether `argument` may be `term`.
    pub(crate) fn allows(&self, argument: Argument, term: Term) -> bool {
        let column = self.columns.iter().position(|&other| other == argument);
        column.is_none_or(|column| self.rows.iter().any(|row| row[column] == term))
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grouped = |text| if self.columns.len() == 1 { text } else { format!("({text})") };
        let rows = self.rows.iter().map(|row| grouped(row.iter().map(|t| t.short()).join(" ")));
        write!(f, "VALUES {} {{ {} }}", grouped(self.columns.iter().join(" ")), rows.format(" "))
    }
}
