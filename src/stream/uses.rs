//! Counts the uses of the terms that a stream brings, and releases those that have none.
//!
//! A term that was there at the start is never released: the program may name it.

use std::collections::VecDeque;

use tacita_logic::Term;
use tacita_rdf::Dictionary;

#[derive(Clone, Copy, Default)]
struct Use {
    quads: u64,
    /// The last version in which it was seen unused.
    unused_in: u64,
}

pub(super) struct Uses {
    /// Goes up with each group of transactions.
    pub version: u64,
    /// The index of the first term that the stream brings.
    first: usize,
    terms: Vec<Use>,
    /// The terms that were seen unused, each with the version, oldest first.
    unused: VecDeque<(u64, Term)>,
}

impl Uses {
    /// Counts the terms from index `first` on.
    pub fn new(first: usize) -> Self {
        Self { version: 0, first, terms: Vec::new(), unused: VecDeque::new() }
    }

    fn entry(&mut self, term: Term) -> Option<&mut Use> {
        let at = term.index().checked_sub(self.first).filter(|_| !term.is_helper())?;
        if self.terms.len() <= at {
            self.terms.resize(at + 1, Use::default());
        }
        self.terms.get_mut(at)
    }

    /// Changes the count of quads with this term. Says whether it can be released now.
    pub fn count(&mut self, term: Term, change: i64) -> bool {
        let version = self.version;
        let Some(entry) = self.entry(term) else { return false };
        entry.quads = entry.quads.saturating_add_signed(change);
        let is_unused = entry.quads == 0;
        if is_unused && std::mem::replace(&mut entry.unused_in, version) != version {
            self.unused.push_back((version, term));
        }
        is_unused
    }

    /// Whether [`Self::release`] may find something to do.
    pub fn has_unused(&self, version: u64) -> bool {
        self.unused.front().is_some_and(|(since, _)| *since <= version)
    }

    /// Releases the terms that no quad has had since the end of `version`.
    pub fn release(&mut self, version: u64, dictionary: &mut Dictionary) {
        while let Some((since, term)) = self.unused.pop_front_if(|(since, _)| *since <= version) {
            if self.entry(term).is_some_and(|entry| entry.quads == 0 && entry.unused_in == since) {
                dictionary.release(term);
            }
        }
    }
}
