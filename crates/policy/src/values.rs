//! `VALUES`: a list of terms, or of rows of them.

use tacita_diagnostic::Result;
use tacita_logic::Term;

use crate::lexer::Kind;
use crate::reader::{Reader, Written};
use crate::unsupported::unexpected;

const MAX_COLUMNS: usize = 8;
const MAX_TERMS: usize = 100_000;
const SHAPE: &str = "write VALUES ?x { :a :b }, or VALUES (?x ?y) { (:a 1) (:b 2) }";

/// The names of the variables, and the terms row after row.
pub type WrittenList<'a> = (Vec<Written<&'a str>>, Vec<Written<Term>>);

/// Reads what follows `VALUES`.
pub fn parse<'a>(reader: &mut Reader<'a>) -> Result<WrittenList<'a>> {
    let has_rows = reader.eat("(")?;
    let mut names = vec![variable(reader)?];
    while has_rows && !reader.eat(")")? {
        names.push(variable(reader)?);
        check(reader, &names, MAX_COLUMNS, "variables")?;
    }
    let (open, mut terms) = (reader.expect("{", SHAPE)?, Vec::new());
    while !reader.eat("}")? {
        has_rows.then(|| reader.expect("(", SHAPE)).transpose()?;
        for _ in &names {
            terms.push(term(reader)?);
            check(reader, &terms, MAX_TERMS, "terms")?;
        }
        has_rows
            .then(|| reader.expect(")", "give each row one term for each variable"))
            .transpose()?;
    }
    if terms.is_empty() {
        return Err(reader
            .text
            .refuse(&reader.since(&open), "this list is empty, so its block never matches")
            .remedy(SHAPE));
    }
    Ok((names, terms))
}

fn variable<'a>(reader: &mut Reader<'a>) -> Result<Written<&'a str>> {
    let token = reader.lexer.next()?;
    match token.kind {
        Kind::Variable(name) => Ok(Written { value: name, span: token.span }),
        _ => Err(reader.unexpected(&token, "a ?variable").remedy(SHAPE)),
    }
}

fn term(reader: &mut Reader) -> Result<Written<Term>> {
    let token = reader.lexer.next()?;
    let Some(term) = reader.constant(&token)? else {
        let remedy = "list :names, <IRIs> and literals, with no commas between them";
        return Err(unexpected(reader, &token, "a term", remedy));
    };
    Ok(Written { value: reader.dictionary.value(term), span: reader.since(&token.span) })
}

fn check<T>(reader: &Reader, items: &[Written<T>], limit: usize, what: &str) -> Result<()> {
    let Some(extra) = items.get(limit) else { return Ok(()) };
    Err(reader
        .text
        .refuse(&extra.span, format!("this list is past the limit of {limit} {what}"))
        .remedy("split it over several rules, or put it in the data and match it in WHEN"))
}
