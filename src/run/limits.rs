//! How large a run may grow, and what to say when it does not fit.

use itertools::Itertools;
use tacita_compile::{Compiled, Limit};
use tacita_datalog::Halt;
use tacita_diagnostic::Diagnostic;

use crate::Instance;

/// The default limits are these, and one more for each asserted fact, so that a join that grows
/// with the data is not mistaken for one that explodes.
const IMAGES: u64 = 5_000_000;
const DERIVATIONS: u64 = 10_000_000;

impl Instance {
    pub(crate) fn most_rows(&self, limit: Limit) -> u64 {
        let facts: u64 =
            self.documents.iter().map(|document| document.statements.len() as u64).sum();
        match limit {
            Limit::Derivations(_) => self.settings.max_derivations.unwrap_or(DERIVATIONS + facts),
            _ => self.settings.max_images.unwrap_or(IMAGES + facts),
        }
    }

    /// Why a run of this program ended early, in the user's terms.
    pub(crate) fn explain_halt(&self, compiled: &Compiled, halt: Halt) -> Diagnostic {
        let limit = match halt {
            Halt::Limit(limit) => compiled.limits[limit as usize],
            Halt::Failed(cause) => return Diagnostic::environment(cause),
            Halt::Lost(process) => {
                let unknown = || Diagnostic::environment("lost another process");
                return self.cluster.as_ref().map_or_else(unknown, |cluster| cluster.lost(process));
            }
        };
        let most = self.most_rows(limit);
        let blame = |rule: usize, cause: String| match self.theory.dependencies.get(rule) {
            Some(rule) => rule.refusal(&cause),
            None => Diagnostic::refused(format!("the axiom `{}` {cause}", self.rule_name(rule))),
        };
        let too_many_images = format!("is past the limit of {most} images");
        match limit {
            Limit::Derivations(rule) => blame(rule, format!("takes the closure past the limit of {most} derivations"))
                .remedy("look for a huge group of equal or connected individuals, or raise --max-derivations"),
            Limit::Images(rule) => blame(rule, too_many_images)
                .remedy("make its patterns more selective, or raise --max-images"),
            Limit::Matches(constraint) => {
                self.theory.constraints[constraint].refusal(&too_many_images).remedy("raise --max-images")
            }
            Limit::Answers => Diagnostic::refused(format!("the query {too_many_images}"))
                .remedy("make its patterns more selective, or raise --max-images"),
            Limit::Subsets => Diagnostic::refused(format!(
                "the violations are past the limit of {most} subsets to compare"
            ))
            .note(format!(
                "they are those of: {}",
                compiled.listed.iter().map(|&rule| self.rule_name(rule)).join(", ")
            ))
            .remedy("drop the atoms that others in their rule imply, or raise --max-images"),
        }
    }
}
