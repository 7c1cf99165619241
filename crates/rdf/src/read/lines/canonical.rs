//! The fast path: lines whose terms are already spelled canonically.
//!
//! Nothing here refuses anything. Whatever it is unsure of goes to oxttl.

use memchr::{memchr, memchr_iter};
use oxilangtag::LanguageTag;
use oxiri::Iri;
use oxrdf::vocab::{rdf, xsd};

use crate::dictionary::spelling;
use crate::read::turtle_filter::string_end;

/// The subject, property, object and graph of a line, not yet validated. No graph is empty.
#[inline]
pub(crate) fn split(line: &[u8]) -> Option<[&[u8]; 4]> {
    let (subject, rest) = node(line)?;
    let (property, rest) = iri(skip_blanks(rest))?;
    let rest = skip_blanks(rest);
    let (object, rest) = if rest.first() == Some(&b'"') { literal(rest) } else { node(rest) }?;
    let (graph, rest) = match skip_blanks(rest) {
        rest @ [b'.', ..] => (&rest[..0], rest),
        rest => node(rest)?,
    };
    let rest = skip_blanks(rest).strip_prefix(b".")?;
    skip_blanks(rest).is_empty().then_some([subject, property, object, graph])
}

#[inline]
fn skip_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] = text {
        text = rest;
    }
    text
}

#[inline]
fn iri(text: &[u8]) -> Option<(&[u8], &[u8])> {
    (text.first() == Some(&b'<')).then_some(())?;
    Some(text.split_at(memchr(b'>', text)? + 1))
}

#[inline]
fn node(text: &[u8]) -> Option<(&[u8], &[u8])> {
    match text {
        [b'_', b':', first, rest @ ..] if first.is_ascii_alphanumeric() => {
            Some(text.split_at(3 + word_length(rest)))
        }
        _ => iri(text),
    }
}

fn word_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte)).count()
}

fn literal(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = 1 + string_end(&text[1..], b"\"")?;
    let suffix = match &text[end..] {
        [b'@', tag @ ..] => 1 + word_length(tag),
        [b'^', b'^', rest @ ..] => match iri(rest)? {
            ([_, datatype @ .., _], rest) if datatype == xsd::STRING.as_str().as_bytes() => {
                return Some((&text[..end], rest));
            }
            (datatype, _) => 2 + datatype.len(),
        },
        _ => 0,
    };
    Some(text.split_at(end + suffix))
}

/// A term from [`split`] as text, if it is valid and canonical.
pub(crate) fn validate(term: &[u8]) -> Option<&str> {
    let text = str::from_utf8(term).ok()?;
    let is_valid = match term.first()? {
        b'<' => is_iri(text),
        b'"' => is_literal(text),
        _ => true,
    };
    is_valid.then_some(text)
}

fn is_literal(text: &str) -> bool {
    let Some(end) = string_end(&text.as_bytes()[1..], b"\"") else { return false };
    let (lexical, suffix) = (&text[1..end], &text[end + 1..]);
    let is_suffix = if let Some(tag) = suffix.strip_prefix('@') {
        !tag.bytes().any(|byte| byte.is_ascii_uppercase()) && LanguageTag::parse(tag).is_ok()
    } else if let Some(datatype) = suffix.strip_prefix("^^") {
        is_iri(datatype) && &datatype[1..datatype.len() - 1] != rdf::LANG_STRING.as_str()
    } else {
        true
    };
    is_suffix && is_lexical_form(lexical)
}

fn is_lexical_form(lexical: &str) -> bool {
    // Without an early exit this loop is vectorised. U+FFFE and U+FFFF start with 0xEF.
    let is_suspect = |byte| (byte < 0x20) | (byte == 0x7f) | (byte == b'\\') | (byte == 0xef);
    if !lexical.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return true;
    }
    let mut chars = lexical.chars();
    while let Some(c) = chars.next() {
        let is_canonical = match c {
            '\\' => matches!(chars.next(), Some('"' | '\\' | 'n' | 'r' | 't' | 'b' | 'f')),
            c => !spelling::is_escaped_in_literal(c),
        };
        if !is_canonical {
            return false;
        }
    }
    true
}

fn is_iri(bracketed: &str) -> bool {
    let iri = &bracketed[1..bracketed.len() - 1];
    is_plain_url(iri.as_bytes()) || Iri::parse(iri).is_ok()
}

/// The commonest IRIs, at a tenth of the cost of oxiri.
fn is_plain_url(iri: &[u8]) -> bool {
    let Some(rest) = iri.strip_prefix(b"http://").or_else(|| iri.strip_prefix(b"https://")) else {
        return false;
    };
    let is_in_host = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-');
    let path = &rest[rest.iter().take_while(is_in_host).count()..];
    let is_in_path = |byte: u8| matches!(byte, b'#' | b'&'..=b';' | b'=' | b'?'..=b'Z' | b'_' | b'a'..=b'z' | b'~');
    path.starts_with(b"/")
        && path.iter().fold(true, |all, byte| all & is_in_path(*byte))
        && memchr_iter(b'#', path).nth(1).is_none()
}
