//! One `{ … }` of a rule: SPARQL triple patterns, filters and lists.

use tacita_diagnostic::Result;
use tacita_logic::{Arg, List, Test, Variable};

use crate::builder::{PatternBuilder, Side};
use crate::expand::Expansion;
use crate::filter::{self, Filters, WrittenFilter};
use crate::lexer::Kind;
use crate::path::{self, Expression};
use crate::reader::{Reader, Written};
use crate::scope::Scope;
use crate::text::Span;
use crate::unsupported::unexpected;
use crate::values;

const TERMS: &str = "write a ?variable, [], a :name, an <IRI> or a literal";
/// What can follow a pattern with no dot between.
const ENDINGS: [&str; 4] = [".", "}", "FILTER", "VALUES"];

/// A block whose filters are still to be added: they can mention variables that come later.
pub struct Block<'a> {
    side: Side,
    /// One for each choice among its `p|q`.
    alternatives: Vec<PatternBuilder>,
    filters: Vec<WrittenFilter<'a>>,
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    scope: &'r mut Scope,
    block: Block<'a>,
}

/// What stands between a subject and its objects.
enum Verb {
    Variable(Written<Arg>),
    Path(Expression),
}

pub fn parse<'a>(reader: &mut Reader<'a>, scope: &mut Scope, side: Side) -> Result<Block<'a>> {
    let open = reader.expect("{", "put the patterns in braces, as in { ?x a :Minor }")?;
    scope.enter(side);
    let block = Block { side, alternatives: vec![PatternBuilder::new(side)], filters: Vec::new() };
    let mut parser = Parser { reader, scope, block };
    parser.content()?;
    parser.check_not_empty(&open)?;
    Ok(parser.block)
}

impl Block<'_> {
    /// The patterns that the block stands for, each with its filters.
    pub fn finish(
        mut self,
        reader: &mut Reader,
        scope: &Scope,
        filters: &mut Filters,
    ) -> Result<Vec<PatternBuilder>> {
        for written in self.filters {
            let tested = written.operands.iter().map(|Written { value, span }| {
                scope.tested(&format!("?{value}"), self.side, reader.text, span).map(Arg::from)
            });
            let args = tested.collect::<Result<Vec<_>>>()?;
            let tests = written.tests(&args, filters, reader.dictionary)?;
            self.alternatives
                .iter_mut()
                .for_each(|one| one.pattern.tests.extend_from_slice(&tests));
        }
        Ok(self.alternatives)
    }
}

impl Parser<'_, '_> {
    /// Reads up to the closing brace.
    fn content(&mut self) -> Result<()> {
        while !self.reader.eat("}")? {
            if self.reader.eat("FILTER")? {
                self.block.filters.extend(filter::parse(self.reader, self.block.side)?);
            } else if self.reader.eat("VALUES")? {
                self.list()?;
            } else {
                self.triples()?;
                let next = self.reader.lexer.peek()?;
                if !next.is_any(&ENDINGS) {
                    let remedy = "separate patterns with a dot, and close the block with }";
                    return Err(unexpected(self.reader, &next, "`.`, `;`, `,` or `}`", remedy));
                }
            }
            self.reader.eat(".")?;
        }
        Ok(())
    }

    fn check_not_empty(&self, open: &Span) -> Result<()> {
        let pattern = &self.block.alternatives[0].pattern;
        let (message, remedy) = match self.block.side {
            Side::Body if pattern.goals().count() > 0 => return Ok(()),
            Side::Body => ("HIDE has no pattern", "say what to hide, as in { ?x a :Minor }"),
            _ if !pattern.is_empty() || !self.block.filters.is_empty() => return Ok(()),
            Side::Condition => (
                "an empty WHEN always holds",
                "remove it to hide every match, or say where the rule applies",
            ),
            Side::Head => (
                "an empty UNLESS always holds, so the rule would hide nothing",
                "remove it to hide every match, or say what excuses one",
            ),
        };
        Err(self.reader.text.refuse(&self.reader.since(open), message).remedy(remedy))
    }

    fn list(&mut self) -> Result<()> {
        let (names, terms) = values::parse(self.reader)?;
        let mut listed = Vec::new();
        for Written { value, span } in names {
            listed.push((self.variable(value, &span)?, self.reader.text.place(&span)));
        }
        let args = listed.iter().map(|(variable, _)| Arg::from(*variable)).collect();
        let list = List { args, terms: terms.iter().map(|term| term.value).collect() };
        for one in &mut self.block.alternatives {
            one.pattern.tests.push(Test::Among(list.clone()));
            one.spans.listed.extend_from_slice(&listed);
            one.mention_listed(self.reader, &terms);
        }
        Ok(())
    }

    /// The patterns that share one subject.
    fn triples(&mut self) -> Result<()> {
        let (subject, is_open) = self.node("a subject")?;
        if is_open {
            self.bracketed(&subject)?;
            if self.ends_properties()? {
                return Ok(());
            }
        }
        let start = (!is_open).then(|| subject.span.clone());
        self.properties(&subject, start)
    }

    /// `start` is where the first atom starts, if that is before its property.
    fn properties(&mut self, subject: &Written<Arg>, mut start: Option<Span>) -> Result<()> {
        loop {
            let first = self.reader.lexer.peek()?.span;
            let verb = self.verb()?;
            start.get_or_insert(first);
            loop {
                let (object, is_open) = self.node("an object")?;
                let span = self.reader.since(&start.take().unwrap_or(object.span.clone()));
                // Each bracket adds its atom first, so the limit on atoms bounds the recursion.
                self.add(&span, subject, &verb, &object)?;
                if is_open {
                    self.bracketed(&object)?;
                }
                if !self.reader.eat(",")? {
                    break;
                }
            }
            let mut continues = false;
            while self.reader.eat(";")? {
                continues = true;
            }
            if !continues || self.ends_properties()? {
                return Ok(());
            }
        }
    }

    fn bracketed(&mut self, node: &Written<Arg>) -> Result<()> {
        self.properties(node, None)?;
        self.reader.expect("]", "close the bracket; inside it, separate properties with ;")?;
        Ok(())
    }

    fn ends_properties(&self) -> Result<bool> {
        let next = self.reader.lexer.peek()?;
        Ok(next.is_any(&ENDINGS) || next.is("]"))
    }

    fn verb(&mut self) -> Result<Verb> {
        let mut ahead = self.reader.lexer;
        let token = ahead.next()?;
        match token.kind {
            Kind::Variable(name) if !ahead.peek()?.is_any(&["/", "|", "*", "+", "?"]) => {
                self.reader.lexer = ahead;
                let value = self.variable(name, &token.span)?.into();
                Ok(Verb::Variable(Written { value, span: token.span }))
            }
            _ => path::parse(self.reader).map(Verb::Path),
        }
    }

    fn add(
        &mut self,
        span: &Span,
        from: &Written<Arg>,
        verb: &Verb,
        to: &Written<Arg>,
    ) -> Result<()> {
        let (reader, all) = (&*self.reader, &mut self.block.alternatives);
        match verb {
            Verb::Variable(property) => {
                all.iter_mut().try_for_each(|one| one.triple(reader, span, from, property, to))
            }
            Verb::Path(path) => {
                let mut expansion =
                    Expansion { reader, variables: &mut self.scope.variables, span };
                *all = expansion.add(std::mem::take(all), path, [from, to])?;
                Ok(())
            }
        }
    }

    /// A subject or an object, and whether it opens a bracket that holds properties.
    fn node(&mut self, expected: &str) -> Result<(Written<Arg>, bool)> {
        let token = self.reader.lexer.next()?;
        let is_open = token.is("[") && !self.reader.eat("]")?;
        let value = match token.kind {
            Kind::Variable(name) => self.variable(name, &token.span)?.into(),
            Kind::Blank(label) => {
                let (label, text) = (format!("_:{label}"), self.reader.text);
                self.scope.blank(label, self.block.side, text, &token.span)?.into()
            }
            Kind::Symbol("[") => self.scope.variables.fresh("[]".to_owned()).into(),
            _ => match self.reader.constant(&token)? {
                Some(term) => Arg::Constant(self.reader.dictionary.value(term)),
                None => return Err(unexpected(self.reader, &token, expected, TERMS)),
            },
        };
        Ok((Written { value, span: self.reader.since(&token.span) }, is_open))
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<Variable> {
        self.scope.bind(format!("?{name}"), self.block.side, self.reader.text, span)
    }
}
