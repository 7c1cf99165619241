//! Writes the text form of a program.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Atom, Expr, Literal, Program, Relation, RelationKind, Rule};

type Names<'a> = &'a dyn Fn(u32) -> String;

impl Program {
    /// Writes the whole program, so that it reads back. `symbol` names the constants.
    pub fn write(&self, out: &mut dyn Write, symbol: Names<'_>) -> io::Result<()> {
        self.write_types(out)?;
        self.relations.iter().try_for_each(|(name, relation)| relation.write(out, name))?;
        self.rules.iter().try_for_each(|rule| rule.write(out, symbol))?;
        self.write_tables(out, symbol)
    }

    /// Writes the declarations of the types.
    pub fn write_types(&self, out: &mut dyn Write) -> io::Result<()> {
        self.types.iter().try_for_each(|(name, definition)| {
            writeln!(out, ".type {name} = {} {}.", definition.count, definition.element)
        })
    }

    /// Writes the rows of all tables.
    pub fn write_tables(&self, out: &mut dyn Write, symbol: Names<'_>) -> io::Result<()> {
        for (name, table) in self.relations.iter().filter(|(_, table)| !table.rows.is_empty()) {
            writeln!(out)?;
            for row in table.rows.chunks(table.columns.len()) {
                let words = row.iter().zip(&table.columns).map(|(&word, column)| {
                    if column == "term" { symbol(word) } else { word.to_string() }
                });
                writeln!(out, "{name}({}).", words.format(", "))?;
            }
        }
        Ok(())
    }
}

fn write_comment(out: &mut dyn Write, comment: Option<&str>) -> io::Result<()> {
    let mut lines = comment.into_iter().flat_map(|comment| comment.split(['\n', '\r']));
    lines.try_for_each(|line| writeln!(out, "% {line}"))
}

impl Relation {
    /// Writes its declaration.
    pub fn write(&self, out: &mut dyn Write, name: &str) -> io::Result<()> {
        write_comment(out, self.comment.as_deref())?;
        for (_, keyword) in RelationKind::KEYWORDS.iter().filter(|(kind, _)| *kind == self.kind) {
            writeln!(out, ".{keyword} {name}({}).", self.columns.join(", "))?;
        }
        if let Some(whole) = &self.within {
            writeln!(out, ".within {name} {whole}.")?;
        }
        [("output", self.is_output), ("trace", self.is_traced), ("rare", self.is_rare)]
            .iter()
            .filter(|(_, is_marked)| *is_marked)
            .try_for_each(|(mark, _)| writeln!(out, ".{mark} {name}."))
    }
}

impl Rule {
    /// Writes the rule, under its comment.
    pub fn write(&self, out: &mut dyn Write, symbol: Names<'_>) -> io::Result<()> {
        write_comment(out, self.comment.as_deref())?;
        writeln!(out, "{}", self.text(symbol))
    }

    /// A message that blames this rule.
    pub(crate) fn fault(&self, cause: &str) -> String {
        format!("{cause}, in {}", self.text(&|word| format!("#{word}")))
    }

    fn text(&self, symbol: Names<'_>) -> String {
        let limit =
            self.limit.as_ref().map(|limit| format!("@limit({limit}) ")).unwrap_or_default();
        let next = if self.is_next { "next " } else { "" };
        let neck = if self.body.is_empty() { "" } else { " :- " };
        let body = self.body.iter().map(|literal| match literal {
            Literal::Holds(atom) => atom.text(symbol),
            Literal::Fails(atom) => format!("!{}", atom.text(symbol)),
            Literal::Differs(a, b) => format!("{} != {}", a.text(symbol), b.text(symbol)),
        });
        format!("{limit}{next}{}{neck}{}.", self.head.text(symbol), body.format(", "))
    }
}

impl Atom {
    fn text(&self, symbol: Names<'_>) -> String {
        format!("{}{}", self.relation, list(&self.args, symbol))
    }
}

impl Expr {
    fn text(&self, symbol: Names<'_>) -> String {
        match self {
            Self::Variable(name) => name.clone(),
            Self::Any => "_".to_owned(),
            Self::Number(number) => number.to_string(),
            Self::Symbol(word) => symbol(*word),
            Self::Tuple(items) => list(items, symbol),
        }
    }
}

fn list(items: &[Expr], symbol: Names<'_>) -> String {
    format!("({})", items.iter().map(|item| item.text(symbol)).format(", "))
}
