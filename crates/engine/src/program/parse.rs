//! Reads the text form of a program.

use super::{Atom, Expr, Literal, Program, ProgramError, Relation, RelationKind, Rule, Type};

type Parsed<T> = Result<T, String>;

impl Program {
    /// Adds the declarations and rules of `text`. `symbol` gives the word for a constant that is
    /// written `prefix:name`. A `%` comment right above a rule or a relation stays with it.
    pub fn extend_from_text(
        &mut self,
        text: &str,
        symbol: &dyn Fn(&str) -> Option<u32>,
    ) -> Result<(), ProgramError> {
        let mut parser = Parser { rest: text, comment: Vec::new(), symbol };
        parser.program(self).map_err(|cause| {
            let line = text[..text.len() - parser.rest.len()].matches('\n').count() + 1;
            ProgramError(format!("line {line}: {cause}"))
        })
    }
}

struct Parser<'a> {
    rest: &'a str,
    comment: Vec<&'a str>,
    symbol: &'a dyn Fn(&str) -> Option<u32>,
}

impl<'a> Parser<'a> {
    fn program(&mut self, program: &mut Program) -> Parsed<()> {
        loop {
            self.comment.clear();
            self.skip_blanks();
            if self.rest.is_empty() {
                return Ok(());
            }
            let comment = (!self.comment.is_empty()).then(|| self.comment.join("\n"));
            if self.eat(".") {
                self.declaration(program, comment)?;
            } else {
                add_rule(program, Rule { comment, ..self.rule()? })?;
            }
            self.expect(".")?;
        }
    }

    fn declaration(&mut self, program: &mut Program, comment: Option<String>) -> Parsed<()> {
        let (keyword, name) = (self.word()?, self.word()?);
        if let Some(&(kind, _)) = RelationKind::KEYWORDS.iter().find(|(_, k)| *k == keyword) {
            let relation = Relation { comment, ..Relation::new(kind, self.list(Self::word)?) };
            return match program.relations.insert(name.to_owned(), relation) {
                Some(_) => Err(format!("{name} is declared twice")),
                None => Ok(()),
            };
        }
        if keyword == "type" {
            self.expect("=")?;
            let (count, element) = (self.number()? as usize, self.word()?.to_owned());
            program.types.insert(name.to_owned(), Type { count, element });
            return Ok(());
        }
        let relation = program.relation_mut(name).map_err(|error| error.0)?;
        match keyword {
            "output" => relation.is_output = true,
            "trace" => relation.is_traced = true,
            "rare" => relation.is_rare = true,
            "within" => relation.within = Some(self.word()?.to_owned()),
            _ => return Err(format!(".{keyword} is no declaration")),
        }
        Ok(())
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let mut limit = None;
        if self.eat("@limit") {
            limit = self.list(Self::word)?.pop().map(str::to_owned);
        }
        let is_next = self.eat("next ");
        let head = self.atom()?;
        let mut body = Vec::new();
        while self.eat(if body.is_empty() { ":-" } else { "," }) {
            body.push(self.literal()?);
        }
        Ok(Rule { is_next, limit, ..Rule::new(head, body) })
    }

    fn literal(&mut self) -> Parsed<Literal> {
        if self.eat("!") {
            return self.atom().map(Literal::Fails);
        }
        let start = self.rest;
        let is_atom = self.word().is_ok() && self.eat("(");
        self.rest = start;
        if is_atom {
            return self.atom().map(Literal::Holds);
        }
        let left = self.expr()?;
        self.expect("!=")?;
        Ok(Literal::Differs(left, self.expr()?))
    }

    fn atom(&mut self) -> Parsed<Atom> {
        Ok(Atom::new(self.word()?, self.list(Self::expr)?))
    }

    fn expr(&mut self) -> Parsed<Expr> {
        self.skip_blanks();
        if self.rest.starts_with('(') {
            return self.list(Self::expr).map(Expr::Tuple);
        }
        let word = self.word()?;
        if word == "_" {
            Ok(Expr::Any)
        } else if let Ok(number) = word.parse() {
            Ok(Expr::Number(number))
        } else if word.starts_with(char::is_uppercase) {
            Ok(Expr::Variable(word.to_owned()))
        } else {
            (self.symbol)(word).map(Expr::Symbol).ok_or(format!("{word} is no known constant"))
        }
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn number(&mut self) -> Parsed<u32> {
        self.word()?.parse().map_err(|_| "expected a number".to_owned())
    }

    fn word(&mut self) -> Parsed<&'a str> {
        self.skip_blanks();
        // A dot before a small letter qualifies a name, as in `closure.given`. Any other ends a
        // rule.
        let goes_on = |&(at, c): &(usize, char)| match c {
            '.' => at > 0 && self.rest[at + 1..].starts_with(char::is_lowercase),
            _ => c.is_alphanumeric() || c == '_' || c == ':',
        };
        let end = self.rest.char_indices().find(|next| !goes_on(next));
        let (word, rest) = self.rest.split_at(end.map_or(self.rest.len(), |(at, _)| at));
        self.rest = rest;
        if word.is_empty() { Err("expected a name".to_owned()) } else { Ok(word) }
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(format!("expected `{token}`")) }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn skip_blanks(&mut self) {
        loop {
            let text = self.rest.trim_start();
            if self.rest[..self.rest.len() - text.len()].matches('\n').count() > 1 {
                self.comment.clear();
            }
            self.rest = text;
            let Some(comment) = text.strip_prefix('%') else { return };
            let (line, rest) = comment.split_at(comment.find('\n').unwrap_or(comment.len()));
            self.comment.push(line.trim());
            self.rest = rest;
        }
    }
}

/// A rule for a table is one of its rows.
fn add_rule(program: &mut Program, rule: Rule) -> Parsed<()> {
    let relation = program.relations.get_mut(&rule.head.relation);
    let Some(table) = relation.filter(|relation| relation.kind == RelationKind::Table) else {
        program.rules.push(rule);
        return Ok(());
    };
    let words = rule.head.args.iter().filter_map(|arg| match arg {
        Expr::Number(word) | Expr::Symbol(word) => Some(*word),
        _ => None,
    });
    let row: Vec<u32> = words.collect();
    if !rule.body.is_empty() || row.len() != table.columns.len() {
        return Err(format!("a row of {} is one constant for each column", rule.head.relation));
    }
    table.rows.extend(row);
    Ok(())
}
