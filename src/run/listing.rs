//! The compiled program as text.

use std::fmt;
use std::io::{self, Write};

use itertools::Itertools;
use tacita_datalog::Program;
use tacita_diagnostic::Place;
use tacita_logic::{Cause, Origin, Term};

use crate::Instance;

/// An active axiom as its author wrote it, and why it is active.
pub(crate) struct ListedAxiom<'a> {
    pub place: &'a Place,
    pub text: &'a str,
    pub reason: String,
}

/// One line, whatever the user's files hold.
impl fmt::Display for ListedAxiom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = format!("{}: {}: {}", self.place, self.text, self.reason);
        f.write_str(&line.replace(char::is_control, " "))
    }
}

impl Instance {
    /// The active axioms of the ontology.
    pub(crate) fn active_axioms(&self) -> Vec<ListedAxiom<'_>> {
        let theory = &self.theory;
        let active = theory.activation.axioms.iter().unique_by(|active| active.horn.axiom);
        let lines = active.filter_map(|active| {
            let axiom = theory.ontology.axiom(active.horn.axiom);
            let reason = match active.cause {
                Cause::Pattern(rule) => format!("{} depends on", theory.dependencies[rule].title()),
                Cause::Axiom(other) => {
                    format!("the axiom `{}` depends on", theory.ontology.axiom(other).text)
                }
                Cause::Equality => "bears on equality".to_owned(),
            };
            let derived = match active.horn.conclusion.predicate().term() {
                name if name.is_helper() => "membership in an anonymous class".to_owned(),
                name => self.show(name),
            };
            let reason = format!("derives {derived}, which {reason}");
            Some(ListedAxiom { place: axiom.place.as_ref()?, text: &axiom.text, reason })
        });
        lines.collect()
    }

    /// Writes a program, after remarks on its rules and the active axioms.
    pub(crate) fn write_program(&self, program: &Program, out: &mut dyn Write) -> io::Result<()> {
        let rules = self.theory.dependencies.iter().enumerate();
        let rules = rules.filter(|(_, rule)| matches!(rule.origin, Origin::Policy(_)));
        let rules = rules.map(|(number, rule)| format!("{number}: {}", rule.name)).collect_vec();
        let prefixes =
            self.prefixes.iter().map(|(prefix, namespace)| format!("{prefix}: <{namespace}>"));
        for (title, lines) in [
            ("Prefixes", prefixes.collect()),
            ("Rules", rules),
            ("Active axioms", self.active_axioms().iter().map(ToString::to_string).collect()),
        ] {
            writeln!(out, "% {title}{}", if lines.is_empty() { ": none" } else { "" })?;
            lines.iter().try_for_each(|line| {
                writeln!(out, "%   {}", line.replace(char::is_control, " "))
            })?;
        }
        writeln!(out)?;
        program.write(out, &|word| match Term(word) {
            term if term.is_helper() => format!("helper:{}", term.index()),
            term => self.show(term),
        })
    }
}
