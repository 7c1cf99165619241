//! What all requests share.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use tacita_compile::Engine;
use tacita_query::Store;
use tokio::sync::Semaphore;

use crate::access::Access;

/// What a request may use.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The longest query string or body.
    pub request_bytes: usize,
    /// The time after which a query is stopped.
    pub query_time: Duration,
    /// The longest body of a response.
    pub result_bytes: usize,
    /// The most that one query may hold while it runs, by an estimate.
    pub memory_bytes: usize,
    /// The most derivations by one axiom beyond OWL 2 QL, if not the default.
    pub derivations: Option<u64>,
    /// The engine that applies such axioms.
    pub engine: Engine,
    /// The most queries at a time.
    pub queries: usize,
}

/// The facts that queries see, and who may ask how much.
pub struct Endpoint {
    /// Nothing while the facts are not known to be current.
    store: Mutex<Option<Arc<Store>>>,
    pub(crate) limits: Limits,
    pub(crate) access: Access,
    pub(crate) running: Arc<Semaphore>,
}

impl Endpoint {
    /// An endpoint that has no facts yet.
    pub fn new(limits: Limits, access: Access) -> Arc<Self> {
        let running = Arc::new(Semaphore::new(limits.queries));
        Arc::new(Self { store: Mutex::default(), limits, access, running })
    }

    /// Sets the facts that queries see from now on. With none, they are turned away.
    pub fn publish(&self, store: Option<Arc<Store>>) {
        let mut current = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let old = std::mem::replace(&mut *current, store);
        // Freeing a large store should not keep queries waiting.
        drop(current);
        drop(old);
    }

    pub(crate) fn store(&self) -> Option<Arc<Store>> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
