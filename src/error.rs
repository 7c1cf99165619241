//! What can go wrong, and what is worth a warning.

use std::fmt;

use tacita_diagnostic::{Diagnostic, Kind, Place};

use crate::advice::for_library;

/// Why a job was not done. It displays as a message with file, line, cause and remedy.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Diagnostic);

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
    /// A release has something that its owner must review. The message can quote a secret.
    Finding,
}

/// Something that the owner of the data should know before publishing.
#[derive(Clone, PartialEq, Eq)]
pub struct Warning(Diagnostic);

impl Error {
    /// Who has to act.
    pub fn kind(&self) -> ErrorKind {
        match self.0.details().kind {
            Kind::Finding => ErrorKind::Finding,
            Kind::Usage => ErrorKind::Usage,
            Kind::Refused | Kind::Warning | Kind::Caution => ErrorKind::Refused,
            Kind::Environment => ErrorKind::Environment,
        }
    }
}

impl Warning {
    /// The number of a warning about the policy, such as `W01`.
    pub fn code(&self) -> Option<&'static str> {
        self.0.details().code
    }

    pub(crate) fn all<'a>(warnings: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Self> {
        warnings.into_iter().map(for_library).map(Self).collect()
    }
}

macro_rules! give_place {
    ($($type:ty),*) => {$(
        impl $type {
            /// The name of the file at fault, if there is one.
            pub fn file(&self) -> Option<&str> {
                self.0.details().place.as_ref().map(Place::file)
            }

            /// The line in that file, counted from 1, if it is known.
            pub fn line(&self) -> Option<u64> {
                self.0.details().place.as_ref()?.line()
            }
        }
    )*};
}

give_place!(Error, Warning);

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(for_library(&diagnostic))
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
