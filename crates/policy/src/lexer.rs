//! The tokens of SPARQL, which both policy forms use for their terms.

use tacita_diagnostic::Result;

use crate::characters::{is_line_end, is_name_part, is_name_start, is_variable_part};
use crate::text::{Span, Text};

/// Longest first, so that `<=` is not read as `<`.
const SYMBOLS: [&str; 28] = [
    "^^", "&&", "||", "!=", "<=", ">=", "<<", ":-", "{", "}", "[", "]", "(", ")", ".", ";", ",",
    "=", "<", ">", "!", "+", "-", "*", "/", "|", "^", "?",
];

/// What a backslash may precede in the local part of a prefixed name.
const LOCAL_ESCAPES: &str = "_~.-!$&'()*+,;=/?#@%";

/// What a token is. Owned strings have their escapes decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    Iri(String),
    Prefixed(&'a str, String),
    Variable(&'a str),
    Blank(&'a str),
    String(String),
    Language(&'a str),
    Number(&'a str),
    Word(&'a str),
    Symbol(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

impl Token<'_> {
    /// Whether this is the symbol, or the keyword in any case.
    pub fn is(&self, spelling: &str) -> bool {
        matches!(self.kind, Kind::Word(text) | Kind::Symbol(text) if text.eq_ignore_ascii_case(spelling))
    }

    pub fn is_any(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.is(spelling))
    }
}

/// A position in a text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a Text<'a>,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        Self { text, offset: 0 }
    }

    /// Where the last token ended.
    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn peek(mut self) -> Result<Token<'a>> {
        self.next()
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        self.token(Self::any)
    }

    /// The token after an operand, where `<` starts no IRI and a sign no number.
    pub fn next_operator(&mut self) -> Result<Token<'a>> {
        self.token(|lexer| {
            if lexer.rest().starts_with(['<', '+', '-']) { lexer.symbol() } else { lexer.any() }
        })
    }

    /// The token after `RULE`, where a word may hold dots and start with a digit.
    pub fn next_name(&mut self) -> Result<Token<'a>> {
        self.token(|lexer| match lexer.take_while(|c| is_name_part(c) || c == '.') {
            "" => lexer.any(),
            name => Ok(Kind::Word(name)),
        })
    }

    fn token(&mut self, read: impl FnOnce(&mut Self) -> Result<Kind<'a>>) -> Result<Token<'a>> {
        let previous_end = self.offset;
        self.take_while(char::is_whitespace);
        while self.eat("#") {
            self.take_while(|c| !is_line_end(c));
            self.take_while(char::is_whitespace);
        }
        let start = self.offset;
        let kind = read(self)?;
        let span = if kind == Kind::End { previous_end..previous_end } else { start..self.offset };
        Ok(Token { kind, span })
    }

    fn any(&mut self) -> Result<Kind<'a>> {
        let mut ahead = self.rest().chars();
        let Some(first) = ahead.next() else { return Ok(Kind::End) };
        match (first, ahead.next()) {
            ('"' | '\'', _) => self.string(first).map(Kind::String),
            ('<', _) => self.iri(),
            ('?' | '$', Some(c)) if is_variable_part(c) => {
                self.offset += 1;
                Ok(Kind::Variable(self.take_while(is_variable_part)))
            }
            ('@', Some(c)) if c.is_ascii_alphabetic() => {
                self.offset += 1;
                Ok(Kind::Language(self.take_while(|c| c.is_ascii_alphanumeric() || c == '-')))
            }
            ('_', Some(':')) if ahead.next().is_some_and(is_variable_part) => {
                self.offset += 2;
                Ok(Kind::Blank(self.dotted_name()))
            }
            (':', Some('-')) => self.symbol(),
            (c, _) if c == ':' || is_name_start(c) => self.word_or_prefixed_name(),
            _ => self.number().map_or_else(|| self.symbol(), |digits| Ok(Kind::Number(digits))),
        }
    }

    fn symbol(&mut self) -> Result<Kind<'a>> {
        SYMBOLS.into_iter().find(|symbol| self.eat(symbol)).map(Kind::Symbol).ok_or_else(|| {
            let span = self.offset..self.text.as_str().ceil_char_boundary(self.offset + 1);
            self.text
                .refuse(&span, format!("unexpected character {}", self.text.quote(&span)))
                .remedy("remove it, or put the text in plain \"quotes\" or the IRI in <brackets>")
        })
    }

    fn number(&mut self) -> Option<&'a str> {
        let digits = |lexer: &mut Self| !lexer.take_while(|c| c.is_ascii_digit()).is_empty();
        let signed_digits = |lexer: &mut Self| {
            let _ = lexer.eat("+") || lexer.eat("-");
            digits(lexer)
        };
        let exponent =
            |lexer: &mut Self| (lexer.eat("e") || lexer.eat("E")) && signed_digits(lexer);
        let start = self.offset;
        let is_number = self.attempt(|lexer| {
            let has_whole = signed_digits(lexer);
            // A dot that neither digits nor an exponent follow ends the pattern.
            let has_fraction = lexer.attempt(|lexer| {
                lexer.eat(".") && (digits(lexer) || has_whole && exponent(&mut { *lexer }))
            });
            lexer.attempt(exponent);
            has_whole || has_fraction
        });
        is_number.then(|| &self.text.as_str()[start..self.offset])
    }

    fn word_or_prefixed_name(&mut self) -> Result<Kind<'a>> {
        let start = self.offset;
        let prefix = self.dotted_name();
        if !self.eat(":") {
            self.offset = start;
            return Ok(Kind::Word(self.take_while(is_name_part)));
        }
        let mut local = String::new();
        // A name does not end in an unescaped dot.
        let mut complete = (0, self.offset);
        while let Some(c) = self.bump() {
            match c {
                '\\' => {
                    let backslash = self.offset - 1;
                    local.push(self.bump().filter(|&c| LOCAL_ESCAPES.contains(c)).ok_or_else(
                        || {
                            self.text
                                .refuse(
                                    &(backslash..self.offset),
                                    "invalid escape in a prefixed name",
                                )
                                .remedy("write the whole IRI in <brackets>")
                        },
                    )?);
                }
                '.' | '-' if local.is_empty() => break,
                c if is_name_part(c) || matches!(c, '.' | ':' | '%') => local.push(c),
                _ => break,
            }
            if c != '.' {
                complete = (local.len(), self.offset);
            }
        }
        local.truncate(complete.0);
        self.offset = complete.1;
        if self.rest().starts_with('#') {
            return Err(self
                .text
                .refuse(&(start..self.offset + 1), "this # would start a comment inside a name")
                .remedy(r"write \# if it is part of the name, or else put a space before it"));
        }
        Ok(Kind::Prefixed(prefix, local))
    }

    fn iri(&mut self) -> Result<Kind<'a>> {
        let start = self.offset;
        self.offset += 1;
        let mut iri = String::new();
        loop {
            match self.bump() {
                Some('>') => return Ok(Kind::Iri(iri)),
                Some('\\') => iri.push(self.escape()?),
                Some(c) if c > ' ' && c != '<' => iri.push(c),
                _ => {
                    self.offset = start;
                    return self.symbol();
                }
            }
        }
    }

    fn string(&mut self, quote: char) -> Result<String> {
        let start = self.offset;
        let triple = String::from_iter([quote; 3]);
        let is_long = self.rest().starts_with(&triple);
        let delimiter = if is_long { &triple } else { &triple[..1] };
        self.offset += delimiter.len();
        let mut value = String::new();
        while !self.eat(delimiter) {
            match self.bump() {
                Some('\\') => value.push(self.escape()?),
                Some(c) if is_long || !is_line_end(c) => value.push(c),
                _ => {
                    return Err(self
                        .text
                        .refuse(&(start..start + delimiter.len()), "this string is never closed")
                        .remedy(format!(
                            "end it with {delimiter}, and write a line break as \\n"
                        )));
                }
            }
        }
        Ok(value)
    }

    /// The character that the text after a backslash stands for.
    fn escape(&mut self) -> Result<char> {
        let backslash = self.offset - 1;
        let decoded = match self.bump() {
            Some('t') => Some('\t'),
            Some('b') => Some('\u{8}'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('f') => Some('\u{c}'),
            Some('u') => self.code_point(4),
            Some('U') => self.code_point(8),
            other => other.filter(|c| matches!(c, '"' | '\'' | '\\')),
        };
        decoded.ok_or_else(|| {
            self.text.refuse(&(backslash..self.offset), "invalid escape").remedy(
                r"write a backslash as \\, and a character by its code as \u00E9 or \U0001F600",
            )
        })
    }

    fn code_point(&mut self, digits: usize) -> Option<char> {
        let code = (0..digits).try_fold(0, |code, _| Some(code * 16 + self.bump()?.to_digit(16)?));
        char::from_u32(code?)
    }

    /// A name that may hold dots, though not at its end.
    fn dotted_name(&mut self) -> &'a str {
        let start = self.offset;
        let name = self.take_while(|c| is_name_part(c) || c == '.').trim_end_matches('.');
        self.offset = start + name.len();
        name
    }

    /// Moves on only if `read` succeeds.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut ahead = *self;
        let is_read = read(&mut ahead);
        if is_read {
            *self = ahead;
        }
        is_read
    }

    fn rest(&self) -> &'a str {
        &self.text.as_str()[self.offset..]
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.offset += c.len_utf8())
    }

    fn eat(&mut self, expected: &str) -> bool {
        self.rest().starts_with(expected).then(|| self.offset += expected.len()).is_some()
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }
}
