//! Unions of basic graph patterns, and their SPARQL form.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::argument::{Argument, Variable};
use super::pattern::Pattern;
use super::sparql_prefixes;
use super::term::Term;

/// Rows of canonical terms, in the order of [`Query::select`]. A true `ASK` has one empty row.
pub type Answers = BTreeSet<Vec<Term>>;

/// `SELECT DISTINCT`, or `ASK` if nothing is selected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// The selected variables, which occur in every branch. Any other occurs in one branch only,
    /// and so is existential however it is written.
    pub select: Vec<Variable>,
    /// The sides of the union.
    pub branches: Vec<Pattern>,
}

impl Query {
    /// The text of the query.
    pub fn sparql(&self) -> String {
        let form = match self.select.as_slice() {
            [] => "ASK".to_owned(),
            all => format!("SELECT DISTINCT {}", all.iter().map(|&x| Argument::Named(x)).join(" ")),
        };
        let group = match self.branches.as_slice() {
            [only] => only.to_string(),
            several => format!("{{ {} }}", several.iter().format(" UNION ")),
        };
        format!("{}{form} WHERE {group}\n", sparql_prefixes())
    }
}
