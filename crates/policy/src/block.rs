//! One `{ … }` of a rule: SPARQL triple patterns and filters.

use foldhash::HashMap;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Arg, Condition, Term, Variable};

use crate::builder::{PatternBuilder, Side, Variables};
use crate::filter::{self, Filters, Test};
use crate::lexer::{Kind, Token};
use crate::reader::{Reader, Written};
use crate::text::Span;

const TERMS: &str = "write a ?variable, [], a :name, an <IRI> or a literal";
const NO_PATHS: &str = "write each step as its own pattern, as in ?x :p [ :q ?y ]";

/// What the blocks of one rule share.
#[derive(Default)]
pub struct Scope {
    pub variables: Variables,
    /// The blank node labels of the body, which a head must not reuse.
    body_labels: Vec<String>,
}

struct Block<'r, 'a> {
    reader: &'r mut Reader<'a>,
    scope: &'r mut Scope,
    builder: PatternBuilder,
    /// The existential variables of this block, by how they are written.
    local: HashMap<String, Variable>,
}

pub fn parse(
    reader: &mut Reader,
    scope: &mut Scope,
    filters: &mut Filters,
    side: Side,
) -> Result<PatternBuilder> {
    let open = reader.expect("{", "put the patterns in braces, as in { ?x a :Minor }")?;
    let builder = PatternBuilder::new(side);
    let mut block = Block { reader, scope, builder, local: HashMap::default() };
    let tests = block.content()?;
    block.check_not_empty(&open, &tests)?;
    // A filter may precede the atoms that bind its variables.
    for test in tests {
        let [left, right] = [block.tested(&test.operands[0])?, block.tested(&test.operands[1])?];
        let place = block.reader.text.place(&test.span);
        if side == Side::Body && test.filter.is_inequality() {
            // The rewriter cannot see into a filter, and must know that `?x :knows ?x` is ruled out.
            block.builder.condition(Condition::Distinct(left, right), place.clone());
        }
        let id = filters.push(test.filter);
        block.builder.condition(Condition::Filter(id, left, right), place);
    }
    if side == Side::Body {
        block.scope.body_labels = block.local.into_keys().collect();
    }
    Ok(block.builder)
}

impl<'a> Block<'_, 'a> {
    /// Reads up to the closing brace, and returns the filters.
    fn content(&mut self) -> Result<Vec<Test<'a>>> {
        let mut tests = Vec::new();
        while !self.reader.eat("}")? {
            if self.reader.eat("FILTER")? {
                tests.extend(filter::parse(self.reader, self.builder.side)?);
            } else {
                self.triples()?;
                let next = self.reader.lexer.peek()?;
                if !next.is_any(&[".", "}", "FILTER"]) {
                    let remedy = "separate patterns with a dot, and close the block with }";
                    return Err(self.unexpected(&next, "`.`, `;`, `,` or `}`", remedy));
                }
            }
            self.reader.eat(".")?;
        }
        Ok(tests)
    }

    fn check_not_empty(&self, open: &Span, tests: &[Test]) -> Result<()> {
        let (message, remedy) = match self.builder.side {
            _ if !self.builder.pattern.atoms.is_empty() => return Ok(()),
            Side::Head if !tests.is_empty() => return Ok(()),
            Side::Body => ("HIDE has no pattern", "say what to hide, as in { ?x a :Minor }"),
            Side::Head => (
                "an empty UNLESS always holds, so the rule would hide nothing",
                "remove it to hide every match, or say what excuses one",
            ),
        };
        Err(self.reader.text.refuse(&self.reader.since(open), message).remedy(remedy))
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
            let property = self.property()?;
            start.get_or_insert_with(|| property.span.clone());
            loop {
                let (object, is_open) = self.node("an object")?;
                let span = self.reader.since(&start.take().unwrap_or(object.span.clone()));
                // Each bracket adds its atom first, so the limit on atoms bounds the recursion.
                self.builder.triple(self.reader, &span, subject, &property, &object)?;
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
        Ok(self.reader.lexer.peek()?.is_any(&[".", "}", "]", "FILTER"]))
    }

    fn property(&mut self) -> Result<Written<Term>> {
        let token = self.reader.lexer.next()?;
        let text = self.reader.text;
        let path = |at: &Token| text.refuse(&at.span, "property paths are not supported");
        let value = match self.reader.iri(&token)? {
            Some(iri) => self.reader.dictionary.iri(iri.as_str())?,
            None if token.is("a") => Term::TYPE,
            None if token.is_any(&["^", "!", "("]) => return Err(path(&token).remedy(NO_PATHS)),
            None if matches!(token.kind, Kind::Variable(_)) => {
                return Err(text
                    .refuse(&token.span, "a property must be an IRI, not a variable")
                    .remedy("name the property, or a superproperty of several"));
            }
            None => {
                let remedy = "write a :name, an <IRI>, or `a` before a class";
                return Err(self.unexpected(&token, "a property", remedy));
            }
        };
        match self.reader.lexer.peek()? {
            next if next.is_any(&["/", "|", "*", "+", "?"]) => Err(path(&next).remedy(NO_PATHS)),
            _ => Ok(Written { value, span: token.span }),
        }
    }

    /// A subject or an object, and whether it opens a bracket that holds properties.
    fn node(&mut self, expected: &str) -> Result<(Written<Arg>, bool)> {
        let token = self.reader.lexer.next()?;
        let is_open = token.is("[") && !self.reader.eat("]")?;
        let value = match token.kind {
            Kind::Variable(name) => self.variable(format!("?{name}")).into(),
            Kind::Blank(label) => self.blank(format!("_:{label}"), &token.span)?.into(),
            Kind::Symbol("[") => self.scope.variables.fresh("[]".to_owned()).into(),
            _ => match self.reader.constant(&token)? {
                Some(term) => Arg::Constant(self.reader.dictionary.value(term)),
                None => return Err(self.unexpected(&token, expected, TERMS)),
            },
        };
        Ok((Written { value, span: self.reader.since(&token.span) }, is_open))
    }

    fn variable(&mut self, name: String) -> Variable {
        match self.scope.variables.find_named(&name) {
            Some(variable) => variable,
            None if self.builder.side == Side::Head => self.existential(name),
            None => {
                let variable = self.scope.variables.fresh(name);
                self.scope.variables.named.push(variable);
                variable
            }
        }
    }

    fn blank(&mut self, label: String, span: &Span) -> Result<Variable> {
        if self.scope.body_labels.contains(&label) {
            return Err(self
                .reader
                .text
                .refuse(span, format!("{label} is used in both HIDE and UNLESS"))
                .note("a blank node stands for some individual within its own block only")
                .remedy("use a ?variable in both to mean the same one, or else another label"));
        }
        Ok(self.existential(label))
    }

    fn existential(&mut self, name: String) -> Variable {
        *self.local.entry(name).or_insert_with_key(|name| self.scope.variables.fresh(name.clone()))
    }

    /// The variable that a filter mentions.
    fn tested(&self, operand: &Written<&str>) -> Result<Arg> {
        let name = format!("?{}", operand.value);
        let found = self.scope.variables.find_named(&name).or(self.local.get(&name).copied());
        found.map(Arg::from).ok_or_else(|| {
            let blocks = match self.builder.side {
                Side::Body => "HIDE",
                Side::Head => "this block or of HIDE",
            };
            self.reader
                .text
                .refuse(&operand.span, format!("{name} occurs in no pattern of {blocks}"))
                .remedy("check its spelling, or add a pattern that gives it a value")
        })
    }

    fn unexpected(&self, token: &Token, expected: &str, remedy: &str) -> Diagnostic {
        unsupported(self.reader, token)
            .unwrap_or_else(|| self.reader.unexpected(token, expected).remedy(remedy))
    }
}

/// The refusal of a token that starts a part of SPARQL which policies lack.
pub fn unsupported(reader: &Reader, token: &Token) -> Option<Diagnostic> {
    let (Kind::Word(word) | Kind::Symbol(word)) = token.kind else { return None };
    let keyword = word.to_ascii_uppercase();
    let (what, remedy) = match keyword.as_str() {
        "OPTIONAL" => ("OPTIONAL", "write one rule with the optional part, and one without"),
        "MINUS" | "NOT" | "EXISTS" => ("negation", "put what excuses a match in UNLESS { … }"),
        "GRAPH" => ("GRAPH", "remove it: rules apply to the union of all graphs"),
        "VALUES" => ("VALUES", "write FILTER(?x IN (:a, :b))"),
        "BIND" => ("BIND", "write the expression in the FILTER that needs it"),
        "SERVICE" | "SELECT" => (keyword.as_str(), "write triple patterns over the data"),
        "{" | "UNION" => (
            "a nested block or UNION at this place",
            "for HIDE, write a rule for each alternative; for UNLESS, UNLESS { … } UNION { … }",
        ),
        "(" => ("a list", "write its rdf:first and rdf:rest patterns"),
        "<<" => ("a quoted triple", "write a plain pattern: quoted triples are never published"),
        _ => return None,
    };
    let message = format!("{what} is not supported in a policy");
    Some(reader.text.refuse(&token.span, message).remedy(remedy))
}
