//! Which censor to compute.

use tacita_compile::Minimality;
use tacita_diagnostic::{Diagnostic, Result};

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
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CensorOptions {
    pub(crate) semantics: Semantics,
    pub(crate) counts_rules: bool,
    pub(crate) keeps_record: bool,
}

impl CensorOptions {
    /// The censor of a semantics, and nothing more.
    pub fn new(semantics: Semantics) -> Self {
        Self { semantics, ..Self::default() }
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
}

impl From<Semantics> for CensorOptions {
    fn from(semantics: Semantics) -> Self {
        Self::new(semantics)
    }
}
