//! The state that the translation of one query builds up: its variables, relations and size.

use foldhash::HashMap;
use indexmap::IndexSet;
use tacita_diagnostic::Result;
use tacita_logic::{Goal, Hierarchy, Rewriter, Variable};

use super::dataset::Terms;
use super::relation::Relation;
use crate::limits::too_large;
use crate::parse::Survey;
use crate::store::Index;

/// The most operators, counted as often as the optimiser of the evaluator copies them.
const MAX_SIZE: usize = 50_000;

/// The optimiser cannot be stopped, and takes time in proportion to operators, variables and depth.
/// Where the first two multiply to more than this, the query runs without it.
const MAX_OPTIMISED: usize = 20_000;

pub struct Translator<'a> {
    pub terms: &'a Terms<'a>,
    pub index: &'a Index,
    pub survey: &'a Survey,
    pub rewriter: Rewriter<'a>,
    /// The name of each variable, by its number.
    pub variables: IndexSet<oxrdf::Variable>,
    pub relations: Vec<Relation>,
    /// The position of the relation of each goal.
    pub goals: HashMap<Goal, usize>,
    /// The number of sides of unions so far.
    pub branches: usize,
    /// The number of operators so far. Only [`Self::grow`] adds to it.
    pub size: usize,
}

impl<'a> Translator<'a> {
    pub fn new(
        terms: &'a Terms<'a>,
        index: &'a Index,
        hierarchy: &'a Hierarchy,
        survey: &'a Survey,
    ) -> Self {
        let (rewriter, relations) = (Rewriter::new(hierarchy), vec![Relation::same()]);
        let (variables, goals, branches, size) = Default::default();
        Self { terms, index, survey, rewriter, variables, relations, goals, branches, size }
    }

    pub fn number(&mut self, name: &oxrdf::Variable) -> Variable {
        Variable(self.variables.insert_full(name.clone()).0 as u32)
    }

    /// A variable that no query can spell.
    pub fn fresh(&mut self) -> Variable {
        self.number(&oxrdf::Variable::new_unchecked(format!("_:fresh {}", self.variables.len())))
    }

    /// Whether the optimiser would be quick on what has been translated.
    pub fn suits_optimiser(&self) -> bool {
        self.size * self.variables.len().max(self.survey.mentions.len()) <= MAX_OPTIMISED
    }

    /// Counts more operators.
    pub fn grow(&mut self, operators: usize) -> Result<()> {
        self.size = self.size.saturating_add(operators);
        if self.size > MAX_SIZE {
            return Err(too_large(&format!("{MAX_SIZE} operators, once it is rewritten")));
        }
        Ok(())
    }
}
