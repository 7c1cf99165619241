//! Expressions that have been read, and how they test and replace terms.

use std::fmt;
use std::sync::Arc;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};
use oxsdatatypes::DateTime;
use spareval::QueryEvaluator;
use tacita_diagnostic::Place;
use tacita_logic::{FilterId, Term};
use tacita_rdf::Dictionary;

use super::operand::operand;

/// The expressions of a policy, by number. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Filters {
    all: Vec<Arc<Filter>>,
    /// The value of `NOW()`. Without one, it is an error.
    pub now: Option<DateTime>,
}

/// One expression, ready to evaluate.
pub struct Filter {
    pub(super) text: String,
    pub(super) purpose: Purpose,
    /// With its constants as they are written and, if that differs, in canonical form.
    pub(super) forms: Vec<Lowered>,
    /// If it is `?x = ?y`, true; if `?x != ?y`, false.
    pub(super) equality: Option<bool>,
    /// If a replacement spells its result, the datatype for the text that its forms give. The
    /// evaluator would make an `xsd:integer` of an `xsd:int`.
    pub(super) datatype: Option<NamedNode>,
    /// Where it calls `NOW()`.
    pub(super) now: Option<Place>,
}

/// What an expression is for, which decides what an error means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It says what to hide.
    Match,
    /// It excuses a match.
    Excuse,
    /// It gives a new value.
    Replace,
}

/// An expression in the evaluator's terms.
pub(super) struct Lowered {
    pub expression: sparopt::algebra::Expression,
    /// It has the regular expressions.
    pub evaluator: QueryEvaluator,
    pub inputs: Vec<(oxrdf::Variable, Input)>,
}

/// What a variable of a lowered expression stands for. Numbers are positions among the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Operand(usize),
    /// The evaluator would give that of its own canonical form.
    Text(usize),
    /// The evaluator would take an `xsd:int` for an `xsd:integer`.
    Datatype(usize),
    Now,
}

impl Filters {
    /// Whether some terms, as they are spelled, pass a filter. A replacement accepts the terms whose
    /// value it changes.
    ///
    /// An error counts against publishing: as false in a head, and elsewhere as true.
    pub fn passes(&self, id: FilterId, terms: &[Term], dictionary: &Dictionary) -> bool {
        let filter = &self.all[id.0 as usize];
        if let (Some(is_equality), [left, right]) = (filter.equality, terms)
            && !(left.is_literal() && right.is_literal())
        {
            return (left == right) == is_equality;
        }
        let mut outcomes = filter.forms.iter().map(|form| {
            let bindings = self.bindings(form, terms, dictionary)?;
            form.evaluator.evaluate_effective_boolean_value_expression(&form.expression, bindings)
        });
        match filter.purpose {
            Purpose::Match => outcomes.any(|outcome| outcome != Some(false)),
            Purpose::Excuse => outcomes.all(|outcome| outcome == Some(true)),
            Purpose::Replace => self.replace(id, terms[0], dictionary).is_none_or(|new| {
                // The only blank node that an expression can give is its operand.
                !new.is_blank_node()
                    && dictionary.find_value(new.as_ref()) != Some(dictionary.value(terms[0]))
            }),
        }
    }

    /// What a replacement makes of a term as it is spelled, or `None` for an error.
    pub fn replace(
        &self,
        id: FilterId,
        term: Term,
        dictionary: &Dictionary,
    ) -> Option<oxrdf::Term> {
        let Filter { forms, datatype, .. } = &*self.all[id.0 as usize];
        let bindings = self.bindings(&forms[0], &[term], dictionary)?;
        match (forms[0].evaluator.evaluate_expression(&forms[0].expression, bindings)?, datatype) {
            (value, None) => Some(value),
            (oxrdf::Term::Literal(text), Some(datatype)) if text.datatype() == xsd::STRING => {
                Some(Literal::new_typed_literal(text.value(), datatype.clone()).into())
            }
            _ => None,
        }
    }

    /// The expression as it is written, without the keyword and the parentheses around it.
    pub fn text(&self, id: FilterId) -> &str {
        &self.all[id.0 as usize].text
    }

    /// The first place that calls `NOW()`.
    pub fn use_of_now(&self) -> Option<&Place> {
        self.all.iter().find_map(|filter| filter.now.as_ref())
    }

    pub(crate) fn push(&mut self, filter: Filter) -> FilterId {
        self.all.push(Arc::new(filter));
        FilterId(self.all.len() as u32 - 1)
    }

    /// `None` if the evaluator would mistake an operand. An input that has no value stays unbound.
    fn bindings<'a>(
        &self,
        form: &'a Lowered,
        terms: &[Term],
        dictionary: &Dictionary,
    ) -> Option<Vec<(&'a oxrdf::Variable, oxrdf::Term)>> {
        let mut bindings = Vec::with_capacity(form.inputs.len());
        for (variable, input) in &form.inputs {
            let operand = |at: usize| operand(terms[at], dictionary);
            let written = |at: usize| operand(at).map(|_| dictionary.term(terms[at]));
            let value = match *input {
                Input::Operand(at) => Some(operand(at)?),
                Input::Text(at) => match written(at)? {
                    oxrdf::Term::NamedNode(iri) => Some(Literal::from(iri.into_string()).into()),
                    oxrdf::Term::Literal(literal) => Some(Literal::from(literal.value()).into()),
                    _ => None,
                },
                Input::Datatype(at) => match written(at)? {
                    oxrdf::Term::Literal(literal) => Some(literal.datatype().into_owned().into()),
                    _ => None,
                },
                Input::Now => self.now.map(|now| Literal::from(now).into()),
            };
            bindings.extend(value.map(|value| (variable, value)));
        }
        Some(bindings)
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FILTER({})", self.text)
    }
}
