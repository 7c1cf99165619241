//! What can go wrong, and what is worth a warning.

use std::fmt;

use tacita_diagnostic::{Diagnostic, Kind, Place};

/// Why a job was not done. It displays as a message with file, line, cause and remedy.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(crate) Diagnostic);

/// Who has to act on an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The arguments are incomplete or contradict each other.
    Usage,
    /// An input is malformed, unsupported, inconsistent or past a limit.
    Refused,
    /// The environment failed: a missing file, a full disk, a lost peer.
    Environment,
}

/// Something that the owner of the data should know before publishing.
#[derive(Clone, PartialEq, Eq)]
pub struct Warning(pub(crate) Diagnostic);

impl Error {
    /// Who has to act.
    pub fn kind(&self) -> ErrorKind {
        match self.0.details().kind {
            Kind::Usage => ErrorKind::Usage,
            Kind::Refused | Kind::Warning => ErrorKind::Refused,
            Kind::Environment => ErrorKind::Environment,
        }
    }
}

impl Warning {
    /// The number of a warning about the policy, such as `W01`.
    pub fn code(&self) -> Option<&'static str> {
        self.0.details().code
    }
}

impl Warning {
    /// An ontology file asserts a hidden fact at this place.
    pub(crate) fn unsafe_ontology(place: Place) -> Self {
        let cause = "this ontology file asserts a hidden fact, so it is not safe to publish";
        let remedy = "move its facts about individuals to a data file";
        Self(Diagnostic::warning(cause).at(place).remedy(remedy))
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(diagnostic)
    }
}

impl std::error::Error for Error {}

/// `Debug` gives the message too, since that is what `main` prints of an error.
macro_rules! show_message {
    ($($format:ident for $type:ty),*) => {$(
        impl fmt::$format for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
    )*};
}

show_message!(Display for Error, Debug for Error, Display for Warning, Debug for Warning);
