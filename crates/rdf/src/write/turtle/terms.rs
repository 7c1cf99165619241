//! Single terms in Turtle.

use oxrdf::vocab::xsd;
use tacita_logic::Term;

use crate::dictionary::spelling::{split_literal, split_typed};
use crate::write::names::{is_name_char, is_name_start, is_turtle_prefix};
use crate::write::namespaces::Namespaces;
use crate::{Dictionary, Prefixes};

/// `PN_LOCAL_ESC`, less `/`, `?` and `#`: a name with those is clearer as a whole IRI.
const ESCAPED: &str = "~.-!$&'()*+,;=@";
const KEYWORDS: [&str; 6] = ["a", "base", "false", "graph", "prefix", "true"];

pub(super) struct Spelling<'a> {
    pub namespaces: Namespaces<'a>,
    dictionary: &'a Dictionary,
}

impl<'a> Spelling<'a> {
    pub fn new(prefixes: &'a Prefixes, dictionary: &'a Dictionary) -> Self {
        let valid = prefixes
            .iter()
            .filter(|(prefix, _)| is_turtle_prefix(prefix) && !starts_with_keyword(prefix));
        Self { namespaces: Namespaces::new(valid), dictionary }
    }

    pub fn push_property(&self, text: &mut String, property: Term) {
        if property == Term::TYPE { text.push('a') } else { self.push(text, property) }
    }

    pub fn push(&self, text: &mut String, term: Term) {
        let canonical = self.dictionary.text(term);
        if let Some(iri) = self.dictionary.iri_of(term) {
            self.push_iri(text, iri);
        } else if let Some((lexical, datatype)) = split_typed(canonical) {
            if is_bare(lexical, datatype) {
                text.push_str(lexical);
            } else {
                push_string(text, lexical);
                text.push_str("^^");
                self.push_iri(text, datatype);
            }
        } else if let Some((lexical, language)) = split_literal(canonical) {
            push_string(text, lexical);
            text.push_str(language);
        } else {
            text.push_str(canonical);
        }
    }

    fn push_iri(&self, text: &mut String, iri: &str) {
        let Some((prefix, local)) = self.namespaces.split(iri, |_, local| is_local_name(local))
        else {
            text.extend(["<", iri, ">"]);
            return;
        };
        text.extend([prefix, ":"]);
        for (at, c) in local.char_indices() {
            if !is_unescaped(at, c) {
                text.push('\\');
            }
            text.push(c);
        }
    }
}

/// Some readers take `a.b:c` for the keyword `a` and the end of a statement.
fn starts_with_keyword(prefix: &str) -> bool {
    prefix
        .split_once('.')
        .is_some_and(|(word, _)| KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word)))
}

/// Whether `PN_LOCAL` can spell the end of a valid IRI, where each `%` has its two digits.
///
/// A final dot could be escaped, but some readers then take it for the end of the statement.
fn is_local_name(local: &str) -> bool {
    !local.ends_with('.')
        && local.char_indices().all(|(at, c)| is_unescaped(at, c) || ESCAPED.contains(c))
}

fn is_unescaped(at: usize, c: char) -> bool {
    matches!(c, ':' | '%' | '0'..='9') || if at == 0 { is_name_start(c) } else { is_name_char(c) }
}

/// Whether the literal reads back the same without quotes and datatype.
///
/// Turtle also allows `+1`, `01` and `.5`, but some readers turn those into `1` and `0.5`.
fn is_bare(lexical: &str, datatype: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_integer = |text: &str| {
        let digits = text.strip_prefix('-').unwrap_or(text);
        is_digits(digits) && (digits == "0" || !digits.starts_with('0'))
    };
    let is_decimal = |text: &str| {
        text.split_once('.').is_some_and(|(whole, part)| is_integer(whole) && is_digits(part))
    };
    if datatype == xsd::INTEGER.as_str() {
        is_integer(lexical) && lexical != "-0"
    } else if datatype == xsd::DECIMAL.as_str() {
        // rdflib gives a smaller number an exponent.
        is_decimal(lexical) && !lexical.trim_start_matches('-').starts_with("0.000000")
    } else if datatype == xsd::DOUBLE.as_str() {
        lexical.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
            (is_integer(mantissa) || is_decimal(mantissa))
                && is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
        })
    } else {
        datatype == xsd::BOOLEAN.as_str() && matches!(lexical, "true" | "false")
    }
}

/// Appends a lexical form, given with the escapes of N-Triples, as a long string if it has lines.
///
/// A carriage return stays escaped, so that it outlasts a change of the file's line ends.
fn push_string(text: &mut String, escaped: &str) {
    let start = text.len();
    if escaped.contains("\\n") {
        text.push_str("\"\"\"");
        let (mut rest, mut has_lines) = (escaped, false);
        while let Some((before, escape)) = rest.split_once('\\') {
            let (letter, after) = escape.split_at_checked(1).unwrap_or_default();
            text.push_str(before);
            has_lines |= letter == "n";
            match letter {
                "n" => text.push('\n'),
                // Only a quote next to another could close the string.
                "\"" if !after.is_empty() && !after.starts_with("\\\"") => text.push('"'),
                _ => text.extend(["\\", letter]),
            }
            rest = after;
        }
        if has_lines {
            text.extend([rest, "\"\"\""]);
            return;
        }
        text.truncate(start);
    }
    text.extend(["\"", escaped, "\""]);
}
