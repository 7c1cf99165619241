//! The rows of a patch, one at a time.

use memchr::memchr;
use oxrdf::vocab::xsd;
use oxrdf::{BlankNodeRef, NamedNodeRef};

use super::Update;
use crate::ReadOptions;
use crate::read::fault::{Fault, FaultKind, Verdict};
use crate::read::lines::block::parse_statement;
use crate::read::lines::canonical;
use crate::read::turtle_filter::string_end;

pub(super) enum Row<'a> {
    /// A comment, a header, a prefix or an empty line.
    Ignored,
    Begin,
    Commit,
    Abort,
    /// Whether it is an `A`, and what follows the code.
    Edit(bool, &'a [u8]),
    Unknown,
}

impl<'a> Row<'a> {
    pub fn of(line: &'a [u8]) -> Self {
        let line = line.trim_ascii_start();
        let (code, rest) =
            line.split_at(line.iter().take_while(|b| b.is_ascii_alphabetic()).count());
        let rest = rest.trim_ascii_start();
        let is_over = |text: &[u8]| matches!(text.trim_ascii_start(), [] | [b'#', ..]);
        let is_bare = || is_over(rest.strip_prefix(b".").unwrap_or(rest));
        match code {
            b"A" | b"D" => Self::Edit(code == b"A", rest),
            b"TX" | b"TB" if is_bare() => Self::Begin,
            b"TC" if is_bare() => Self::Commit,
            b"TA" if is_bare() => Self::Abort,
            b"H" | b"PA" | b"PD" if stands_alone(rest) => Self::Ignored,
            b"" if is_over(rest) => Self::Ignored,
            _ => Self::Unknown,
        }
    }
}

/// Whether no other row follows on the line of one that is ignored, where it would be lost.
fn stands_alone(rest: &[u8]) -> bool {
    let mut words = tokens(rest).map(<[u8]>::trim_ascii).filter(|token| !token.is_empty());
    words.by_ref().take(4).find(|token| *token == b".");
    words.next().is_none()
}

/// Adds the quad of a row to `update`. One with a fault is added too, if the options keep it.
pub(super) fn read_edit(
    update: &mut Update,
    is_added: bool,
    text: &[u8],
    line: u64,
    options: &ReadOptions,
) -> Result<(), Fault> {
    if let Some(terms) = canonical_terms(text) {
        update.push_canonical(is_added, terms, line);
        return Ok(());
    }
    let parsed = parse_statement(&as_n_quads(text)).map_err(|fault| match fault.kind {
        FaultKind::Unreadable if tokens(text).any(is_prefixed_name) => {
            Fault::new(fault.kind, "a name has a prefix, and a patch must write each IRI in full")
        }
        _ => fault,
    });
    let (Some(quad), fault) = parsed? else {
        return Err(Fault::new(FaultKind::Unreadable, "the row has no triple"));
    };
    if fault.as_ref().is_none_or(|fault| options.verdict(fault.kind) == Verdict::Keep) {
        update.push(is_added, quad.as_ref(), line);
    }
    fault.map_or(Ok(()), Err)
}

fn is_prefixed_name(token: &[u8]) -> bool {
    !matches!(token, [b'<' | b'"' | b'_', ..]) && token.contains(&b':')
}

fn canonical_terms(text: &[u8]) -> Option<[&str; 4]> {
    let [subject, property, object, graph] = canonical::split(text)?.map(|term| match term {
        [] => Some(""),
        term => canonical::validate(term),
    });
    Some([subject?, property?, object?, graph?])
}

/// Spells out Jena's `<_:label>`, numbers and booleans, and drops a comment.
fn as_n_quads(text: &[u8]) -> Vec<u8> {
    let mut line = Vec::with_capacity(text.len());
    for token in tokens(text) {
        let word = str::from_utf8(token).unwrap_or_default();
        let label = word.strip_prefix("<_:").and_then(|rest| rest.strip_suffix('>'));
        if let Some(node) = label.and_then(|label| BlankNodeRef::new(label).ok()) {
            line.extend(format!(" {node} ").bytes());
        } else if let Some(datatype) = datatype_of(word) {
            line.extend(format!("\"{word}\"^^{datatype}").bytes());
        } else {
            line.extend(token);
        }
    }
    line
}

/// Cuts a row, up to any comment, into IRIs, strings, words and single other bytes.
fn tokens(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = match text {
            [] | [b'#', ..] => return None,
            [b'<', b'<', ..] => 2,
            [b'<', ..] => memchr(b'>', text).map_or(text.len(), |end| end + 1),
            [b'"', rest @ ..] => string_end(rest, b"\"").map_or(text.len(), |end| end + 1),
            _ => {
                let word = &text[..text.iter().take_while(|b| !b" \t<\"#".contains(b)).count()];
                word.strip_suffix(b".").unwrap_or(word).len().max(1)
            }
        };
        text.split_off(..length)
    })
}

/// The datatype of a bare literal of Turtle.
fn datatype_of(word: &str) -> Option<NamedNodeRef<'static>> {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let is_mantissa = |text: &str| is_digits(&text.replacen('.', "", 1));
    let number = unsigned(word);
    match number.split_once(['e', 'E']) {
        _ if word == "true" || word == "false" => Some(xsd::BOOLEAN),
        Some((mantissa, exponent)) => {
            (is_mantissa(mantissa) && is_digits(unsigned(exponent))).then_some(xsd::DOUBLE)
        }
        None if is_digits(number) => Some(xsd::INTEGER),
        None => (is_mantissa(number) && !number.ends_with('.')).then_some(xsd::DECIMAL),
    }
}
