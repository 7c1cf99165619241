//! Property paths: their syntax, and the automaton of one that repeats or skips a step.

use oxrdf::vocab::rdfs;
use tacita_diagnostic::Result;
use tacita_logic::{Link, Path, Step, Term, Transition};

use crate::lexer::{Kind, Token};
use crate::reader::{Reader, Written};
use crate::text::Span;
use crate::unsupported::unexpected;

const MAX_PROPERTIES: usize = 256;
const MAX_NESTING: usize = 16;

/// A path as it is written.
pub enum Expression {
    Link(Written<Link>),
    Inverse(Box<Self>),
    Sequence(Vec<Self>),
    Alternatives(Vec<Self>),
    /// `+`, `*` or `?`, with the span of the whole.
    Repeated {
        inner: Box<Self>,
        can_skip: bool,
        can_repeat: bool,
        span: Span,
    },
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    properties: usize,
}

/// Reads a property, or a path.
pub fn parse(reader: &mut Reader) -> Result<Expression> {
    Parser { reader, properties: 0 }.alternatives(0)
}

impl Parser<'_, '_> {
    fn alternatives(&mut self, depth: usize) -> Result<Expression> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.reader.eat("|")? {
            let mut steps = vec![self.element(depth)?];
            while self.reader.eat("/")? {
                steps.push(self.element(depth)?);
            }
            alternatives.push(Expression::Sequence(steps));
        }
        Ok(Expression::Alternatives(alternatives))
    }

    fn element(&mut self, depth: usize) -> Result<Expression> {
        let is_inverse = self.reader.eat("^")?;
        let token = self.reader.lexer.next()?;
        let mut element = if token.is("(") {
            self.check(&token, depth, MAX_NESTING, "levels of nesting")?;
            let inner = self.alternatives(depth + 1)?;
            self.reader
                .expect(")", "close the parenthesis; inside it, join properties with / or |")?;
            inner
        } else {
            self.check(&token, self.properties, MAX_PROPERTIES, "properties")?;
            self.properties += 1;
            Expression::Link(Written { value: self.link(&token)?, span: token.span.clone() })
        };
        let next = self.reader.lexer.peek()?;
        if next.is("{") {
            let refusal = self.reader.text.refuse(&next.span, "a path cannot count its steps");
            return Err(refusal.remedy("write the steps out, as in :p/:p?, or use + or *"));
        }
        if next.is_any(&["+", "*", "?"]) {
            self.reader.lexer.next()?;
            element = Expression::Repeated {
                inner: Box::new(element),
                can_skip: !next.is("+"),
                can_repeat: !next.is("?"),
                span: self.reader.since(&token.span),
            };
        }
        Ok(if is_inverse { Expression::Inverse(Box::new(element)) } else { element })
    }

    fn link(&mut self, token: &Token) -> Result<Link> {
        let refuse = |cause: &str, remedy: &str| {
            Err(self.reader.text.refuse(&token.span, cause).remedy(remedy))
        };
        match self.reader.iri(token)? {
            Some(iri) if iri == rdfs::SUB_CLASS_OF => Ok(Link::Subclass),
            Some(iri) => Ok(match self.reader.dictionary.iri(iri.as_str())? {
                Term::TYPE => Link::Type,
                property => Link::Property(property),
            }),
            None if token.is("a") => Ok(Link::Type),
            None if token.is("!") => refuse(
                "a negated property is not supported",
                "write a variable and a filter, as in ?x ?p ?y FILTER(?p != :name)",
            ),
            None if matches!(token.kind, Kind::Variable(_)) => refuse(
                "a path cannot hold a variable",
                "write that step as a pattern of its own, as in ?x ?p [ :q ?y ]",
            ),
            None => Err(unexpected(
                self.reader,
                token,
                "a property",
                "write a :name, an <IRI>, a ?variable, or `a` before a class",
            )),
        }
    }

    fn check(&self, token: &Token, count: usize, limit: usize, what: &str) -> Result<()> {
        if count < limit {
            return Ok(());
        }
        let cause = format!("this path is past the limit of {limit} {what}");
        Err(self.reader.text.refuse(&token.span, cause).remedy(
            "split it into several patterns, or write a variable and list its properties with VALUES",
        ))
    }
}

impl Expression {
    /// Its properties, in order.
    pub fn links(&self) -> Vec<&Written<Link>> {
        match self {
            Self::Link(link) => vec![link],
            Self::Inverse(inner) | Self::Repeated { inner, .. } => inner.links(),
            Self::Sequence(all) | Self::Alternatives(all) => {
                all.iter().flat_map(Self::links).collect()
            }
        }
    }

    /// The transitions of an automaton that accepts its walks, by Thompson's construction.
    pub fn transitions(&self) -> Vec<Transition> {
        let mut automaton = Automaton { transitions: Vec::new(), last_state: Path::END };
        automaton.add(self, Path::START, Path::END, false);
        automaton.transitions
    }
}

struct Automaton {
    transitions: Vec<Transition>,
    last_state: usize,
}

impl Automaton {
    fn add(&mut self, expression: &Expression, from: usize, to: usize, is_inverse: bool) {
        match expression {
            Expression::Link(link) => {
                let step = Some(Step { link: link.value, is_inverse });
                // A subclass is any number of links below.
                let [from, to] =
                    if link.value == Link::Subclass { self.cycle(from, to) } else { [from, to] };
                self.transitions.push(Transition { from, step, to });
            }
            Expression::Inverse(inner) => self.add(inner, from, to, !is_inverse),
            Expression::Alternatives(all) => {
                all.iter().for_each(|one| self.add(one, from, to, is_inverse))
            }
            Expression::Sequence(all) => {
                let inner: Vec<_> = all[1..].iter().map(|_| self.state()).collect();
                let states = [&[from], &inner[..], &[to]].concat();
                for (at, pair) in states.windows(2).enumerate() {
                    let step = if is_inverse { all.len() - 1 - at } else { at };
                    self.add(&all[step], pair[0], pair[1], is_inverse);
                }
            }
            Expression::Repeated { inner, can_skip, can_repeat, .. } => {
                if *can_skip {
                    self.stay(from, to);
                }
                let [from, to] = if *can_repeat { self.cycle(from, to) } else { [from, to] };
                self.add(inner, from, to, is_inverse);
            }
        }
    }

    /// Two new states between these, such that what leads from the first to the second can repeat.
    fn cycle(&mut self, from: usize, to: usize) -> [usize; 2] {
        let [entry, exit] = [self.state(), self.state()];
        for (from, to) in [(from, entry), (exit, entry), (exit, to)] {
            self.stay(from, to);
        }
        [entry, exit]
    }

    fn stay(&mut self, from: usize, to: usize) {
        self.transitions.push(Transition { from, step: None, to });
    }

    fn state(&mut self) -> usize {
        self.last_state += 1;
        self.last_state
    }
}
