//! Filters that have been read, and how they test terms.

use std::fmt;
use std::sync::Arc;

use spareval::QueryEvaluator;
use tacita_logic::{FilterId, Term};
use tacita_rdf::Dictionary;

use super::operand::operand;
use crate::builder::Side;

/// The filters of a policy, by number. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Filters(Vec<Arc<Filter>>);

impl Filters {
    /// Whether the terms pass a filter. One over a single variable takes its term twice.
    ///
    /// An error counts against publishing: as true in a body, and as false in a head.
    pub fn passes(&self, id: FilterId, left: Term, right: Term, dictionary: &Dictionary) -> bool {
        let filter = &self.0[id.0 as usize];
        filter.evaluate(left, right, dictionary).unwrap_or(match filter.side {
            Side::Body => true,
            Side::Head => false,
        })
    }

    /// The expression as it is written, without the keyword and the parentheses around it.
    pub fn text(&self, id: FilterId) -> &str {
        &self.0[id.0 as usize].text
    }

    pub(crate) fn push(&mut self, filter: Filter) -> FilterId {
        self.0.push(Arc::new(filter));
        FilterId(self.0.len() as u32 - 1)
    }
}

/// One expression, ready to evaluate.
pub struct Filter {
    pub(super) text: String,
    pub(super) side: Side,
    pub(super) variables: Operands,
    pub(super) expression: sparopt::algebra::Expression,
    pub(super) evaluator: QueryEvaluator,
}

pub(super) enum Operands {
    One(oxrdf::Variable),
    /// The expression is `=` or `!=` between the two.
    Two {
        variables: [oxrdf::Variable; 2],
        is_equality: bool,
    },
}

impl Filter {
    /// Whether it is `!=` between two variables.
    pub fn is_inequality(&self) -> bool {
        matches!(self.variables, Operands::Two { is_equality: false, .. })
    }

    /// The truth value, or `None` for an error.
    fn evaluate(&self, left: Term, right: Term, dictionary: &Dictionary) -> Option<bool> {
        let (first, second) = match &self.variables {
            Operands::One(variable) => (variable, None),
            Operands::Two { is_equality, .. } if !left.is_literal() || !right.is_literal() => {
                return Some((left == right) == *is_equality);
            }
            Operands::Two { variables: [first, second], .. } => {
                (first, Some((second, operand(right, dictionary)?)))
            }
        };
        let bindings = std::iter::once((first, operand(left, dictionary)?)).chain(second);
        self.evaluator.evaluate_effective_boolean_value_expression(&self.expression, bindings)
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FILTER({})", self.text)
    }
}
