//! The pieces of a filter as a SPARQL expression.

use spargebra::algebra::{Expression, GraphPattern};
use spargebra::{Query, SparqlParser};
use tacita_diagnostic::Result;

use super::pieces::Piece;
use crate::reader::Reader;
use crate::text::Span;

pub fn span(pieces: &[Piece]) -> Span {
    let ends = pieces.first().zip(pieces.last());
    ends.map_or(0..0, |(first, last)| first.token.span.start..last.token.span.end)
}

/// The expression, with its constants as they are written or in canonical form.
pub fn parse(reader: &Reader, pieces: &[Piece], is_canonical: bool) -> Result<Expression> {
    let query = query(pieces, is_canonical);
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

/// A query with a piece on each line from the second, so that an error's line names its piece.
fn query(pieces: &[Piece], is_canonical: bool) -> String {
    // The parser puts an error as far ahead as it looked for its longest keyword.
    let line_end = " ".repeat("ENCODE_FOR_URI".len()) + "\n";
    let mut query = "ASK { FILTER(".to_owned();
    for Piece { token, sparql, canonical, .. } in pieces {
        let sparql = canonical.as_ref().filter(|_| is_canonical).unwrap_or(sparql);
        // It also allows no space between some functions and their arguments.
        let is_call = token.is("(") && query.ends_with(char::is_alphabetic);
        query.extend(if is_call { [&**sparql, &line_end] } else { [&*line_end, sparql] });
    }
    query + &line_end + ") }"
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
