//! A `FILTER` as tests on one variable or on a pair.
//!
//! Splitting at `&&` keeps errors closed. `a && b` is true or an error just when neither side is
//! false, which is what a body asks; it is true just when both are, which is what a head asks.

use oxrdf::Variable;
use spargebra::algebra::Expression;
use tacita_diagnostic::Result;

use super::evaluate::{Filter, Operands};
use super::expression;
use super::lower::lower;
use super::pieces::{self, Piece};
use crate::builder::Side;
use crate::lexer::Kind;
use crate::reader::{Reader, Written};
use crate::text::Span;

/// A filter whose variables are still to be looked up in its rule.
pub struct Test<'a> {
    pub filter: Filter,
    /// The names of its variables. A single one is there twice.
    pub operands: [Written<&'a str>; 2],
    pub span: Span,
}

/// Reads what follows `FILTER`.
pub fn parse<'a>(reader: &mut Reader<'a>, side: Side) -> Result<Vec<Test<'a>>> {
    let pieces = pieces::read(reader)?;
    // A syntax error is best reported on the whole, which also shows that no part is empty.
    expression::parse(reader, &pieces)?;
    conjuncts(&pieces).into_iter().map(|part| test(reader, part, side)).collect()
}

/// Splits at the outermost `&&` for as long as a part has several variables.
fn conjuncts<'p, 'a>(pieces: &'p [Piece<'a>]) -> Vec<&'p [Piece<'a>]> {
    let pieces = unwrapped(pieces);
    let depth = pieces.first().map(|first| first.depth);
    let is_outermost = |piece: &Piece, symbol| Some(piece.depth) == depth && piece.token.is(symbol);
    let has = |symbol| pieces.iter().any(|piece| is_outermost(piece, symbol));
    if variables(pieces).len() < 2 || has("||") || !has("&&") {
        return vec![pieces];
    }
    pieces.split(|piece| is_outermost(piece, "&&")).flat_map(conjuncts).collect()
}

fn unwrapped<'p, 'a>(mut pieces: &'p [Piece<'a>]) -> &'p [Piece<'a>] {
    while let [first, inner @ .., _] = pieces
        && first.token.is("(")
        && inner.iter().all(|piece| piece.depth > first.depth)
    {
        pieces = inner;
    }
    pieces
}

/// The first three different variables, which is one more than a test may have.
fn variables<'a>(pieces: &[Piece<'a>]) -> Vec<Written<&'a str>> {
    let mut found: Vec<Written<&str>> = Vec::new();
    for piece in pieces {
        if let Kind::Variable(name) = piece.token.kind
            && found.len() < 3
            && found.iter().all(|known| known.value != name)
        {
            found.push(Written { value: name, span: piece.token.span.clone() });
        }
    }
    found
}

fn test<'a>(reader: &Reader, pieces: &[Piece<'a>], side: Side) -> Result<Test<'a>> {
    let span = expression::span(pieces);
    let parsed = expression::parse(reader, pieces)?;
    let variable = |name: &Written<&str>| Variable::new_unchecked(name.value);
    let (variables, operands) = match (&variables(pieces)[..], equality(&parsed)) {
        ([only], _) => (Operands::One(variable(only)), [only.clone(), only.clone()]),
        ([left, right], Some(is_equality)) => (
            Operands::Two { variables: [left, right].map(variable), is_equality },
            [left.clone(), right.clone()],
        ),
        ([], _) => {
            return Err(reader
                .text
                .refuse(&span, "this test has no variable, so its outcome never changes")
                .remedy("test a ?variable, or remove it"));
        }
        _ => {
            return Err(reader
                .text
                .refuse(&span, "a filter tests one variable, or compares two with = or !=")
                .remedy("join separate tests with &&; for ||, write several rules or use UNION"));
        }
    };
    let (expression, evaluator) = lower(reader, &parsed, &span)?;
    let text = reader.text.as_str()[span.clone()].to_owned();
    Ok(Test { filter: Filter { text, side, variables, expression, evaluator }, operands, span })
}

/// True for `?x = ?y`, false for `?x != ?y`, and `None` for anything else.
fn equality(expression: &Expression) -> Option<bool> {
    match expression {
        Expression::Not(inner) => equality(inner).map(|is_equality| !is_equality),
        Expression::Equal(left, right) => {
            matches!((&**left, &**right), (Expression::Variable(_), Expression::Variable(_)))
                .then_some(true)
        }
        _ => None,
    }
}
