//! The exit codes.

use tacita_diagnostic::{Diagnostic, Kind};

/// How a command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Finding = 1,
    Usage = 2,
    Refused = 3,
    Environment = 4,
}

impl From<&Diagnostic> for Exit {
    fn from(error: &Diagnostic) -> Self {
        match error.details().kind {
            Kind::Finding => Self::Finding,
            Kind::Usage => Self::Usage,
            Kind::Refused | Kind::Warning | Kind::Caution => Self::Refused,
            Kind::Environment => Self::Environment,
        }
    }
}
