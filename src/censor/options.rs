//! Which censor to compute.

use std::time::Duration;

use tacita_compile::Minimality;
use tacita_diagnostic::{Diagnostic, Result};

use crate::Instance;

/// Which facts of a violation are hidden.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Every fact of each violation that has no smaller violation, of any rule, inside it.
    #[default]
    Mpv,
    /// The same, but violations are compared only within a rule and binding. It hides no less.
    Ampv,
    /// The `Mpv` censor, with each hidden fact put back in turn if some censor still holds them
    /// all. No further fact can be published.
    Optimal,
    /// For queries only: the facts that are in every optimal censor.
    Iga,
    /// For queries only: the answers that hold in every optimal censor.
    Ga,
}

impl Semantics {
    /// How the rounds that it starts with are run.
    pub(crate) fn minimality(self) -> Minimality {
        if self == Self::Ampv { Minimality::PerBinding } else { Minimality::AcrossRules }
    }

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mpv => "mpv",
            Self::Ampv => "ampv",
            Self::Optimal => "optimal",
            Self::Iga => "iga",
            Self::Ga => "ga",
        }
    }

    /// Whether it gives facts to publish, and not only answers.
    pub(crate) fn has_censor(self) -> bool {
        self.require_censor().is_ok()
    }

    /// Refuses a semantics that only answers queries.
    pub(crate) fn require_censor(self) -> Result<()> {
        let why = match self {
            Self::Iga => "the facts that all optimal censors share can break the policy",
            Self::Ga => "its answers need not follow from any one set of facts",
            _ => return Ok(()),
        };
        Err(Diagnostic::usage(format!("the semantics `{}` gives no censor", self.name()))
            .note(why)
            .remedy("use --semantics optimal, or ask with `tacita query`"))
    }

    /// Refuses a semantics that takes more than rounds. `job` ends "`optimal` cannot …".
    pub(crate) fn require_rounds(self, job: &str) -> Result<()> {
        match self {
            Self::Mpv | Self::Ampv => Ok(()),
            _ => Err(Diagnostic::usage(format!("the semantics `{}` cannot {job}", self.name()))
                .remedy("use --semantics mpv or ampv")),
        }
    }
}

/// What [`crate::Instance::censor`] computes. A [`Semantics`] converts into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct CensorOptions {
    pub(crate) semantics: Semantics,
    pub(crate) counts_rules: bool,
    pub(crate) preferred: Vec<String>,
    pub(crate) budget: Duration,
    pub(crate) keeps_record: bool,
}

impl CensorOptions {
    /// How long a search may take, unless [`Self::budget`] is set.
    pub const DEFAULT_BUDGET: Duration = Duration::from_secs(600);

    /// The censor of a semantics, and nothing more.
    pub fn new(semantics: Semantics) -> Self {
        Self {
            semantics,
            counts_rules: false,
            keeps_record: false,
            preferred: Vec::new(),
            budget: Self::DEFAULT_BUDGET,
        }
    }

    /// Also counts what each rule hides, for [`crate::Stats::rules`]. That takes a little time.
    pub fn count_rules(mut self, is_on: bool) -> Self {
        self.counts_rules = is_on;
        self
    }

    /// Also keeps what it takes to explain the censor.
    pub(crate) fn keep_record(mut self, is_on: bool) -> Self {
        self.keeps_record = is_on;
        self.counts_rules |= is_on;
        self
    }

    /// Under [`Semantics::Optimal`], puts back the facts of this class or property before others.
    /// It is a prefixed name or an IRI. Of several, the first one given goes first.
    pub fn prefer(mut self, name: impl Into<String>) -> Self {
        self.preferred.push(name.into());
        self
    }

    /// Limits the time of the search that `Optimal`, `Iga` and `Ga` need. Past it there is an
    /// error, and never an approximate result.
    pub fn budget(mut self, budget: Duration) -> Self {
        self.budget = budget;
        self
    }

    /// Refuses options that do not go with each other, or with how the instance was loaded.
    pub(crate) fn check(&self, instance: &Instance) -> Result<()> {
        self.check_flags(instance.settings.asserted_only)
    }

    /// [`Self::check`] before any file is read.
    pub(crate) fn check_flags(&self, asserted_only: bool) -> Result<()> {
        if !self.preferred.is_empty() && self.semantics != Semantics::Optimal {
            let cause = format!("--prefer has no meaning under `{}`", self.semantics.name());
            return Err(Diagnostic::usage(cause).remedy("use --semantics optimal"));
        }
        if asserted_only {
            self.semantics.require_rounds("go with --asserted-only")
        } else {
            Ok(())
        }
    }
}

impl Default for CensorOptions {
    fn default() -> Self {
        Self::new(Semantics::default())
    }
}

impl From<Semantics> for CensorOptions {
    fn from(semantics: Semantics) -> Self {
        Self::new(semantics)
    }
}
