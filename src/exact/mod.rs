//! The semantics that are defined by all censors of an instance, and need a search.

mod answers;
mod disclosable;
mod ground;
mod optimal;
mod rows;

use std::time::Duration;

use itertools::Itertools;
use tacita_compile::{Compiled, Images, Minimality, Presence, Wanted, add_images, faulty_rules};
use tacita_datalog::Outputs;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_exact::{Deadline, TooHard};

pub(crate) use optimal::Recovery;

use crate::Instance;

/// The most rules that a message names.
const MAX_NAMED_RULES: usize = 12;

impl Instance {
    /// The program that outputs the images, and runs no rounds.
    pub(crate) fn compile_images(
        &self,
        presence: &Presence,
        wanted: Wanted<'_>,
    ) -> Result<(Compiled, Images)> {
        let mut compiled = self.compile(Minimality::AcrossRules, presence)?;
        compiled.program.relation_mut("published").map_err(faulty_rules)?.is_output = false;
        let images = add_images(&mut compiled, &self.theory, presence, wanted)?;
        Ok((compiled, images))
    }

    fn images(&self, presence: &Presence, wanted: Wanted<'_>) -> Result<(Images, Outputs)> {
        let (mut compiled, images) = self.compile_images(presence, wanted)?;
        Ok((images, self.run(&mut compiled)?))
    }

    /// Runs a search on the workers, for at most `budget`.
    fn search<T: Send>(
        &self,
        budget: Duration,
        search: impl FnOnce(Deadline) -> std::result::Result<T, TooHard> + Send,
    ) -> Result<T> {
        self.pool.install(|| search(Deadline::after(budget))).map_err(|part| {
            let rules = part.rules.iter().map(|&rule| match self.theory.dependencies.get(rule) {
                Some(rule) => rule.title(),
                None => format!("the axiom `{}`", self.rule_name(rule)),
            });
            let mut rules = rules.unique().collect_vec();
            if rules.len() > MAX_NAMED_RULES {
                let others = rules.drain(MAX_NAMED_RULES..).count();
                rules.push(format!("{others} more"));
            }
            Diagnostic::refused(format!(
                "the search is past its budget of {} s, so there is no exact result",
                budget.as_secs_f64()
            ))
            .note(format!(
                "the hardest part has {} facts, tied together in {} places by {}",
                part.facts,
                part.requirements,
                rules.join(", ")
            ))
            .remedy("raise --budget, or use --semantics mpv, which needs no search")
        })
    }
}
