//! An error or a warning, and its parts.

use crate::place::Place;

/// The outcome of a step that can refuse its input.
pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Who has to act on a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The run goes on.
    Warning,
    /// A risk that only the owner of the data can judge. Not even `--deny-warnings` stops at it.
    Caution,
    /// The owner of the data must review something before there is a release.
    Finding,
    /// The arguments contradict each other.
    Usage,
    /// An input is malformed, unsupported, inconsistent or past a limit.
    Refused,
    /// The environment failed: a missing file, a full disk, a lost peer.
    Environment,
}

/// A message in the user's terms: what is wrong, where, and what to do next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// The parts of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    /// Who has to act.
    pub kind: Kind,
    /// The number of a warning, such as `W01`.
    pub code: Option<&'static str>,
    /// The cause, in one line with no final full stop.
    pub message: String,
    /// The file, and the line or the text, at fault.
    pub place: Option<Place>,
    /// A remark beside the underlined text.
    pub label: Option<String>,
    /// Further evidence, a line each.
    pub notes: Vec<String>,
    /// What to do next.
    pub remedy: Option<String>,
    /// The diagnostics that are shown after this one. They have no further ones themselves.
    pub further: Vec<Diagnostic>,
}

impl Diagnostic {
    /// A diagnostic with only its cause.
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            code: None,
            message: message.into(),
            place: None,
            label: None,
            notes: Vec::new(),
            remedy: None,
            further: Vec::new(),
        }))
    }

    /// Several diagnostics as one, which has the kind and the place of the first.
    pub fn all(diagnostics: Vec<Self>) -> Option<Self> {
        let mut flat = diagnostics.into_iter().flat_map(|mut diagnostic| {
            let further = std::mem::take(&mut diagnostic.0.further);
            std::iter::once(diagnostic).chain(further)
        });
        let mut first = flat.next()?;
        first.0.further = flat.collect();
        Some(first)
    }

    /// An input is refused.
    pub fn refused(message: impl Into<String>) -> Self {
        Self::new(Kind::Refused, message)
    }

    /// The environment failed.
    pub fn environment(message: impl Into<String>) -> Self {
        Self::new(Kind::Environment, message)
    }

    /// The arguments are wrong.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Kind::Usage, message)
    }

    /// A warning.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Kind::Warning, message)
    }

    /// A caution.
    pub fn caution(message: impl Into<String>) -> Self {
        Self::new(Kind::Caution, message)
    }

    /// A finding.
    pub fn finding(message: impl Into<String>) -> Self {
        Self::new(Kind::Finding, message)
    }

    /// Numbers a warning.
    pub fn code(mut self, code: &'static str) -> Self {
        self.0.code = Some(code);
        self
    }

    /// Says where the fault is.
    pub fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Says where the fault is, if that is known.
    pub fn at_known(mut self, place: Option<&Place>) -> Self {
        self.0.place = place.cloned();
        self
    }

    /// Puts a remark beside the underlined text.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    /// Adds a line of evidence.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Says what to do next.
    pub fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// The same finding as a warning, for a refusal that the user has waived.
    pub fn waived(mut self) -> Self {
        self.0.kind = Kind::Warning;
        self.0.remedy = None;
        self
    }

    /// The parts of the diagnostic.
    pub fn details(&self) -> &Details {
        &self.0
    }
}

impl From<Details> for Diagnostic {
    fn from(details: Details) -> Self {
        Self(Box::new(details))
    }
}

impl std::error::Error for Diagnostic {}
