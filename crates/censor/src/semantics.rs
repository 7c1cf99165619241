//! The five semantics. The type is public API, so what only Tacita needs is in functions beside it.

use std::fmt;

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

/// Its name on the command line.
impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mpv => "mpv",
            Self::Ampv => "ampv",
            Self::Optimal => "optimal",
            Self::Iga => "iga",
            Self::Ga => "ga",
        })
    }
}

/// How the rounds that a semantics starts with are run.
pub fn minimality(semantics: Semantics) -> Minimality {
    if semantics == Semantics::Ampv { Minimality::PerBinding } else { Minimality::AcrossRules }
}

/// Refuses a semantics that only answers queries.
pub fn require_censor(semantics: Semantics) -> Result<()> {
    let why = match semantics {
        Semantics::Iga => "the facts that all optimal censors share can break the policy",
        Semantics::Ga => "its answers need not follow from any one set of facts",
        _ => return Ok(()),
    };
    Err(Diagnostic::usage(format!("the semantics `{semantics}` gives no censor"))
        .note(why)
        .remedy("use --semantics optimal, or ask with `tacita query`"))
}

/// Refuses a semantics that takes more than rounds. `job` ends "`optimal` cannot …".
pub fn require_rounds(semantics: Semantics, job: &str) -> Result<()> {
    match semantics {
        Semantics::Mpv | Semantics::Ampv => Ok(()),
        _ => Err(Diagnostic::usage(format!("the semantics `{semantics}` cannot {job}"))
            .remedy("use --semantics mpv or ampv")),
    }
}
