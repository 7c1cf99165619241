//! Prepares Turtle and its subsets for oxttl: bounds the nesting, and takes out quoted triples.
//!
//! oxttl reads quoted triples only with a feature that changes oxrdf's types for every crate.
//! They are dropped anyway, so each becomes the IRI [`QUOTED`], and annotations become blanks.

use memchr::{memchr, memchr2};
use oxrdf::{Quad, TermRef};

use super::fault::Fault;
use super::options::MAX_DEPTH;
use super::quad::terms_of;

/// Stands in for a quoted triple.
const QUOTED: &str = "urn:x-tacita:quoted-triple";

/// Whether a statement from filtered text had a quoted triple.
pub(super) fn is_quoted(quad: &Quad) -> bool {
    terms_of(quad).any(|term| matches!(term, TermRef::NamedNode(iri) if iri.as_str() == QUOTED))
}

#[derive(Default)]
pub(super) struct TurtleFilter {
    /// The quote of a long string that is still open.
    long_string: Option<u8>,
    /// The brackets that are open.
    depth: usize,
    /// Those of them that are `<<` or `{|`.
    dropped_depth: usize,
    /// Whether the text kept so far stops inside a statement.
    is_in_statement: bool,
    /// Whether the quoted triple that is open started its statement.
    is_quoting_subject: bool,
    /// How many annotations `{| … |}` were taken out.
    pub annotations: usize,
}

impl TurtleFilter {
    pub fn is_in_string(&self) -> bool {
        self.long_string.is_some()
    }

    /// Whether the text may end here without a part that was taken out being left open.
    pub fn is_closed(&self) -> bool {
        self.dropped_depth == 0
    }

    /// Appends what is kept of one line, given without its line end.
    pub fn line(&mut self, mut rest: &[u8], kept: &mut Vec<u8>) -> Result<(), Fault> {
        let is_version = rest.starts_with(b"VERSION \"") || rest.starts_with(b"@version \"");
        if is_version && !self.is_in_string() {
            rest = after_version(rest);
        }
        let is_directive = !self.is_in_string() && is_directive(rest.trim_ascii_start());
        while !rest.is_empty() {
            let was_kept = self.dropped_depth == 0;
            let (length, replacement) = self.token(rest)?;
            let token;
            (token, rest) = rest.split_at(length.min(rest.len()));
            match replacement {
                _ if !was_kept && self.dropped_depth > 0 => continue,
                Some(parts) => parts.iter().for_each(|part| kept.extend(part.bytes())),
                None => kept.extend_from_slice(token),
            }
            if let Some(last) = token.trim_ascii().last().filter(|_| !token.starts_with(b"#")) {
                self.is_in_statement = !is_directive && !matches!(last, b'.' | b'{' | b'}');
            }
        }
        Ok(())
    }

    /// The length of the next token, and what replaces it if anything does.
    fn token(&mut self, text: &[u8]) -> Result<(usize, Option<&'static [&'static str]>), Fault> {
        if let Some(quote) = self.long_string {
            let end = string_end(text, &[quote; 3]);
            self.long_string = self.long_string.filter(|_| end.is_none());
            return Ok((end.unwrap_or(text.len()), None));
        }
        let unclosed = |what| Fault::syntax(format!("{what} is not closed on its line"));
        let length = match text {
            [b'<', b'<', ..] => {
                self.is_quoting_subject |= self.dropped_depth == 0 && !self.is_in_statement;
                self.open(true)?;
                return Ok((2, Some(&["<", QUOTED, ">"])));
            }
            [b'{', b'|', ..] => {
                self.annotations += usize::from(self.dropped_depth == 0);
                self.open(true)?;
                return Ok((2, Some(&[" "])));
            }
            [b'>', b'>', ..] | [b'|', b'}', ..] if self.dropped_depth > 0 => {
                self.dropped_depth -= 1;
                self.depth = self.depth.saturating_sub(1);
                // A quoted triple can be a whole statement, which an IRI cannot.
                let is_alone = self.dropped_depth == 0
                    && std::mem::take(&mut self.is_quoting_subject)
                    && text[2..].trim_ascii_start().starts_with(b".");
                return Ok((2, Some(if is_alone { &[" a <", QUOTED, ">"] } else { &[] })));
            }
            [b'~', rest @ ..] => {
                return Ok((text.len() - after_reifier(rest).len(), Some(&[" "])));
            }
            [b'<', ..] => 1 + memchr(b'>', text).ok_or_else(|| unclosed("an IRI"))?,
            [quote @ (b'"' | b'\''), ..] if text.starts_with(&[*quote; 3]) => {
                self.long_string = Some(*quote);
                3
            }
            [quote @ (b'"' | b'\''), rest @ ..] => {
                1 + string_end(rest, &[*quote]).ok_or_else(|| unclosed("a string"))?
            }
            [b'#', ..] => text.len(),
            [b'\\', ..] => 2,
            [b'[' | b'(' | b'{', ..] => self.open(false).map(|()| 1)?,
            [b']' | b')' | b'}', ..] => {
                self.depth = self.depth.saturating_sub(1);
                1
            }
            _ => 1 + text[1..].iter().take_while(|byte| !is_mark(**byte)).count(),
        };
        Ok((length, None))
    }

    fn open(&mut self, is_dropped: bool) -> Result<(), Fault> {
        self.depth += 1;
        self.dropped_depth += usize::from(is_dropped);
        if self.depth > MAX_DEPTH { Err(Fault::too_deep(MAX_DEPTH)) } else { Ok(()) }
    }
}

/// Whether the text starts by declaring a prefix or a base.
pub(super) fn is_directive(text: &[u8]) -> bool {
    ["@prefix", "@base", "prefix ", "base "].iter().any(|word| {
        text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
    })
}

fn is_mark(byte: u8) -> bool {
    matches!(byte, b'<' | b'>' | b'"' | b'\'' | b'#' | b'\\' | b'~' | b'|')
        || matches!(byte, b'[' | b']' | b'(' | b')' | b'{' | b'}')
}

/// The position after the first `close` that is not escaped.
pub(crate) fn string_end(text: &[u8], close: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr2(close[0], b'\\', text.get(at..)?)?;
        if text[at..].starts_with(close) {
            return Some(at + close.len());
        }
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
}

/// Skips the directive that announces RDF 1.2.
fn after_version(line: &[u8]) -> &[u8] {
    let Some(rest) = line.splitn(3, |byte| *byte == b'"').nth(2) else { return line };
    rest.trim_ascii_start().strip_prefix(b".").unwrap_or(rest)
}

/// Skips the name, if there is one, that `~` gives to a triple.
fn after_reifier(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_start();
    if text.starts_with(b"<") {
        return memchr(b'>', text).map_or(text, |end| &text[end + 1..]);
    }
    let is_in_name = |byte: &&u8| !is_mark(**byte) && !b" \t,;".contains(byte);
    let word = &text[..text.iter().take_while(is_in_name).count()];
    let name = word.iter().rposition(|byte| *byte != b'.').map_or(0, |last| last + 1);
    text.strip_prefix(b"[]").unwrap_or(&text[name..])
}
