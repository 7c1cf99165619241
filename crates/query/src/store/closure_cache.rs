//! The closures that a store keeps for later queries.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tacita_diagnostic::Diagnostic;
use tacita_logic::{Predicate, Theory};

use super::index::Index;

/// How many closures a store keeps.
const CAPACITY: usize = 4;

/// The classes and properties that a query reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    These(BTreeSet<Predicate>),
    /// It has a variable in the place of one.
    All,
}

/// The facts of a store, with all that follows for some classes and properties.
pub struct Closure {
    pub theory: Theory,
    pub index: Index,
}

impl Closure {
    /// The axioms that the query depends on, and that cannot be applied.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let theory = &self.theory;
        let unbounded = theory.refusals.iter().map(|refusal| {
            let cause = refusal.details().message.replace("on the policy", "on the query");
            Diagnostic::warning(cause + ", so answers may be missing")
        });
        // A store has only the axioms that its reader knows.
        unbounded.chain(theory.ontology.omissions_in_query(&theory.activation, |_| true))
    }
}

/// The closures that were computed last, newest first.
#[derive(Default)]
pub struct ClosureCache(Mutex<VecDeque<(Wanted, Arc<Closure>)>>);

impl ClosureCache {
    pub fn get(&self, wanted: &Wanted) -> Option<Arc<Closure>> {
        self.lock().iter().find(|(other, _)| other == wanted).map(|(_, found)| Arc::clone(found))
    }

    /// Evicts the oldest closure if the cache is full.
    pub fn insert(&self, wanted: Wanted, closure: Arc<Closure>) {
        let mut closures = self.lock();
        closures.truncate(CAPACITY - 1);
        closures.push_front((wanted, closure));
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<(Wanted, Arc<Closure>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
