//! Writes the text form of a program.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Atom, Expr, Literal, Program, Relation, RelationKind, Rule};

type Names<'a> = &'a dyn Fn(u32) -> String;

impl Program {
    /// Writes the declarations, the rules and then the tables. `symbol` names the constants.
    pub fn write(&self, out: &mut dyn Write, symbol: &dyn Fn(u32) -> String) -> io::Result<()> {
        for (name, definition) in &self.types {
            writeln!(out, ".type {name} = {} {}.", definition.count, definition.element)?;
        }
        for (name, relation) in &self.relations {
            write_declaration(out, name, relation)?;
        }
        for rule in &self.rules {
            if let Some(comment) = &rule.comment {
                writeln!(out)?;
                comment.split(['\n', '\r']).try_for_each(|line| writeln!(out, "% {line}"))?;
            }
            writeln!(out, "{}", rule.text(symbol))?;
        }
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

fn write_declaration(out: &mut dyn Write, name: &str, relation: &Relation) -> io::Result<()> {
    for (_, keyword) in RelationKind::KEYWORDS.iter().filter(|(kind, _)| *kind == relation.kind) {
        writeln!(out, ".{keyword} {name}({}).", relation.columns.join(", "))?;
    }
    relation.within.iter().try_for_each(|whole| writeln!(out, ".within {name} {whole}."))?;
    [("output", relation.is_output), ("trace", relation.is_traced), ("rare", relation.is_rare)]
        .iter()
        .filter(|(_, is_marked)| *is_marked)
        .try_for_each(|(mark, _)| writeln!(out, ".{mark} {name}."))
}

impl Rule {
    pub(crate) fn text(&self, symbol: Names<'_>) -> String {
        let limit = self.limit.map(|limit| format!("@limit({limit}) ")).unwrap_or_default();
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
