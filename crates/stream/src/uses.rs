//! Counts the uses of the terms that a stream brings, and releases those that have none.
//!
//! A term that was there at the start is never released: the program may name it.

use tacita_logic::Term;
use tacita_rdf::Dictionary;

#[derive(Clone, Copy, Default)]
struct Use {
    quads: u64,
    /// Whether it is in [`Uses::unused`].
    is_listed: bool,
}

pub(crate) struct Uses {
    /// The index of the first term that the stream brings.
    first: usize,
    terms: Vec<Use>,
    /// The terms that were seen unused since the last release. Some may be in use again.
    unused: Vec<Term>,
}

impl Uses {
    /// Counts the terms from index `first` on.
    pub fn new(first: usize) -> Self {
        Self { first, terms: Vec::new(), unused: Vec::new() }
    }

    /// Changes the count of quads with this term. Says whether it can be released now.
    pub fn count(&mut self, term: Term, change: i64) -> bool {
        let Some(at) = term.index().checked_sub(self.first).filter(|_| !term.is_helper()) else {
            return false;
        };
        if self.terms.len() <= at {
            self.terms.resize(at + 1, Use::default());
        }
        let entry = &mut self.terms[at];
        entry.quads = entry.quads.saturating_add_signed(change);
        if entry.quads == 0 && !std::mem::replace(&mut entry.is_listed, true) {
            self.unused.push(term);
        }
        entry.quads == 0
    }

    /// Whether [`Self::release`] may find something to do.
    pub fn has_unused(&self) -> bool {
        !self.unused.is_empty()
    }

    /// Releases the terms that no quad has.
    pub fn release(&mut self, dictionary: &mut Dictionary) {
        for term in self.unused.drain(..) {
            let entry = &mut self.terms[term.index() - self.first];
            entry.is_listed = false;
            if entry.quads == 0 {
                dictionary.release(term);
            }
        }
    }
}
