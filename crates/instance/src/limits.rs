//! How large a run may grow, and what to say when it does not fit.

use itertools::Itertools;
use tacita_compile::{Compiled, Limit, Stop};
use tacita_diagnostic::Diagnostic;

use crate::instance::Instance;

/// The default limits are these, and one more for each asserted fact, so that a join that grows
/// with the data is not mistaken for one that explodes.
const IMAGES: u64 = 5_000_000;
const DERIVATIONS: u64 = 10_000_000;

impl Instance {
    /// The most matches that one rule may list.
    pub fn most_images(&self) -> u64 {
        self.settings.max_images.unwrap_or(IMAGES + self.statement_count())
    }

    /// The most derivations by one axiom.
    pub fn most_derivations(&self) -> u64 {
        self.settings.max_derivations.unwrap_or(DERIVATIONS + self.statement_count())
    }

    fn statement_count(&self) -> u64 {
        self.documents.iter().map(|document| document.statements.len() as u64).sum()
    }

    /// Why a run of this program ended early, in the user's terms.
    pub fn explain_stop(&self, compiled: &Compiled, stop: Stop) -> Diagnostic {
        let limit = match stop {
            Stop::Limit(limit) => limit,
            Stop::Failed(cause) => return cause,
            Stop::Lost(process) => {
                let unknown = || Diagnostic::environment("lost another process");
                return self
                    .processes
                    .cluster()
                    .map_or_else(unknown, |cluster| cluster.lost(process));
            }
        };
        let is_derivations = matches!(limit, Limit::Derivations(_));
        let most = if is_derivations { self.most_derivations() } else { self.most_images() };
        let blame = |rule: usize, cause: String| match self.theory.dependencies.get(rule) {
            Some(rule) => rule.refusal(&cause),
            None => {
                Diagnostic::refused(format!("the axiom `{}` {cause}", self.theory.rule_name(rule)))
            }
        };
        let has_path = |rule: usize| {
            self.policy.rules.get(rule).is_some_and(|rule| !rule.condition.paths.is_empty())
        };
        let too_many_images = format!("is past the limit of {most} images");
        match limit {
            Limit::Derivations(rule) => blame(rule, format!("takes the closure past the limit of {most} derivations"))
                .remedy("look for a huge group of equal or connected individuals, or raise --max-derivations"),
            Limit::Images(rule) if has_path(rule) => blame(rule, too_many_images)
                .note("a path whose two ends the rule needs is followed from each start on its own")
                .remedy("end the path at a fixed term, or raise --max-images"),
            Limit::Images(rule) => blame(rule, too_many_images)
                .remedy("make its patterns more selective, or raise --max-images"),
            Limit::Matches(constraint) => {
                self.theory.constraints[constraint].refusal(&too_many_images).remedy("raise --max-images")
            }
            Limit::Cycles => Diagnostic::refused(format!(
                "telling which blank nodes are cut off is past the limit of {most} steps"
            ))
            .note("many links are hidden in a large cycle of blank nodes that nothing leads to")
            .remedy("give one of those nodes an IRI, or raise --max-images"),
            Limit::Answers => Diagnostic::refused(format!("the query {too_many_images}"))
                .remedy("make its patterns more selective, or raise --max-images"),
            Limit::Subsets => Diagnostic::refused(format!(
                "the violations are past the limit of {most} subsets to compare"
            ))
            .note(format!(
                "they are those of: {}",
                compiled.listed.iter().map(|&rule| self.theory.rule_name(rule)).join(", ")
            ))
            .remedy("drop the atoms that others in their rule imply, or raise --max-images"),
        }
    }
}
