//! Runs a search within its budget, and says what was too hard if that is spent.

use std::time::Duration;

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;

use crate::budget::{Deadline, TooHard};

/// The most rules that a message names.
const MAX_NAMED_RULES: usize = 12;

/// Runs a search on the workers, for at most `budget`.
pub fn within_budget<T: Send>(
    instance: &Instance,
    budget: Duration,
    search: impl FnOnce(Deadline) -> std::result::Result<T, TooHard> + Send,
) -> Result<T> {
    instance.pool.install(|| search(Deadline::after(budget))).map_err(|part| {
        let rules = part.rules.iter().map(|&rule| match instance.theory.dependencies.get(rule) {
            Some(rule) => rule.title(),
            None => format!("the axiom `{}`", instance.theory.rule_name(rule)),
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
