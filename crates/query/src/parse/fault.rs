//! Turns an error of the SPARQL parser into a refusal at the right place.
//!
//! That parser puts an error as far ahead as it looked for its longest keyword, which can be
//! several words later. So the query is parsed again with its words spread apart.

use std::ops::Range;
use std::sync::Arc;

use spargebra::SparqlParser;
use tacita_diagnostic::{Diagnostic, Place, Source};

use super::guard::token_length;

/// Longer than any keyword.
const GAP: &str = "                ";

/// The refusal of a query on which the parser has failed with this message.
pub fn malformed(source: &Arc<Source>, message: &str) -> Diagnostic {
    let (spread, words) = spread(&source.text);
    let again = SparqlParser::new().parse_query(&spread).err().map(|error| error.to_string());
    let Some((at, message)) = again.as_ref().and_then(|text| Some((offset(&spread, text)?, text)))
    else {
        return Diagnostic::refused(format!("the query is malformed: {message}"))
            .at(Place::File(source.name.as_str().into()));
    };
    // Among the tokens that it expected, the parser lists its own findings as sentences.
    let expected = message.split_once("expected ").map_or("", |(_, list)| list);
    let mut findings = expected.trim_start_matches("one of ").split(", ");
    let is_finding = |item: &&str| {
        item.starts_with(char::is_alphabetic) && item.contains(' ') && !item.contains("SPARQL 1.2")
    };
    let (cause, remedy) = match findings.find(is_finding) {
        Some("Prefix not found") => {
            ("a prefix is not declared", "add a line PREFIX name: <namespace>")
        }
        Some(finding) => (finding, "correct the query at or before this place"),
        None if at == spread.len() => ("it ends too early", "look for a missing bracket or quote"),
        None => ("this is not SPARQL 1.1", "look for a slip at or just before this place"),
    };
    let word = words.into_iter().rfind(|(start, _)| *start <= at).map_or(0..0, |(_, word)| word);
    Diagnostic::refused(format!("the query is malformed: {cause}"))
        .at(source.place(word))
        .remedy(remedy)
}

/// The text with a gap after each word, and where each word starts in it and lies in the original.
fn spread(text: &str) -> (String, Vec<(usize, Range<usize>)>) {
    let (mut spread, mut words) = (String::new(), Vec::<(usize, Range<usize>)>::new());
    let mut at = 0;
    while at < text.len() {
        let span = at..at + token_length(&text[at..], false);
        let is_space = text[at..].starts_with(|c: char| c.is_whitespace() || c == '#');
        match words.last_mut().filter(|(_, word)| word.end == at) {
            Some(_) if is_space => spread += GAP,
            Some((_, word)) => word.end = span.end,
            None if is_space => {}
            None => words.push((spread.len(), span.clone())),
        }
        at = span.end;
        spread += &text[span];
    }
    (spread + GAP, words)
}

/// The byte that "error at LINE:COLUMN: …" points to.
fn offset(text: &str, message: &str) -> Option<usize> {
    let mut fields = message.strip_prefix("error at ")?.splitn(3, ':');
    let mut number = || fields.next()?.parse::<usize>().ok()?.checked_sub(1);
    let (line, column) = (number()?, number()?);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    Some(start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>())
}
