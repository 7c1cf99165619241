//! Which censor to compute.

use tacita_compile::Minimality;

/// Which facts of a violation are hidden.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Every fact of each violation that has no smaller violation, of any rule, inside it.
    #[default]
    Mpv,
    /// The same, but violations are compared only within a rule and binding. It hides no less.
    Ampv,
}

impl Semantics {
    pub(crate) fn minimality(self) -> Minimality {
        match self {
            Self::Mpv => Minimality::AcrossRules,
            Self::Ampv => Minimality::PerBinding,
        }
    }
}

/// What [`crate::Instance::censor`] computes. A [`Semantics`] converts into one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CensorOptions {
    pub(crate) semantics: Semantics,
    pub(crate) counts_rules: bool,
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
}

impl From<Semantics> for CensorOptions {
    fn from(semantics: Semantics) -> Self {
        Self::new(semantics)
    }
}
