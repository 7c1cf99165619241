//! A pass over the text of a query, before the SPARQL parser sees it.
//!
//! That parser recurses and backtracks without bound, and what it builds has no positions. So the
//! limits on nesting are enforced here, and so are the refusals that should point at a keyword.

use std::ops::Range;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Result, Source};

use crate::limits::{MAX_QUERY_BYTES, too_large};

const MAX_NESTING: usize = 32;
/// The most opening brackets, also in strings: this bounds the parser's stack whatever it does.
const MAX_BRACKETS: usize = 20_000;
/// The most bytes, counted as often as the parser reads them.
const MAX_READ: usize = 4 * MAX_QUERY_BYTES;

/// The parser tries these twice, with all that they hold.
const BACKTRACKING: [&str; 5] = ["!", "REGEX", "REPLACE", "SUBSTR", "GROUP_CONCAT"];
const UPDATES: [&str; 10] =
    ["INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH"];

/// What is between an opening bracket and its match.
#[derive(Clone, Copy)]
struct Level {
    /// How often the parser reads it.
    weight: usize,
    /// Whether it is an expression, where `<` after an operand compares.
    is_expression: bool,
    /// Whether every parenthesis opens an expression, as after `SELECT`.
    has_clauses: bool,
}

struct Guard<'a> {
    source: &'a Arc<Source>,
    outer: Vec<Level>,
    level: Level,
    /// The factor of the weight of the next bracket.
    repeats: usize,
    /// Whether the next parenthesis opens an expression, as after `FILTER`.
    awaits_expression: bool,
    follows_operand: bool,
}

/// Refuses a query that is too much for the parser, or that has a keyword which is not supported.
pub fn check(source: &Arc<Source>) -> Result<()> {
    let text = &source.text;
    if let Some((at, _)) = text.match_indices(['(', '[', '{']).nth(MAX_BRACKETS) {
        return Err(too_large(&format!("{MAX_BRACKETS} brackets")).at(source.place(at..at + 1)));
    }
    let level = Level { weight: 1, is_expression: false, has_clauses: true };
    let (awaits_expression, follows_operand) = (false, false);
    let mut guard =
        Guard { source, outer: Vec::new(), level, repeats: 1, awaits_expression, follows_operand };
    let (mut at, mut read) = (0, 0_usize);
    while at < text.len() {
        let compares = guard.level.is_expression && guard.follows_operand;
        let span = at..at + token_length(&text[at..], compares);
        read = read.saturating_add(guard.level.weight.saturating_mul(span.len()));
        if read > MAX_READ {
            return Err(guard.refuse(
                span,
                "the query nests too many negations and calls",
                "move some of them into BIND",
            ));
        }
        at = span.end;
        guard.take(span)?;
    }
    Ok(())
}

impl Guard<'_> {
    fn take(&mut self, span: Range<usize>) -> Result<()> {
        let token = &self.source.text[span.clone()];
        let Some(first) = token.chars().next().filter(|&c| !c.is_whitespace() && c != '#') else {
            return Ok(());
        };
        match first {
            '(' | '[' | '{' => self.open(first, span)?,
            ')' | ']' | '}' => self.level = self.outer.pop().unwrap_or(self.level),
            _ if first == '!' || first.is_alphabetic() => {
                self.word(&token.to_ascii_uppercase(), span)?
            }
            _ => {}
        }
        let is_iri = first == '<' && token.len() > 1;
        self.follows_operand = (is_iri || is_word(first) || ")}\"'?$@".contains(first))
            && !token.ends_with('-')
            && !token.eq_ignore_ascii_case("DISTINCT");
        Ok(())
    }

    fn open(&mut self, bracket: char, span: Range<usize>) -> Result<()> {
        if self.outer.len() == MAX_NESTING {
            let cause = format!("the query is past the limit of {MAX_NESTING} nested brackets");
            return Err(self.refuse(span, &cause, "make it flatter"));
        }
        let level = self.level;
        let is_awaited = std::mem::take(&mut self.awaits_expression);
        self.outer.push(level);
        self.level = Level {
            weight: level.weight.saturating_mul(std::mem::replace(&mut self.repeats, 1)),
            is_expression: bracket == '('
                && (level.is_expression || level.has_clauses || is_awaited),
            has_clauses: false,
        };
        Ok(())
    }

    fn word(&mut self, word: &str, span: Range<usize>) -> Result<()> {
        // The parser needs no space between two keywords, or before a prefixed name.
        let has = |keyword| word.split(':').next().is_some_and(|start| start.contains(keyword));
        let is_name = word.contains(':');
        self.awaits_expression |= (has("FILTER") || has("BIND")) && !self.level.is_expression;
        self.level.has_clauses |= has("SELECT") && !is_name;
        self.level.has_clauses &= word != "VALUES";
        if BACKTRACKING.iter().any(|keyword| word.ends_with(keyword)) && !is_name {
            self.repeats = self.repeats.saturating_mul(2).min(4);
        }
        let (cause, remedy) = match word {
            "SERVICE" => (
                "SERVICE is refused: a query never opens a connection",
                "ask the other endpoint yourself",
            ),
            "FROM" => ("FROM is refused: there is one graph, the published facts", "leave it out"),
            "DESCRIBE" => {
                ("DESCRIBE is not supported", "write CONSTRUCT WHERE { <name> ?property ?value }")
            }
            "LATERAL" => ("LATERAL is not part of SPARQL 1.1", "use a subquery or OPTIONAL"),
            _ if UPDATES.contains(&word) => (
                "updates are refused: the published facts are read-only",
                "send SELECT, ASK or CONSTRUCT",
            ),
            _ => return Ok(()),
        };
        Err(self.refuse(span, cause, remedy))
    }

    fn refuse(&self, span: Range<usize>, cause: &str, remedy: &str) -> Diagnostic {
        Diagnostic::refused(cause).at(self.source.place(span)).remedy(remedy)
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == ':' || !c.is_ascii()
}

/// The length of the token, comment or space that `text` starts with. It is never 0.
pub fn token_length(text: &str, compares: bool) -> usize {
    let Some(first) = text.chars().next() else { return 1 };
    let rest = &text[first.len_utf8()..];
    let run = |is_part: &dyn Fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
    first.len_utf8()
        + match first {
            '#' => run(&|c| c != '\n' && c != '\r'),
            '"' | '\'' => string_length(text, first) - 1,
            '<' if !compares => {
                let end = run(&|c| c > ' ' && !"<>\"{}|^`".contains(c));
                if rest[end..].starts_with('>') { end + 1 } else { 0 }
            }
            '!' => usize::from(rest.starts_with('=')),
            '?' | '$' => run(&|c| is_word(c) && c != ':'),
            '@' => run(&|c| c.is_ascii_alphanumeric() || c == '-'),
            '0'..='9' => run(&|c| c.is_ascii_digit()),
            _ if is_word(first) => name_length(text) - first.len_utf8(),
            _ => 0,
        }
}

/// The length of a keyword or a prefixed name.
fn name_length(text: &str) -> usize {
    let mut characters = text.char_indices();
    let (mut end, mut dot) = (0, None);
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => end = characters.next().map_or(text.len(), |(at, c)| at + c.len_utf8()),
            '.' => dot = dot.or(Some(at)),
            _ if is_word(c) || c == '-' || c == '%' => end = at + c.len_utf8(),
            _ => break,
        }
    }
    // Only a prefixed name has dots inside.
    dot.filter(|_| !text[..end].contains(':')).map_or(end, |dot| dot.min(end))
}

fn string_length(text: &str, quote: char) -> usize {
    let long = quote.to_string().repeat(3);
    let delimiter = if text.starts_with(&long) { &long[..] } else { &long[..1] };
    let mut characters = text.char_indices().skip(delimiter.len());
    while let Some((at, c)) = characters.next() {
        if c == '\\' {
            characters.next();
        } else if text[at..].starts_with(delimiter) {
            return at + delimiter.len();
        }
    }
    text.len()
}
