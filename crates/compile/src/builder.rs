//! A program under construction.

use foldhash::HashMap;
use tacita_datalog::{Atom, Literal, Program, Relation, RelationKind, Rule};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Term, Witness};
use tacita_rules::File;

use crate::Limit;

pub struct Builder {
    pub program: Program,
    pub limits: Vec<Limit>,
    /// The number of each goal, by the prefix of the facts that it is matched on.
    pub goals: HashMap<(String, Vec<Witness>), usize>,
    /// The rows of tables, which may be filled before they are declared.
    tables: HashMap<String, Vec<u32>>,
    comment: Option<String>,
}

/// The error for a program that cannot be read or planned, as after a bad edit of the fixed rules.
pub fn faulty_rules(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::environment(format!(
        "the Datalog rules built into this program are faulty: {cause}"
    ))
    .remedy("if you have not edited them, report this as a bug")
}

impl Builder {
    /// `copying` is the number of the rule that copies facts between equals.
    pub fn new(copying: usize) -> Self {
        // The fixed rules refer to these three by their position.
        let limits = vec![Limit::Subsets, Limit::Derivations(copying), Limit::Images(copying)];
        let (program, goals, tables) = Default::default();
        Self { program, limits, goals, tables, comment: None }
    }

    /// Adds fixed rules. `prefixes` replace `$` and `^` in a template.
    pub fn include(&mut self, file: File, prefixes: &[&str]) -> Result<()> {
        let fill = |text: String, (mark, prefix): (&char, &&str)| {
            text.replace(*mark, &format!("{prefix}_"))
        };
        let text = ['$', '^'].iter().zip(prefixes).fold(file.text.to_owned(), fill);
        let symbol = |name: &str| match name {
            "rdf:type" => Some(Term::TYPE.0),
            "owl:sameAs" => Some(Term::SAME_AS.0),
            _ => None,
        };
        let added = self.program.extend_from_text(&text, &symbol);
        added.map_err(|error| faulty_rules(format!("{}, {error}", file.name)))
    }

    /// Declares a view of terms.
    pub fn view(&mut self, name: &str, width: usize) -> &mut Relation {
        let relation = Relation::new(RelationKind::View, vec!["term"; width]);
        self.program.relations.entry(name.to_owned()).or_insert(relation)
    }

    /// The words of a table.
    pub fn table(&mut self, name: &str) -> &mut Vec<u32> {
        self.tables.entry(name.to_owned()).or_default()
    }

    /// Fills a table of one column.
    pub fn list(&mut self, name: &str, terms: impl IntoIterator<Item = Term>) {
        self.table(name).extend(terms.into_iter().map(|term| term.0));
    }

    pub fn limit(&mut self, limit: Limit) -> u32 {
        self.limits.push(limit);
        self.limits.len() as u32 - 1
    }

    /// Puts a remark above the next rule.
    pub fn comment(&mut self, text: String) {
        self.comment = Some(text);
    }

    pub fn rule(&mut self, head: Atom, body: Vec<Literal>, limit: Option<u32>) {
        let joined = body.iter().filter(|literal| matches!(literal, Literal::Holds(_))).count();
        let (comment, limit) = (self.comment.take(), limit.filter(|_| joined > 1));
        self.program.rules.push(Rule { comment, limit, ..Rule::new(head, body) });
    }

    pub fn finish(mut self) -> Result<(Program, Vec<Limit>)> {
        for (name, mut rows) in self.tables {
            let table = self.program.relation_mut(&name).map_err(faulty_rules)?;
            if table.columns.len() == 1 {
                rows.sort_unstable();
                rows.dedup();
            }
            table.rows = rows;
        }
        Ok((self.program, self.limits))
    }
}
