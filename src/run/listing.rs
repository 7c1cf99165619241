//! The compiled program as text.

use std::io::{self, Write};

use itertools::Itertools;
use tacita_datalog::Program;
use tacita_logic::{Cause, Origin, Term};

use crate::Instance;

impl Instance {
    /// A line for each active axiom of the ontology, which says why it is active.
    pub(crate) fn active_axioms(&self) -> Vec<String> {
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
            let derived = self.show(active.horn.conclusion.predicate().term());
            Some(format!(
                "{}: {}: derives {derived}, which {reason}",
                axiom.place.as_ref()?,
                axiom.text
            ))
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
            ("Active axioms", self.active_axioms()),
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
