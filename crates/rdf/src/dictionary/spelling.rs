//! Terms to canonical N-Triples text, and back.

use std::borrow::Cow;
use std::fmt::Write;

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, NamedNode, Term, TermRef};

/// A lexical form, and the local name of an XSD datatype.
pub(super) type Typed<'a> = (String, &'a str);

/// The canonical N-Triples text of a term.
pub fn of(term: TermRef<'_>) -> String {
    let mut text = String::new();
    push(&mut text, term);
    text
}

/// Appends the canonical N-Triples text of a term.
pub(crate) fn push(text: &mut String, term: TermRef<'_>) {
    match term {
        TermRef::NamedNode(iri) => push_iri(text, iri.as_str()),
        TermRef::BlankNode(node) => text.extend(["_:", node.as_str()]),
        TermRef::Literal(literal) => {
            text.push('"');
            push_escaped(text, literal.value(), is_escaped_in_literal, short_escape);
            text.push('"');
            if let Some(tag) = literal.language() {
                text.push('@');
                text.extend(tag.chars().map(|c| c.to_ascii_lowercase()));
            } else if literal.datatype() != xsd::STRING {
                text.push_str("^^");
                push_iri(text, literal.datatype().as_str());
            }
        }
    }
}

/// Only an invalid IRI has anything to escape: what would end the IRI or the line.
fn push_iri(text: &mut String, iri: &str) {
    text.push('<');
    push_escaped(text, iri, |c| c.is_control() || matches!(c, '<' | '>' | '\\'), |_| None);
    text.push('>');
}

/// Whether canonical N-Triples escapes the character in a literal.
pub(crate) fn is_escaped_in_literal(c: char) -> bool {
    matches!(c, '\0'..='\x1f' | '"' | '\\' | '\x7f' | '\u{fffe}' | '\u{ffff}')
}

const SHORT_ESCAPES: [(char, char); 7] =
    [('"', '"'), ('\\', '\\'), ('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\x08', 'b'), ('\x0c', 'f')];

fn short_escape(c: char) -> Option<char> {
    SHORT_ESCAPES.iter().find(|(raw, _)| *raw == c).map(|(_, letter)| *letter)
}

fn push_escaped(
    text: &mut String,
    raw: &str,
    is_escaped: impl Fn(char) -> bool,
    short: impl Fn(char) -> Option<char>,
) {
    text.reserve(raw.len() + 1);
    let mut copied = 0;
    for (at, c) in raw.char_indices().filter(|(_, c)| is_escaped(*c)) {
        text.push_str(&raw[copied..at]);
        copied = at + c.len_utf8();
        match short(c) {
            Some(letter) => text.extend(['\\', letter]),
            // Writing to a string cannot fail.
            None => _ = write!(text, "\\u{:04X}", u32::from(c)),
        }
    }
    text.push_str(&raw[copied..]);
}

/// Undoes [`push_escaped`].
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut raw = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, escape)) = rest.split_once('\\') {
        raw.push_str(before);
        let short = SHORT_ESCAPES.iter().find(|(_, letter)| escape.starts_with(*letter));
        let long = || char::from_u32(u32::from_str_radix(escape.get(1..5)?, 16).ok()?);
        raw.extend(short.map(|(c, _)| *c).or_else(long));
        rest = escape.get(if short.is_some() { 1 } else { 5 }..).unwrap_or_default();
    }
    raw.push_str(rest);
    raw.into()
}

/// The escaped lexical form of a literal, and what follows its closing quote.
pub(crate) fn split_literal(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_prefix('"')?;
    // An invalid datatype IRI may hold a quote, but never a bracket.
    let end = if inner.ends_with('>') { inner.rfind('<')? } else { inner.len() };
    let quote = inner[..end].rfind('"')?;
    Some((&inner[..quote], &inner[quote + 1..]))
}

/// The lexical form of a literal.
pub(super) fn lexical(text: &str) -> Option<Cow<'_, str>> {
    Some(unescape(split_literal(text)?.0))
}

/// The escaped lexical form and the datatype IRI of a typed literal.
pub(crate) fn split_typed(text: &str) -> Option<(&str, &str)> {
    let (lexical, suffix) = split_literal(text)?;
    Some((lexical, suffix.strip_prefix("^^<")?.strip_suffix('>')?))
}

/// The inverse of [`of`].
pub(crate) fn to_term(text: &str) -> Term {
    if let Some((lexical, datatype)) = split_typed(text) {
        let datatype = NamedNode::new_unchecked(unescape(datatype));
        Literal::new_typed_literal(unescape(lexical), datatype).into()
    } else if let Some((lexical, suffix)) = split_literal(text) {
        match suffix.strip_prefix('@') {
            Some(tag) => Literal::new_language_tagged_literal_unchecked(unescape(lexical), tag),
            None => Literal::new_simple_literal(unescape(lexical)),
        }
        .into()
    } else if let Some(label) = text.strip_prefix("_:") {
        BlankNode::new_unchecked(label).into()
    } else {
        NamedNode::new_unchecked(unescape(text.trim_matches(['<', '>']))).into()
    }
}
