//! The `.policy` form: prefixes, and rules made of `HIDE`, `WHEN`, `UNLESS` and `REPLACE`.

use std::sync::Arc;

use oxiri::Iri;
use oxrdf::NamedNode;
use tacita_diagnostic::{Diagnostic, Result, Source};
use tacita_rdf::{Dictionary, Prefixes};

use crate::assembly::{Blocks, Rules};
use crate::builder::{PatternBuilder, Side};
use crate::expand::{MAX_ALTERNATIVES, too_many_alternatives};
use crate::filter::Filters;
use crate::lexer::{Kind, Token};
use crate::policy::Policy;
use crate::reader::Reader;
use crate::scope::Scope;
use crate::text::Text;
use crate::unsupported::unexpected;
use crate::{block, replacement};

const SHAPE: &str = "a rule is RULE name HIDE { … }, then optionally WHEN { … }, UNLESS { … } and REPLACE, in that order";
const PREFIX_SHAPE: &str = "write PREFIX name: <http://example.org/>, with no dot after it";

/// Whether a policy in this form can start so.
pub fn could_start(content: &str) -> bool {
    ["#", "PREFIX", "BASE", "RULE"].iter().any(|start| {
        content.get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
    })
}

pub fn parse(source: &Arc<Source>, dictionary: &mut Dictionary) -> Result<Policy> {
    let text = Text::whole(source);
    let mut prefixes = Prefixes::default();
    let mut reader = Reader::new(&text, &mut prefixes, dictionary, |prefix| {
        format!("add PREFIX {prefix}: <…> above the rule")
    });
    let (mut rules, mut filters) = (Rules::default(), Filters::default());
    loop {
        let token = reader.lexer.next()?;
        if token.is("RULE") {
            rule(&mut reader, token.span.start, &mut rules, &mut filters)?;
        } else if token.is("PREFIX") {
            prefix(&mut reader)?;
        } else if token.is("BASE") {
            let base = namespace(&mut reader, "write BASE <http://example.org/>")?;
            reader.base = Some(Iri::parse_unchecked(base.into_string()));
        } else if token.kind == Kind::End {
            return Ok(Policy { rules: rules.rules, spans: rules.spans, prefixes, filters });
        } else {
            return Err(stray(&reader, &token));
        }
    }
}

fn prefix(reader: &mut Reader) -> Result<()> {
    let token = reader.lexer.next()?;
    match token.kind {
        Kind::Prefixed(name, local) if local.is_empty() => {
            let namespace = namespace(reader, PREFIX_SHAPE)?;
            reader.prefixes.insert(name, namespace.as_str());
            Ok(())
        }
        _ => Err(reader.unexpected(&token, "a prefix and its colon").remedy(PREFIX_SHAPE)),
    }
}

fn namespace(reader: &mut Reader, remedy: &str) -> Result<NamedNode> {
    let token = reader.lexer.next()?;
    let iri = if matches!(token.kind, Kind::Iri(_)) { reader.iri(&token)? } else { None };
    iri.ok_or_else(|| reader.unexpected(&token, "an IRI in <brackets>").remedy(remedy))
}

/// Reads a rule whose keyword is at the offset `start`.
fn rule(reader: &mut Reader, start: usize, rules: &mut Rules, filters: &mut Filters) -> Result<()> {
    let token = reader.lexer.next_name()?;
    let name = match &token.kind {
        Kind::Word(name) if !reader.lexer.peek()?.is("{") || !token.is("HIDE") => name.to_string(),
        Kind::String(name) => name.clone(),
        _ => return Err(reader.unexpected(&token, "the name of the rule").remedy(SHAPE)),
    };
    reader.expect("HIDE", &format!("{SHAPE}; put a name with spaces in \"quotes\""))?;
    let mut scope = Scope::default();
    let body = block::parse(reader, &mut scope, Side::Body)?;
    if let Some(union) = Some(reader.lexer.peek()?).filter(|token| token.is("UNION")) {
        return Err(reader
            .text
            .refuse(&union.span, "UNION is not supported in HIDE")
            .remedy("write one rule for each alternative, or :p|:q for several properties"));
    }
    let conditions = union(reader, &mut scope, filters, Side::Condition)?;
    let mut bodies = body.finish(reader, &scope, filters)?;
    if bodies.len() * conditions.len() > MAX_ALTERNATIVES {
        return Err(too_many_alternatives(reader, &token.span));
    }
    let heads = union(reader, &mut scope, filters, Side::Head)?;
    let replacement = replacement::parse(reader, &scope.variables, &mut bodies, filters)?;
    let places = [start..reader.lexer.offset(), token.span].map(|span| reader.text.place(&span));
    rules.push(name, places, scope.variables, Blocks { bodies, conditions, heads, replacement })
}

/// Reads `WHEN` or `UNLESS` with all its sides, if it comes next.
fn union(
    reader: &mut Reader,
    scope: &mut Scope,
    filters: &mut Filters,
    side: Side,
) -> Result<Vec<PatternBuilder>> {
    let mut all = Vec::new();
    while reader.eat(if all.is_empty() { side.keyword() } else { "UNION" })? {
        let start = reader.lexer.peek()?.span;
        all.extend(block::parse(reader, scope, side)?.finish(reader, scope, filters)?);
        if side == Side::Condition && all.len() > MAX_ALTERNATIVES {
            return Err(too_many_alternatives(reader, &reader.since(&start)));
        }
    }
    Ok(all)
}

/// The error for a token between rules.
fn stray(reader: &Reader, token: &Token) -> Diagnostic {
    let remedy = match token.kind {
        Kind::Language("prefix" | "base") | Kind::Symbol(".") => {
            "PREFIX and BASE are written as in SPARQL, with no @ and no dot; no dot ends a rule"
        }
        _ if token.is("FILTER") => "move the FILTER inside the braces of its block",
        _ if token.is("VALUES") => "move VALUES inside the braces of its block",
        _ if token.is("WHEN") => {
            "a rule has one WHEN, right after HIDE; put all its patterns there, or join sides with UNION"
        }
        _ if token.is("UNLESS") => {
            "a rule has one UNLESS, before REPLACE; join alternatives with UNION, or write a rule for each demand"
        }
        _ => SHAPE,
    };
    unexpected(reader, token, "RULE, PREFIX or BASE", remedy)
}
