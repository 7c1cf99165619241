//! The dictionary, shared with the workers of a dataflow.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use tacita_logic::{Term, TermKind};
use tacita_rdf::Dictionary;

/// A handle on the dictionary. Hold no write guard while a dataflow runs: its workers read it.
#[derive(Clone)]
pub struct Terms(Arc<RwLock<Dictionary>>);

impl Terms {
    pub(crate) fn new(dictionary: Dictionary) -> Self {
        Self(Arc::new(RwLock::new(dictionary)))
    }

    /// The dictionary, for lookups.
    pub fn read(&self) -> RwLockReadGuard<'_, Dictionary> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// The dictionary, for adding and releasing terms.
    pub fn write(&self) -> RwLockWriteGuard<'_, Dictionary> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// The term that stands for all spellings of this one's value. Most terms need no lock.
    #[inline]
    pub fn value(&self, term: Term) -> Term {
        if term.kind() == TermKind::Value { self.read().value(term) } else { term }
    }
}
