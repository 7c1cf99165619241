//! Functions that are put into a query to keep the evaluator within bounds.

use std::mem::{replace, take};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use oxrdf::{Literal, NamedNode, Term, Variable};
use spareval::{ExpressionTerm, QueryEvaluator};
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function};
use spargebra::algebra::{GraphPattern, OrderExpression};

use super::meter::stop;
use crate::answers::plain_text;
use crate::limits::{Failure, Limits, too_large};
use crate::parse::tree::sort_key;

/// The length of the longest string that one call may make.
const MAX_STRING_BYTES: usize = 64 << 20;
/// The length of the longest replacement that is not a constant.
const MAX_REPLACEMENT_BYTES: usize = 1 << 10;

/// Gives its first argument, or stops the query if its length in bytes exceeds the second.
const AT_MOST: &str = "\0at most";
/// Gives its first argument, and counts its bytes plus the second against the limit on memory.
const KEPT: &str = "\0kept";
/// Gives the rank of a term's type. Any two terms that `<` can compare have the same rank.
const TYPE_RANK: &str = "\0type rank";

/// An evaluator that knows these functions.
pub fn evaluator(limits: &Limits) -> QueryEvaluator {
    let (kept, most) = (AtomicUsize::new(0), limits.memory_bytes);
    let sized = |args: &[Term]| {
        let [term, number] = args else { return None };
        Some((term.clone(), plain_text(term).len(), plain_text(number).parse::<usize>().ok()?))
    };
    QueryEvaluator::new()
        .with_custom_function(NamedNode::new_unchecked(AT_MOST), move |args| {
            let (term, bytes, most) = sized(args)?;
            if bytes > most {
                stop(too_large(&format!("{} MiB for a computed string", MAX_STRING_BYTES >> 20)));
            }
            Some(term)
        })
        .with_custom_function(NamedNode::new_unchecked(KEPT), move |args| {
            let (term, bytes, more) = sized(args)?;
            if kept.fetch_add(bytes + more, Relaxed) > most {
                stop(Failure::Memory);
            }
            Some(term)
        })
        .with_custom_function(NamedNode::new_unchecked(TYPE_RANK), |args| {
            Some(type_rank(args.first()?).into())
        })
}

/// Bounds the strings that can grow faster than the query does.
pub fn guard_expression(expression: &mut Expression) {
    match expression {
        Expression::FunctionCall(Function::Concat, args) => {
            let share = MAX_STRING_BYTES / args.len().max(1);
            args.iter_mut().for_each(|arg| wrap(arg, AT_MOST, share));
        }
        Expression::FunctionCall(Function::Replace, args) => {
            let [text, _, replacement, ..] = &mut args[..] else { return };
            let longest = match replacement {
                Expression::Literal(constant) => constant.value().len(),
                _ => MAX_REPLACEMENT_BYTES,
            };
            wrap(text, AT_MOST, MAX_STRING_BYTES / (longest + 1));
            wrap(replacement, AT_MOST, longest);
        }
        _ => {}
    }
}

/// Counts what aggregates keep, and makes the order of `ORDER BY` total.
pub fn guard_pattern(pattern: &mut GraphPattern, stem: impl Fn() -> Variable) {
    match pattern {
        GraphPattern::Group { aggregates, .. } => {
            for (_, aggregate) in aggregates {
                let AggregateExpression::FunctionCall { name, expr, distinct } = aggregate else {
                    continue;
                };
                if let AggregateFunction::GroupConcat { separator } = name {
                    wrap(expr, KEPT, separator.as_ref().map_or(1, String::len));
                } else if *distinct {
                    wrap(expr, KEPT, size_of::<ExpressionTerm>());
                }
            }
        }
        // The evaluator compares a number with a string by their texts, which is not transitive.
        // So each key is sorted by the rank of its type first.
        GraphPattern::OrderBy { inner, expression: keys } => {
            for (position, mut key) in take(keys).into_iter().enumerate() {
                let variable = Variable::new_unchecked(format!("{} {position}", stem().as_str()));
                let expression = replace(sort_key(&mut key), variable.clone().into());
                let mut first: OrderExpression = key.clone();
                *sort_key(&mut first) = call(TYPE_RANK, vec![variable.clone().into()]);
                **inner = GraphPattern::Extend { inner: take(inner), variable, expression };
                keys.extend([first, key]);
            }
        }
        _ => {}
    }
}

fn call(function: &str, args: Vec<Expression>) -> Expression {
    Expression::FunctionCall(Function::Custom(NamedNode::new_unchecked(function)), args)
}

fn wrap(expression: &mut Expression, function: &str, number: usize) {
    let number = Expression::from(Literal::from(number as u64));
    let inner = replace(expression, number.clone());
    *expression = call(function, vec![inner, number]);
}

fn type_rank(term: &Term) -> Literal {
    use ExpressionTerm as T;
    Literal::from(match ExpressionTerm::from(term.clone()) {
        T::BlankNode(_) => 0,
        T::NamedNode(_) => 1,
        T::FloatLiteral(number) if number.is_nan() => 2,
        T::DoubleLiteral(number) if number.is_nan() => 2,
        T::IntegerLiteral(_) | T::DecimalLiteral(_) | T::FloatLiteral(_) | T::DoubleLiteral(_) => 3,
        T::DateTimeLiteral(_) => 4,
        T::DateLiteral(_) => 5,
        T::TimeLiteral(_) => 6,
        T::DayTimeDurationLiteral(_) => 7,
        T::YearMonthDurationLiteral(_) => 8,
        T::DurationLiteral(_) => 9,
        _ => 10,
    })
}
