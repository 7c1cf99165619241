//! The compiled program as text.

use std::fmt;
use std::io::{self, Write};

use itertools::Itertools;
use tacita_compile::{Compiled, Legend};
use tacita_diagnostic::Place;
use tacita_logic::Cause;

use crate::instance::Instance;

/// An active axiom as its author wrote it, and why it is active.
pub struct ListedAxiom<'a> {
    /// Where it is written.
    pub place: &'a Place,
    /// Its text.
    pub text: &'a str,
    /// What it derives, and what depends on that.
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
    pub fn active_axioms(&self) -> Vec<ListedAxiom<'_>> {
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

    /// Writes a program in the words of the policy, with the prefixes and the active axioms.
    pub fn write_program(&self, program: &Compiled, out: &mut dyn Write) -> io::Result<()> {
        let prefixes =
            self.prefixes.iter().map(|(prefix, namespace)| format!("{prefix}: <{namespace}>"));
        let mut remarks = Vec::new();
        for (title, lines) in [
            (
                "Active axioms of the ontology",
                self.active_axioms().iter().map(ToString::to_string).collect_vec(),
            ),
            ("Prefixes", prefixes.collect()),
        ] {
            remarks.push(format!("==== {title}{}", if lines.is_empty() { ": none" } else { "" }));
            remarks.extend(lines);
        }
        let rules = self.policy.rules.iter().zip(&self.policy.spans);
        let rules = rules.map(|(rule, spans)| {
            (spans.rule.text().unwrap_or(&rule.name), &rule.variable_names[..])
        });
        let show = &|term| self.show(term);
        let filter = &|id| self.policy.filters.text(id);
        program.write(
            out,
            &Legend { theory: &self.theory, rules: rules.collect(), show, filter, remarks },
        )
    }
}
