//! The tokens of a filter, checked and spelt out in full for the SPARQL parser.
//!
//! That parser recurses and backtracks without bound, so the limits are enforced here, before it.

use oxrdf::Literal;
use oxrdf::vocab::xsd;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::TermKind;

use super::functions;
use super::operand::operand;
use crate::lexer::{Kind, Token};
use crate::reader::Reader;
use crate::text::Span;

pub const MAX_NESTING: usize = 16;
const MAX_OPERATORS: usize = 64;
/// The most tokens, counted as often as the parser reads them or the evaluator copies them.
pub const MAX_SIZE: usize = 20_000;

const OPERATORS: [&str; 13] =
    ["&&", "||", "=", "!=", "<", "<=", ">", ">=", "!", "+", "-", "*", "/"];
/// The parser tries these twice, with all that they hold.
const BACKTRACKING: [&str; 4] = ["!", "REGEX", "REPLACE", "SUBSTR"];

/// A token, or the several tokens of a literal.
pub struct Piece<'a> {
    pub token: Token<'a>,
    /// The piece with no prefix or base left to resolve.
    pub sparql: String,
    /// The canonical form, if it is a literal with another one.
    pub canonical: Option<String>,
    /// The number of parentheses around it.
    pub depth: usize,
}

/// Reads what follows `FILTER` or `WITH`: an expression in parentheses, or a call.
pub fn read<'a>(reader: &mut Reader<'a>) -> Result<Vec<Piece<'a>>> {
    let mut pieces: Vec<Piece> = Vec::new();
    // How often the parser reads the content of each open parenthesis, and of the next one.
    let (mut weights, mut pending) = (Vec::new(), 1_usize);
    let (mut size, mut operators) = (0, 0);
    loop {
        let mut token = match pieces.last() {
            Some(last) if ends_operand(&last.token) => reader.lexer.next_operator()?,
            _ => reader.lexer.next()?,
        };
        let (sparql, canonical) = spell(reader, &token)?;
        if weights.is_empty() && !token.is("(") && !(pieces.is_empty() && is_name(&token)) {
            return Err(reader
                .unexpected(&token, "`(`")
                .remedy("put the expression in parentheses, as in FILTER(?age < 18)"));
        }
        token.span = reader.since(&token.span);
        let weight = weights.last().copied().unwrap_or(1);
        if token.is(")") {
            weights.pop();
        }
        let depth = weights.len();
        if token.is("(") {
            weights.push(pending.saturating_mul(weight));
        }
        if token.is_any(&BACKTRACKING) {
            pending = pending.saturating_mul(2);
        } else if !is_name(&token) {
            pending = 1;
        }
        size = weight.saturating_add(size);
        operators += usize::from(token.is_any(&OPERATORS));
        for (count, limit, what) in [
            (weights.len(), MAX_NESTING, "levels of nesting"),
            (operators, MAX_OPERATORS, "operators"),
            (size, MAX_SIZE, "tokens when expanded"),
        ] {
            if count > limit {
                return Err(past_limit(reader, &token.span, limit, what));
            }
        }
        let is_last = token.is(")") && depth == 0;
        pieces.push(Piece { token, sparql, canonical, depth });
        if is_last {
            return Ok(pieces);
        }
    }
}

pub fn past_limit(reader: &Reader, span: &Span, limit: usize, what: &str) -> Diagnostic {
    reader
        .text
        .refuse(span, format!("this filter is past the limit of {limit} {what}"))
        .remedy("split it into several filters or rules, and list alternatives with IN (…)")
}

fn is_name(token: &Token) -> bool {
    matches!(token.kind, Kind::Word(_) | Kind::Iri(_) | Kind::Prefixed(..))
}

fn ends_operand(token: &Token) -> bool {
    !matches!(token.kind, Kind::Symbol(_) | Kind::Word(_)) || token.is_any(&[")", "true", "false"])
}

/// The piece as it is written, and its canonical form if that differs.
fn spell(reader: &mut Reader, token: &Token) -> Result<(String, Option<String>)> {
    let Some(literal) = reader.literal(token)? else {
        return Ok((spell_other(reader, token)?, None));
    };
    let [written, canonical] = forms(reader, &literal, &reader.since(&token.span))?;
    let canonical = (canonical != written).then_some(canonical);
    Ok((written, canonical))
}

fn spell_other(reader: &mut Reader, token: &Token) -> Result<String> {
    let refuse = |(cause, remedy): (&str, &str)| {
        let message = format!("{} {cause}", reader.text.quote(&token.span));
        reader.text.refuse(&token.span, message).remedy(remedy)
    };
    match token.kind {
        Kind::Variable(name) => return Ok(format!("?{name}")),
        Kind::Word(word) => {
            return functions::objection(word).map(refuse).map_or(Ok(word.to_owned()), Err);
        }
        Kind::Symbol(symbol) if token.is_any(&OPERATORS) || token.is_any(&["(", ")", ","]) => {
            return Ok(symbol.to_owned());
        }
        Kind::Blank(_) | Kind::Symbol("[") => {
            return Err(refuse(("is a blank node, which has no value to test", "use a ?variable")));
        }
        _ => {}
    }
    if let Some(iri) = reader.iri(token)? {
        let is_call = reader.lexer.peek().is_ok_and(|next| next.is("("));
        if is_call && !functions::CASTS.contains(&iri.as_ref()) {
            return Err(refuse(functions::UNKNOWN));
        }
        // So that the dictionary has every IRI of the policy.
        reader.dictionary.iri(iri.as_str())?;
        return Ok(iri.to_string());
    }
    Err(reader
        .unexpected(token, "more of the expression")
        .remedy("close every parenthesis of the filter"))
}

/// A constant as it is written, and in canonical form. One that makes every comparison an error is refused.
fn forms(reader: &mut Reader, literal: &Literal, span: &Span) -> Result<[String; 2]> {
    let term = reader.dictionary.intern(literal.as_ref().into())?;
    let is_value = term.kind() == TermKind::Value;
    let datatype = literal.datatype();
    let is_ill_typed = !is_value && datatype != xsd::STRING && functions::CASTS.contains(&datatype);
    let forms = [term, reader.dictionary.value(term)]
        .map(|form| Some(operand(form, reader.dictionary)?.to_string()));
    let (cause, remedy) = match forms {
        [Some(written), Some(canonical)] if !is_ill_typed => return Ok([written, canonical]),
        _ if is_value => (
            "has too many digits for a filter",
            "keep to 20 digits before the point and 18 after it, or write a double such as 1e30",
        ),
        _ => ("is no value of its datatype", "correct it; a date is \"2020-01-31\"^^xsd:date"),
    };
    Err(reader.text.refuse(span, format!("{} {cause}", reader.text.quote(span))).remedy(remedy))
}
