//! `FILTER` expressions: reading them, and testing terms with them.

mod expression;
mod functions;
mod lower;
mod pieces;
mod regexes;
mod split;

use std::fmt;
use std::sync::Arc;

use oxrdf::vocab::xsd;
use spareval::{ExpressionTerm, QueryEvaluator};
use tacita_logic::{FilterId, Term, TermKind};
use tacita_rdf::Dictionary;

use crate::builder::Side;

pub use split::{Test, parse};

/// The filters of a policy, by number. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Filters(Vec<Arc<Filter>>);

impl Filters {
    /// Whether the terms pass a filter. One over a single variable takes its term twice.
    ///
    /// An error counts against publishing: as true in a body, and as false in a head.
    pub fn passes(&self, id: FilterId, left: Term, right: Term, dictionary: &Dictionary) -> bool {
        let filter = &self.0[id.0 as usize];
        filter.evaluate(left, right, dictionary).unwrap_or(filter.side == Side::Body)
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
    text: String,
    side: Side,
    variables: Operands,
    expression: sparopt::algebra::Expression,
    evaluator: QueryEvaluator,
}

enum Operands {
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

/// The canonical form of a term, unless the evaluator would mistake it.
///
/// The evaluator takes a number that is too long for it as no number, so that `isNumeric` would be
/// false and not an error. And it takes `"300"^^xsd:byte`, which is ill-typed, as 300.
fn operand(term: Term, dictionary: &Dictionary) -> Option<oxrdf::Term> {
    use ExpressionTerm::{LangStringLiteral, OtherTypedLiteral, StringLiteral};
    let canonical = dictionary.term(dictionary.value(term));
    let is_faithful = match term.kind() {
        TermKind::Helper => false,
        TermKind::Iri | TermKind::Blank => true,
        TermKind::Text => matches!(
            canonical.clone().into(),
            StringLiteral(_) | LangStringLiteral { .. } | OtherTypedLiteral { .. }
        ),
        TermKind::Value => !matches!(
            canonical.clone().into(),
            OtherTypedLiteral { datatype, .. } if datatype == xsd::INTEGER || datatype == xsd::DECIMAL
        ),
    };
    is_faithful.then_some(canonical)
}
