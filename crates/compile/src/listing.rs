//! Prints a program for people: the policy's rules in the policy's words, then the fixed rules.

use std::io::{self, Write};

use itertools::Itertools;
use tacita_engine::{Expr, Literal, Rule};
use tacita_logic::{FilterId, Origin, Term, Theory, Witness};

use crate::compiled::{Compiled, Section};
use crate::syntax::variable_number;

/// The most witnesses of a goal that its legend names.
const MAX_WITNESSES: usize = 8;

const KEY: &str = "\
member(G, X, F), edge(G, X, Y, F) and triple(G, X, Y, P, F) say that the fact F meets goal G at those
terms. Those of `query` are in no image. helper:N is a class or property that is made up for an axiom.
What can have no effect under this policy is left out. datalog/README.md explains every relation:
search for the last part of its name.";

/// The words that the user has for what a program has numbers for.
pub struct Legend<'a> {
    /// What the program was compiled from.
    pub theory: &'a Theory,
    /// For each rule of the policy: its text as written, and the name of each of its variables.
    pub rules: Vec<(&'a str, &'a [String])>,
    /// The name of a term.
    pub show: &'a dyn Fn(Term) -> String,
    /// The text of a filter.
    pub filter: &'a dyn Fn(FilterId) -> &'a str,
    /// Lines to print between the compiled rules and the fixed ones.
    pub remarks: Vec<String>,
}

impl Compiled {
    /// Writes the program.
    pub fn write(&self, out: &mut dyn Write, legend: &Legend<'_>) -> io::Result<()> {
        let program = self.program.program();
        let rules = program.rules.iter().into_group_map_by(|rule| self.sections[rule.section]);
        let relations = program.relations.iter().into_group_map_by(|r| self.sections[r.1.section]);
        let of_policy = (0..legend.rules.len()).map(Section::Rule);
        let sections = of_policy.chain(rules.keys().chain(relations.keys()).copied());
        let symbol = |word| legend.symbol(Term(word));
        comment(out, KEY)?;
        writeln!(out)?;
        let mut remarks = Some(&legend.remarks);
        for section in sections.sorted().dedup() {
            if let Some(remarks) = remarks.take_if(|_| matches!(section, Section::File(_))) {
                comment(out, &remarks.join("\n"))?;
                writeln!(out)?;
                comment(out, "==== Types")?;
                program.write_types(out)?;
                writeln!(out)?;
            }
            let rules = rules.get(&section).map_or(&[][..], Vec::as_slice);
            let names = self.write_heading(out, section, rules, legend)?;
            for (name, relation) in relations.get(&section).into_iter().flatten() {
                relation.write(out, name)?;
            }
            rules.iter().try_for_each(|rule| renamed(rule, names).write(out, &symbol))?;
            writeln!(out)?;
        }
        comment(out, "==== Tables")?;
        program.write_tables(out, &symbol)
    }

    /// Says what a section is from, and what its goals are. Returns the names of its variables.
    fn write_heading<'a>(
        &self,
        out: &mut dyn Write,
        section: Section,
        rules: &[&Rule],
        legend: &Legend<'a>,
    ) -> io::Result<&'a [String]> {
        let (theory, mut names) = (legend.theory, &[][..]);
        let heading = match section {
            Section::Rule(number) => match theory.dependencies.get(number).map(|rule| &rule.origin)
            {
                Some(&Origin::Policy(position)) => {
                    names = legend.rules[position].1;
                    format!(
                        "Rule {number}: {}\n{}",
                        theory.rule_name(number),
                        legend.rules[position].0
                    )
                }
                _ => format!("Rule {number}, the axiom: {}", theory.rule_name(number)),
            },
            Section::Constraint(at) => format!("Constraint {at}: {}", theory.constraints[at].name),
            Section::Job => "The outputs of this job".to_owned(),
            Section::Draft => {
                "The draft: all rules once more, on the data without new facts".to_owned()
            }
            Section::File(position) => {
                let file = tacita_rules::FILES[position];
                let purpose = file.text.lines().map_while(|line| line.strip_prefix("% "));
                format!("datalog/{}\n{}", file.name, purpose.format("\n"))
            }
        };
        comment(out, &format!("==== {heading}"))?;
        if rules.is_empty() && matches!(section, Section::Rule(_)) {
            comment(
                out,
                "\nNo fact that the data can have meets its body, so it needs no Datalog.",
            )?;
        }
        let numbered = rules.iter().flat_map(|rule| rule.body_atoms()).filter_map(|atom| {
            let &Expr::Number(number) = atom.args.first()? else { return None };
            Some((atom.relation == "filter", number, atom.relation.as_str()))
        });
        let lines = numbered.sorted().dedup().filter_map(|(is_filter, number, relation)| {
            if is_filter {
                return Some(format!(
                    "\nfilter {number} is: {}",
                    (legend.filter)(FilterId(number))
                ));
            }
            [".member", ".edge", ".triple"].iter().any(|kind| relation.ends_with(kind)).then(|| {
                let witnesses = legend.witnesses(&self.goals[number as usize]);
                format!("\ngoal {number} of {relation} is met by: {witnesses}")
            })
        });
        if let Some(lines) = Some(lines.collect::<String>()).filter(|lines| !lines.is_empty()) {
            comment(out, &lines)?;
        }
        writeln!(out).map(|()| names)
    }
}

impl Legend<'_> {
    fn symbol(&self, term: Term) -> String {
        match term {
            Term::SOMETHING => "[]".to_owned(),
            Term::UNLISTED => "unlisted".to_owned(),
            _ if term.is_helper() => format!("helper:{}", term.index()),
            _ => (self.show)(term),
        }
    }

    /// The kinds of fact that meet a goal on the term `x`, or on `x` and `y`.
    fn witnesses(&self, all: &[Witness]) -> String {
        let patterns = all.iter().map(|witness| {
            let name = self.symbol(witness.predicate().term());
            match witness {
                Witness::Class(_) => format!("x a {name}"),
                Witness::Subject(_) => format!("x {name} []"),
                Witness::Object(_) => format!("[] {name} x"),
                Witness::Forward(_) => format!("x {name} y"),
                Witness::Backward(_) => format!("y {name} x"),
                Witness::Implying(_) => format!("facts of {name}"),
            }
        });
        let patterns = patterns.dedup().collect_vec();
        let more = patterns.len().checked_sub(MAX_WITNESSES).filter(|more| *more > 0);
        patterns
            .into_iter()
            .take(MAX_WITNESSES)
            .chain(more.map(|more| format!("{more} more")))
            .join(" | ")
    }
}

/// Writes text as a comment, whatever the user's files have put in it.
fn comment(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.split('\n').try_for_each(|line| {
        writeln!(out, "{}", format!("% {}", line.replace(char::is_control, " ")).trim_end())
    })
}

/// The rule with the names that the policy gives its variables. `[]` has none, and keeps its
/// number.
fn renamed(rule: &Rule, names: &[String]) -> Rule {
    fn rename(expr: &mut Expr, names: &[String]) {
        match expr {
            Expr::Tuple(items) => items.iter_mut().for_each(|item| rename(item, names)),
            Expr::Variable(name) => {
                let written = variable_number(name).and_then(|number| names.get(number));
                if let Some(written) = written.filter(|written| *written != "[]") {
                    name.clone_from(written);
                }
            }
            _ => {}
        }
    }
    let mut rule = rule.clone();
    let in_body = rule.body.iter_mut().flat_map(|literal| match literal {
        Literal::Holds(atom) | Literal::Fails(atom) => atom.args.iter_mut().collect(),
        Literal::Differs(left, right) => vec![left, right],
    });
    in_body.chain(&mut rule.head.args).for_each(|expr| rename(expr, names));
    rule
}
