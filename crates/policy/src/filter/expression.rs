//! The pieces of a filter as a SPARQL expression that can be evaluated.

use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::{Query, SparqlParser};
use tacita_diagnostic::Result;

use super::pieces::{MAX_SIZE, Piece, past_limit};
use super::regexes::Regexes;
use crate::reader::Reader;
use crate::text::Span;

pub fn span(pieces: &[Piece]) -> Span {
    let ends = pieces.first().zip(pieces.last());
    ends.map_or(0..0, |(first, last)| first.token.span.start..last.token.span.end)
}

pub fn parse(reader: &Reader, pieces: &[Piece]) -> Result<Expression> {
    // With a piece on each line, the line of an error names its piece.
    let lines: Vec<&str> = pieces.iter().map(|piece| piece.sparql.as_str()).collect();
    let query = format!("ASK {{ FILTER(\n{}\n) }}", lines.join("\n"));
    let line = match SparqlParser::new().parse_query(&query) {
        Ok(Query::Ask { pattern, .. }) => match filter_of(pattern) {
            Some(expression) => return Ok(expression),
            None => None,
        },
        Ok(_) => None,
        Err(error) => line_of(&error.to_string()),
    };
    let culprit = line.and_then(|line| pieces.get(line.checked_sub(2)?));
    let span = culprit.map_or_else(|| span(pieces), |piece| piece.token.span.clone());
    Err(reader
        .text
        .refuse(&span, format!("the expression is malformed at {}", reader.text.quote(&span)))
        .remedy("look for a missing operand or operator, or a wrong number of arguments"))
}

fn filter_of(pattern: GraphPattern) -> Option<Expression> {
    match pattern {
        GraphPattern::Project { inner, .. } => filter_of(*inner),
        GraphPattern::Filter { expr, .. } => Some(expr),
        _ => None,
    }
}

/// The parser gives its position only in words: `error at LINE:COLUMN: …`.
fn line_of(message: &str) -> Option<usize> {
    message.strip_prefix("error at ")?.split(':').next()?.parse().ok()
}

/// The expression in the evaluator's terms, and the evaluator that has its regular expressions.
pub fn prepare(
    reader: &Reader,
    mut expression: Expression,
    span: &Span,
) -> Result<(sparopt::algebra::Expression, QueryEvaluator)> {
    if expanded_size(&mut expression) > MAX_SIZE {
        return Err(past_limit(reader, span, MAX_SIZE, "tokens when expanded"));
    }
    let mut regexes = Regexes::default();
    prepare_calls(&mut expression, &mut regexes)
        .map_err(|(cause, remedy)| reader.text.refuse(span, cause).remedy(remedy))?;
    let converted = convert(expression).ok_or_else(|| {
        reader.text.refuse(span, "this filter cannot be evaluated").remedy("simplify it")
    })?;
    Ok((converted, regexes.into_evaluator()))
}

/// The library converts only whole patterns, so the expression travels in a `BIND`.
fn convert(expression: Expression) -> Option<sparopt::algebra::Expression> {
    let variable = oxrdf::Variable::new_unchecked("result");
    match (&GraphPattern::Extend { inner: Box::default(), variable, expression }).into() {
        sparopt::algebra::GraphPattern::Extend { expression, .. } => Some(expression),
        _ => None,
    }
}

/// The evaluator copies the left side of `IN` for each item on the right.
fn expanded_size(expression: &mut Expression) -> usize {
    let copies = if let Expression::In(_, items) = expression { items.len().max(1) } else { 1 };
    let mut sizes = children(expression).into_iter().map(expanded_size);
    let first = sizes.next().unwrap_or(0).saturating_mul(copies);
    sizes.fold(first, usize::saturating_add).saturating_add(1)
}

/// Fails with a cause and a remedy.
fn prepare_calls(
    expression: &mut Expression,
    regexes: &mut Regexes,
) -> std::result::Result<(), (String, &'static str)> {
    if let Expression::FunctionCall(function, args) = expression {
        if let Function::Custom(datatype) = function
            && args.len() != 1
        {
            return Err((format!("a cast to {datatype} takes one argument"), "write xsd:date(?x)"));
        }
        regexes.compile(function, args).map_err(|cause| {
            let remedy =
                "the flags are s, m, i, x and q; there is no look-around or back-reference";
            (format!("invalid regular expression: {cause}"), remedy)
        })?;
    }
    children(expression).into_iter().try_for_each(|child| prepare_calls(child, regexes))
}

fn children(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => Vec::new(),
        E::UnaryPlus(only) | E::UnaryMinus(only) | E::Not(only) => vec![only],
        E::Or(left, right)
        | E::And(left, right)
        | E::Equal(left, right)
        | E::SameTerm(left, right)
        | E::Greater(left, right)
        | E::GreaterOrEqual(left, right)
        | E::Less(left, right)
        | E::LessOrEqual(left, right)
        | E::Add(left, right)
        | E::Subtract(left, right)
        | E::Multiply(left, right)
        | E::Divide(left, right) => vec![left, right],
        E::If(condition, then, otherwise) => vec![condition, then, otherwise],
        E::In(left, items) => std::iter::once(&mut **left).chain(items).collect(),
        E::Coalesce(args) | E::FunctionCall(_, args) => args.iter_mut().collect(),
    }
}
