//! Which censor to compute.

use std::time::Duration;

use tacita_censor::Options;

use crate::Semantics;

/// What [`crate::Instance::censor`] computes. A [`Semantics`] converts into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct CensorOptions(pub(crate) Options);

impl CensorOptions {
    /// How long a search may take, unless [`Self::budget`] is set.
    pub const DEFAULT_BUDGET: Duration = Options::DEFAULT_BUDGET;

    /// The censor of a semantics, and nothing more.
    pub fn new(semantics: Semantics) -> Self {
        Self(Options::new(semantics))
    }

    /// Also counts what each rule hides, for [`crate::Stats::rules`]. That takes a little time.
    pub fn count_rules(mut self, is_on: bool) -> Self {
        self.0.counts_rules = is_on;
        self
    }

    /// Under [`Semantics::Optimal`], puts back the facts of this class or property before others.
    /// It is a prefixed name or an IRI. Of several, the first one given goes first.
    pub fn prefer(mut self, name: impl Into<String>) -> Self {
        self.0.preferred.push(name.into());
        self
    }

    /// Limits the time of the search that `Optimal`, `Iga` and `Ga` need. Past it there is an
    /// error, and never an approximate result.
    pub fn budget(mut self, budget: Duration) -> Self {
        self.0.budget = budget;
        self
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
