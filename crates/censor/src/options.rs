//! Which censor to compute.

use std::time::Duration;

use tacita_diagnostic::{Diagnostic, Result};

use crate::semantics::{Semantics, require_rounds};

/// A semantics, and what to compute besides the censor.
#[derive(Clone, Debug)]
pub struct Options {
    /// The semantics.
    pub semantics: Semantics,
    /// Count what each rule hides.
    pub counts_rules: bool,
    /// Keep what it takes to explain the censor. Rules are then counted too.
    pub keeps_record: bool,
    /// Count the closure, though only asserted facts are published. Otherwise its size is 0.
    pub counts_closure: bool,
    /// Give a release that has a finding, where that would be an error. It must not be given out.
    pub keeps_findings: bool,
    /// The classes and properties whose facts `optimal` puts back first.
    pub preferred: Vec<String>,
    /// How long a search may take.
    pub budget: Duration,
}

impl Options {
    /// How long a search may take by default.
    pub const DEFAULT_BUDGET: Duration = Duration::from_secs(600);

    /// The censor of a semantics, and nothing more.
    pub fn new(semantics: Semantics) -> Self {
        Self {
            semantics,
            counts_rules: false,
            keeps_record: false,
            counts_closure: true,
            keeps_findings: false,
            preferred: Vec::new(),
            budget: Self::DEFAULT_BUDGET,
        }
    }

    /// Refuses options that do not go with each other, or with publishing asserted facts only.
    pub fn check(&self, asserted_only: bool) -> Result<()> {
        if !self.preferred.is_empty() && self.semantics != Semantics::Optimal {
            let cause = format!("--prefer has no meaning under `{}`", self.semantics);
            return Err(Diagnostic::usage(cause).remedy("use --semantics optimal"));
        }
        if asserted_only {
            require_rounds(self.semantics, "go with --asserted-only, or make a release")
        } else {
            Ok(())
        }
    }
}
