//! The `.policy` form: prefixes, and rules made of `HIDE` and `UNLESS` blocks.

use std::sync::Arc;

use oxiri::Iri;
use oxrdf::NamedNode;
use tacita_diagnostic::{Diagnostic, Result, Source};
use tacita_rdf::{Dictionary, Prefixes};

use crate::block::{self, Scope};
use crate::builder::{Rules, Side};
use crate::lexer::{Kind, Token};
use crate::reader::Reader;
use crate::text::Text;
use crate::{Filters, Policy};

const SHAPE: &str = "a rule is RULE name HIDE { … }, with an optional UNLESS { … } UNION { … }";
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
    let body = block::parse(reader, &mut scope, filters, Side::Body)?;
    if let Some(union) = Some(reader.lexer.peek()?).filter(|token| token.is("UNION")) {
        return Err(reader
            .text
            .refuse(&union.span, "UNION is not supported in HIDE")
            .remedy("write one rule for each alternative"));
    }
    let mut heads = Vec::new();
    while reader.eat(if heads.is_empty() { "UNLESS" } else { "UNION" })? {
        heads.push(block::parse(reader, &mut scope, filters, Side::Head)?);
    }
    let places = [start..reader.lexer.offset(), token.span].map(|span| reader.text.place(&span));
    rules.push(name, places, scope.variables, body, heads)
}

/// The error for a token between rules.
fn stray(reader: &Reader, token: &Token) -> Diagnostic {
    let remedy = match token.kind {
        Kind::Language("prefix" | "base") | Kind::Symbol(".") => {
            "PREFIX and BASE are written as in SPARQL, with no @ and no dot; no dot ends a rule"
        }
        _ if token.is("FILTER") => "move the FILTER inside the braces of its block",
        _ if token.is("UNLESS") => {
            "a rule has one UNLESS; join alternatives with UNION, or write a rule for each demand"
        }
        _ => SHAPE,
    };
    block::unsupported(reader, token)
        .unwrap_or_else(|| reader.unexpected(token, "RULE, PREFIX or BASE").remedy(remedy))
}
