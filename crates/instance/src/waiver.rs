//! A refusal that the user has accepted.

use tacita_diagnostic::Diagnostic;

/// The flag that waives every refusal.
pub(crate) const ALLOW_UNSUPPORTED: &str = "--allow-unsupported";

/// A refusal that was waived.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiver {
    /// What waived it, as the user would write it: `--ignore-import IRI`,
    /// `--ignore-axiom FILE:LINE` or `--allow-unsupported`.
    pub flag: String,
    /// The single waiver that would do, if there is one: `ignore-import` with an IRI, or
    /// `ignore-axiom` with `FILE:LINE`.
    pub narrowest: Option<(&'static str, String)>,
    /// What would have been refused, as a warning.
    pub cause: Diagnostic,
}

impl Waiver {
    /// Whether a flag names this very import or line.
    pub fn is_individual(&self) -> bool {
        self.flag != ALLOW_UNSUPPORTED
    }
}
