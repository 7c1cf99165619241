//! A program under construction.

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexSet;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Checked, Literal, Program, Relation, RelationKind, Rule};
use tacita_logic::{Predicate, Term, Theory, Witness};

use crate::compiled::{Clash, Compiled, Limit, Section, faulty_rules};
use crate::conjunct::Walk;
use crate::templates::expand;

pub struct Builder {
    pub program: Program,
    /// Each goal at its number: the facts that it is matched on, and its witnesses.
    pub goals: IndexSet<(String, Vec<Witness>), foldhash::fast::RandomState>,
    pub clashes: Vec<Clash>,
    /// The rules whose violations are listed.
    pub listed: Vec<usize>,
    /// The table of each list, and the last state of each walk. The alternatives of a rule share them.
    pub lists: HashMap<Arc<[Term]>, String>,
    pub walks: Vec<(&'static str, Walk, String)>,
    limits: HashMap<String, Limit>,
    /// The rows of tables, which may be filled before they are declared.
    tables: HashMap<String, Vec<u32>>,
    sections: IndexSet<Section>,
    /// The position of the section that new rules and relations go to.
    section: usize,
    comment: Option<String>,
}

impl Builder {
    /// Starts with `base.dl`.
    pub fn new(theory: &Theory) -> Result<Self> {
        let mut builder = Self {
            program: Program::default(),
            goals: IndexSet::default(),
            clashes: Vec::new(),
            listed: Vec::new(),
            lists: HashMap::default(),
            walks: Vec::new(),
            limits: HashMap::default(),
            tables: HashMap::default(),
            sections: [Section::Job].into(),
            section: 0,
            comment: None,
        };
        // The limits that the fixed rules name.
        builder.limit("subsets".to_owned(), Limit::Subsets);
        builder
            .limit("copying.derivations".to_owned(), Limit::Derivations(theory.copying_number()));
        builder.limit("copying.images".to_owned(), Limit::Images(theory.copying_number()));
        builder.limit("cycles".to_owned(), Limit::Cycles);
        builder.include("base")?;
        builder.list("universal_class", theory.hierarchy.universal_classes());
        builder.list("reflexive", theory.hierarchy.reflexive_properties());
        builder.list_names(theory);
        Ok(builder)
    }

    /// Adds a file of fixed rules, or a template with no parameters, under the headings of its
    /// files.
    pub fn include(&mut self, name: &str) -> Result<()> {
        for piece in expand(name, &[]).map_err(faulty_rules)? {
            let section = self.sections.insert_full(Section::File(piece.file)).0;
            self.add_text(piece.file, &piece.text, section)?;
        }
        Ok(())
    }

    /// Adds a template of the fixed rules to the current section.
    pub fn instantiate(&mut self, name: &str, arguments: &[&str]) -> Result<()> {
        let pieces = expand(name, arguments).map_err(faulty_rules)?;
        pieces.iter().try_for_each(|piece| self.add_text(piece.file, &piece.text, self.section))
    }

    fn add_text(&mut self, file: usize, text: &str, section: usize) -> Result<()> {
        let symbol = |name: &str| match name {
            "rdf:type" => Some(Term::TYPE.0),
            "owl:sameAs" => Some(Term::SAME_AS.0),
            _ => name.strip_prefix("term:")?.parse().ok(),
        };
        let (rules, relations) = (self.program.rules.len(), self.program.relations.len());
        let added = self.program.extend_from_text(text, &symbol);
        added.map_err(|error| {
            faulty_rules(format!("{}, {error}", tacita_rules::FILES[file].name))
        })?;
        self.program.rules[rules..].iter_mut().for_each(|rule| rule.section = section);
        self.program.relations[relations..].values_mut().for_each(|new| new.section = section);
        Ok(())
    }

    /// Says where the rules and relations from now on are printed.
    pub fn section(&mut self, section: Section) {
        self.section = self.sections.insert_full(section).0;
    }

    pub fn current_section(&self) -> usize {
        self.section
    }

    /// Declares a view of terms.
    pub fn view(&mut self, name: &str, width: usize) -> &mut Relation {
        let relation = Relation::new(RelationKind::View, vec!["term"; width]);
        let relation = Relation { section: self.section, ..relation };
        self.program.relations.entry(name.to_owned()).or_insert(relation)
    }

    /// A relation that is declared already, so that a job can have it reported.
    pub fn relation(&mut self, name: &str) -> Result<&mut Relation> {
        self.program.relation_mut(name).map_err(faulty_rules)
    }

    /// The words of a table.
    pub fn table(&mut self, name: &str) -> &mut Vec<u32> {
        self.tables.entry(name.to_owned()).or_default()
    }

    /// Fills a table of one column. With [`Term::UNLISTED`], it has every term.
    pub fn list(&mut self, name: &str, terms: impl IntoIterator<Item = Term>) {
        self.table(name).extend(terms.into_iter().map(|term| term.0));
    }

    /// Fills the tables `NAME_class` and `NAME_property`.
    pub fn list_by_kind(&mut self, name: &str, predicates: impl IntoIterator<Item = Predicate>) {
        let (classes, properties): (Vec<_>, Vec<_>) =
            predicates.into_iter().partition(|name| matches!(name, Predicate::Class(_)));
        for (kind, names) in [("class", classes), ("property", properties)] {
            self.list(&format!("{name}_{kind}"), names.into_iter().map(Predicate::term));
        }
    }

    /// Declares a limit, and returns its name. All rules with that name share one count.
    pub fn limit(&mut self, name: String, limit: Limit) -> String {
        self.limits.insert(name.clone(), limit);
        name
    }

    /// Declares a limit on the same thing as another, with a count of its own.
    pub fn limit_like(&mut self, other: &str, name: &str) -> String {
        self.limit(name.to_owned(), self.limits[other])
    }

    /// Puts a remark above the next rule.
    pub fn comment(&mut self, text: impl Into<String>) {
        self.comment = Some(text.into());
    }

    pub fn rule(&mut self, head: Atom, body: Vec<Literal>, limit: Option<&str>) {
        let joined = body.iter().filter(|literal| matches!(literal, Literal::Holds(_))).count();
        let (comment, limit) =
            (self.comment.take(), limit.filter(|_| joined > 1).map(str::to_owned));
        self.program.rules.push(Rule {
            comment,
            limit,
            section: self.section,
            ..Rule::new(head, body)
        });
    }

    /// Rewrites the rules for a table that has every row.
    fn assume(&mut self, table: &str) {
        self.program.rules.retain_mut(|rule| {
            rule.body.retain(|l| !matches!(l, Literal::Holds(atom) if atom.relation == table));
            rule.body_atoms().all(|atom| atom.relation != table)
        });
    }

    /// Drops what no output needs, and checks the rest.
    pub fn finish(mut self) -> Result<Compiled> {
        for (name, mut rows) in std::mem::take(&mut self.tables) {
            if self.relation(&name)?.columns.len() == 1 {
                rows.sort_unstable();
                rows.dedup();
                if rows.contains(&Term::UNLISTED.0) {
                    self.assume(&name);
                }
            }
            self.relation(&name)?.rows = rows;
        }
        self.program.prune();
        Ok(Compiled {
            program: Arc::new(Checked::new(self.program).map_err(faulty_rules)?),
            limits: self.limits,
            clashes: self.clashes,
            goals: self.goals.into_iter().map(|(_, witnesses)| witnesses).collect(),
            sections: self.sections.into_iter().collect(),
            listed: self.listed,
        })
    }
}
