//! Stops a query that is cancelled or holds too much.
//!
//! The evaluator looks for a cancellation only when it reads a fact, so a cross product of rows
//! that it already holds would run on, and it never counts its memory. But it can neither make nor
//! keep a row without cloning a [`Node`]. So nodes do the counting, and unwind the stack to stop.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;

use tacita_logic::Term;

use crate::limits::{Failure, Limits};
use crate::store::Vocabulary;

/// Leaves the evaluator, for the nearest [`catch`]. This is no panic, and prints nothing.
pub fn stop(failure: impl Into<Failure>) -> ! {
    resume_unwind(Box::new(failure.into()))
}

/// Runs work that may call [`stop`].
pub fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| match payload.downcast() {
        Ok(failure) => Err(*failure),
        Err(panic) => resume_unwind(panic),
    })
}

/// An estimate of the memory that a query holds.
pub struct Meter<'a> {
    pub limits: &'a Limits,
    bytes: Cell<usize>,
    /// A node's share of the row that it is in. A row has a slot for every variable.
    node_bytes: usize,
    /// Set if numbers may be left over from facts that are no longer published. Hashes decide the
    /// order of rows, so nodes are then hashed by their text.
    pub stale: Option<&'a RefCell<Vocabulary>>,
}

impl<'a> Meter<'a> {
    pub fn new(limits: &'a Limits, variables: usize) -> Self {
        Self { limits, bytes: Cell::new(0), node_bytes: 48 + 4 * variables, stale: None }
    }

    /// Counts more bytes, and stops the query if it is over.
    #[inline]
    pub fn hold(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
        if self.limits.stop.load(Relaxed) {
            stop(Failure::Stopped);
        } else if self.bytes.get() > self.limits.memory_bytes {
            stop(Failure::Memory);
        }
    }

    #[inline]
    pub fn node(&'a self, written: Term, value: Term) -> Node<'a> {
        self.hold(self.node_bytes);
        Node { written, value, meter: self }
    }
}

/// A term in a row. Two spellings of one value are equal, so that all joins go by value.
pub struct Node<'a> {
    pub written: Term,
    pub value: Term,
    meter: &'a Meter<'a>,
}

impl Clone for Node<'_> {
    #[inline]
    fn clone(&self) -> Self {
        self.meter.node(self.written, self.value)
    }
}

impl Drop for Node<'_> {
    #[inline]
    fn drop(&mut self) {
        self.meter.bytes.set(self.meter.bytes.get() - self.meter.node_bytes);
    }
}

impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.meter.hold(0);
        self.value == other.value
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.meter.stale.filter(|_| !self.value.is_helper()) {
            Some(vocabulary) => vocabulary.borrow().text(self.value).hash(state),
            None => self.value.hash(state),
        }
    }
}
