//! Lets threads use one value in a fixed order.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use tacita_diagnostic::{Diagnostic, Result};

struct State<T> {
    value: T,
    next: u64,
    is_stopped: bool,
    failure: Option<Diagnostic>,
}

pub(super) struct Turns<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
}

/// The right to one turn. If its holder panics, all later turns are called off.
pub(super) struct Ticket<'a, T> {
    turns: &'a Turns<T>,
    number: u64,
}

impl<T> Turns<T> {
    pub fn new(value: T) -> Self {
        let state = State { value, next: 0, is_stopped: false, failure: None };
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Tickets are numbered from 0, and each must be held by a running thread.
    pub fn ticket(&self, number: u64) -> Ticket<'_, T> {
        Ticket { turns: self, number }
    }

    /// The failure of the earliest turn that had one.
    pub fn outcome(self) -> Result<()> {
        self.lock().failure.take().map_or(Ok(()), Err)
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Ticket<'_, T> {
    /// Waits for the turn and takes it. Returns false once any turn has failed.
    pub fn take(self, step: impl FnOnce(&mut T) -> Result<()>) -> bool {
        let is_early = |state: &mut State<T>| !state.is_stopped && state.next != self.number;
        let waited = self.turns.changed.wait_while(self.turns.lock(), is_early);
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        if !state.is_stopped {
            state.failure = step(&mut state.value).err();
            state.is_stopped = state.failure.is_some();
            state.next += 1;
        }
        !state.is_stopped
    }
}

impl<T> Drop for Ticket<'_, T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.turns.lock().is_stopped = true;
        }
        self.turns.changed.notify_all();
    }
}
