//! The bodies and heads of the JSON form: `Q(x) :- :Employee(x), :worksFor(x, y).`

use foldhash::HashMap;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Term, Variable};

use crate::builder::{PatternBuilder, Side, Variables};
use crate::lexer::{Kind, Token};
use crate::reader::{Reader, Written};

const SHAPE: &str = "write Q(x) :- :Employee(x), :worksFor(x, y).";

pub fn body(reader: Reader, variables: &mut Variables) -> Result<PatternBuilder> {
    Query::parse(reader, variables, Side::Body)
}

/// The head, or `None` in a denial.
pub fn head(mut reader: Reader, variables: &mut Variables) -> Result<Option<PatternBuilder>> {
    if reader.eat("false")? {
        reader.expect_end("nothing after `false`", "the head of a denial is just \"false\"")?;
        return Ok(None);
    }
    Query::parse(reader, variables, Side::Head).map(Some)
}

struct Query<'r, 'a> {
    reader: Reader<'a>,
    variables: &'r mut Variables,
    builder: PatternBuilder,
    /// The variables in `Q(…)`, and the existential ones met so far.
    known: HashMap<&'a str, Variable>,
}

impl<'r, 'a> Query<'r, 'a> {
    fn parse(
        reader: Reader<'a>,
        variables: &'r mut Variables,
        side: Side,
    ) -> Result<PatternBuilder> {
        let builder = PatternBuilder::new(side);
        let mut query = Self { reader, variables, builder, known: HashMap::default() };
        let listed = query.signature()?;
        query.atom()?;
        while query.reader.eat(",")? {
            query.atom()?;
        }
        query.reader.expect_end("`,` or the end", SHAPE)?;
        for Written { value, span } in listed {
            if !query.builder.pattern.variables().any(|used| used == value) {
                let text = query.reader.text;
                return Err(text
                    .refuse(&span, format!("{} occurs in no atom", text.quote(&span)))
                    .remedy("check its spelling, or remove it from Q(…)"));
            }
        }
        Ok(query.builder)
    }

    /// Reads `Q(x, y) :-`.
    fn signature(&mut self) -> Result<Vec<Written<Variable>>> {
        self.reader.expect("Q", SHAPE)?;
        self.reader.expect("(", SHAPE)?;
        let mut listed = Vec::new();
        while !self.reader.eat(")")? {
            if !listed.is_empty() {
                self.reader.expect(",", SHAPE)?;
            }
            let token = self.reader.lexer.next()?;
            listed.push(Written { value: self.listed(&token)?, span: token.span });
        }
        self.reader.expect(":-", SHAPE)?;
        Ok(listed)
    }

    fn listed(&mut self, token: &Token<'a>) -> Result<Variable> {
        let name = variable_name(token)
            .ok_or_else(|| self.reader.unexpected(token, "a variable").remedy(SHAPE))?;
        if let Some(&repeated) = self.known.get(name) {
            return Ok(repeated);
        }
        let written = format!("?{name}");
        let variable = match self.builder.side {
            Side::Body | Side::Condition => self.variables.fresh_named(written),
            Side::Head => self.variables.find_named(&written).ok_or_else(|| {
                self.reader
                    .text
                    .refuse(&token.span, format!("`{name}` is not in the Q(…) of the body"))
                    .remedy("list it there too, or remove it here to mean some individual")
            })?,
        };
        self.known.insert(name, variable);
        Ok(variable)
    }

    fn atom(&mut self) -> Result<()> {
        let token = self.reader.lexer.next()?;
        let iri = self.reader.iri(&token)?.ok_or_else(|| {
            self.reader.unexpected(&token, "a class or a property").remedy(
                "write it as a :name or an <IRI>; WHEN, FILTER and UNION need a .policy file",
            )
        })?;
        let name = self.reader.dictionary.iri(iri.as_str())?;
        self.reader.expect("(", SHAPE)?;
        let subject = self.argument()?;
        let (property, object) = if self.reader.eat(",")? {
            (name, self.argument()?)
        } else {
            (Term::TYPE, Written { value: Arg::Constant(name), span: token.span.clone() })
        };
        self.reader.expect(")", "a class takes one argument, and a property two")?;
        let span = self.reader.since(&token.span);
        let property = Written { value: property.into(), span: token.span };
        self.builder.triple(&self.reader, &span, &subject, &property, &object)
    }

    fn argument(&mut self) -> Result<Written<Arg>> {
        let token = self.reader.lexer.next()?;
        let value = if token.is("_") {
            self.variables.fresh("[]".to_owned()).into()
        } else if let Some(name) = variable_name(&token) {
            let fresh = || self.variables.fresh(format!("_:{name}"));
            Arg::Variable(*self.known.entry(name).or_insert_with(fresh))
        } else if let Some(term) = self.reader.constant(&token)? {
            Arg::Constant(self.reader.dictionary.value(term))
        } else {
            let remedy = "write a variable such as x, a :name, an <IRI> or a literal";
            return Err(self.reader.unexpected(&token, "an argument").remedy(remedy));
        };
        Ok(Written { value, span: self.reader.since(&token.span) })
    }
}

fn variable_name<'a>(token: &Token<'a>) -> Option<&'a str> {
    match token.kind {
        Kind::Word(_) if token.is_any(&["true", "false", "_"]) => None,
        Kind::Word(name) | Kind::Variable(name) => Some(name),
        _ => None,
    }
}
