//! RDF terms from tokens.

use oxiri::Iri;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::Term;
use tacita_rdf::{Dictionary, Prefixes};

use crate::lexer::{Kind, Lexer, Token};
use crate::text::{Span, Text};

/// A value and where it is written.
#[derive(Clone)]
pub struct Written<T> {
    pub value: T,
    pub span: Span,
}

/// Reads tokens and terms, and words the errors.
pub struct Reader<'a> {
    pub text: &'a Text<'a>,
    pub lexer: Lexer<'a>,
    pub prefixes: &'a mut Prefixes,
    pub dictionary: &'a mut Dictionary,
    pub base: Option<Iri<String>>,
    /// The remedy for an undeclared prefix, which differs with the form.
    declare: fn(&str) -> String,
}

impl<'a> Reader<'a> {
    pub fn new(
        text: &'a Text<'a>,
        prefixes: &'a mut Prefixes,
        dictionary: &'a mut Dictionary,
        declare: fn(&str) -> String,
    ) -> Self {
        Self { text, lexer: Lexer::new(text), prefixes, dictionary, base: None, declare }
    }

    /// Moves past the next token if it is this symbol or keyword.
    pub fn eat(&mut self, spelling: &str) -> Result<bool> {
        let mut ahead = self.lexer;
        let is_next = ahead.next()?.is(spelling);
        if is_next {
            self.lexer = ahead;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, spelling: &str, remedy: &str) -> Result<Span> {
        let token = self.lexer.next()?;
        if token.is(spelling) {
            Ok(token.span)
        } else {
            Err(self.unexpected(&token, &format!("`{spelling}`")).remedy(remedy))
        }
    }

    /// Accepts a final dot, and nothing after it.
    pub fn expect_end(&mut self, expected: &str, remedy: &str) -> Result<()> {
        self.eat(".")?;
        match self.lexer.next()? {
            Token { kind: Kind::End, .. } => Ok(()),
            token => Err(self.unexpected(&token, expected).remedy(remedy)),
        }
    }

    pub fn unexpected(&self, token: &Token, expected: &str) -> Diagnostic {
        let found = match token.kind {
            Kind::End => "the end".to_owned(),
            Kind::Symbol("<") => "an IRI that holds a space or is never closed".to_owned(),
            _ => self.text.quote(&token.span),
        };
        self.text.refuse(&token.span, format!("expected {expected}, found {found}"))
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: &Span) -> Span {
        start.start..self.lexer.offset()
    }

    /// The IRI that the token stands for, if it is one or a prefixed name.
    pub fn iri(&self, token: &Token) -> Result<Option<NamedNode>> {
        let parsed = match &token.kind {
            Kind::Iri(iri) => Iri::parse(iri.clone())
                .or_else(|error| self.base.as_ref().map_or(Err(error), |base| base.resolve(iri))),
            Kind::Prefixed(prefix, local) => {
                let namespace = self.prefixes.get(prefix).ok_or_else(|| {
                    self.text
                        .refuse(&token.span, format!("the prefix `{prefix}:` is not declared"))
                        .remedy((self.declare)(prefix))
                })?;
                Iri::parse(format!("{namespace}{local}"))
            }
            _ => return Ok(None),
        };
        let iri = parsed.map_err(|error| {
            self.text
                .refuse(&token.span, format!("invalid IRI: {error}"))
                .remedy("write an absolute IRI, with any special character percent-encoded")
        })?;
        Ok(Some(NamedNode::new_unchecked(iri.into_inner())))
    }

    /// The literal that starts with the token, if one does. Reads its tag or datatype.
    pub fn literal(&mut self, token: &Token) -> Result<Option<Literal>> {
        Ok(Some(match &token.kind {
            Kind::String(value) => self.string_literal(value)?,
            Kind::Number(digits) if digits.contains(['e', 'E']) => {
                Literal::new_typed_literal(*digits, xsd::DOUBLE)
            }
            Kind::Number(digits) if digits.contains('.') => {
                Literal::new_typed_literal(*digits, xsd::DECIMAL)
            }
            Kind::Number(digits) => Literal::new_typed_literal(*digits, xsd::INTEGER),
            _ if token.is_any(&["true", "false"]) => token.is("true").into(),
            _ => return Ok(None),
        }))
    }

    fn string_literal(&mut self, value: &str) -> Result<Literal> {
        if self.eat("^^")? {
            let token = self.lexer.next()?;
            let datatype = self.iri(&token)?.ok_or_else(|| {
                self.unexpected(&token, "a datatype").remedy("write \"2020-01-31\"^^xsd:date")
            })?;
            return Ok(Literal::new_typed_literal(value, datatype));
        }
        let mut ahead = self.lexer;
        // What follows a plain string is not ours to refuse: in a filter it is read otherwise.
        let Ok(Token { kind: Kind::Language(tag), span }) = ahead.next() else {
            return Ok(value.into());
        };
        self.lexer = ahead;
        Literal::new_language_tagged_literal(value, tag).map_err(|error| {
            self.text
                .refuse(&span, format!("invalid language tag: {error}"))
                .remedy("write a tag such as @en or @en-GB")
        })
    }

    /// The IRI or literal that starts with the token, as it is spelt.
    pub fn constant(&mut self, token: &Token) -> Result<Option<Term>> {
        if let Some(iri) = self.iri(token)? {
            return self.dictionary.iri(iri.as_str()).map(Some);
        }
        let literal = self.literal(token)?;
        literal.map(|literal| self.dictionary.intern(literal.as_ref().into())).transpose()
    }
}
