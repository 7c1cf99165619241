//! A hash table of terms, with linear probing.
//!
//! Loading a dump waits mostly for cache misses in this table. Unlike hashbrown it tells where a
//! hash leads without a branch, so the misses of many terms can overlap.

use tacita_logic::Term;

const FIRST_SLOTS: usize = 64;

/// The hash is kept so that probing and growing read no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Slot {
    term: Term,
    hash: u32,
}

const EMPTY: Slot = Slot { term: Term(0), hash: 0 };

/// The number of slots is a power of two, and at most half of them are in use.
#[derive(Debug)]
pub(super) struct Table {
    slots: Vec<Slot>,
    len: usize,
}

impl Default for Table {
    fn default() -> Self {
        Self { slots: vec![EMPTY; FIRST_SLOTS], len: 0 }
    }
}

impl Table {
    #[inline]
    fn wrap(&self, position: usize) -> usize {
        position & (self.slots.len() - 1)
    }

    /// The position of the first slot that is empty or matches.
    #[inline]
    fn probe(&self, hash: u32, is_match: impl Fn(Term) -> bool) -> usize {
        let mut at = self.wrap(hash as usize);
        loop {
            let slot = self.slots[at];
            if slot == EMPTY || slot.hash == hash && is_match(slot.term) {
                return at;
            }
            at = self.wrap(at + 1);
        }
    }

    /// The term that most likely has this hash, or any other.
    #[inline]
    pub fn guess(&self, hash: u32) -> Term {
        let [first, second] = [0, 1].map(|step| self.slots[self.wrap(hash as usize + step)]);
        std::hint::select_unpredictable(first.hash == hash, first.term, second.term)
    }

    #[inline]
    pub fn find(&self, hash: u32, is_match: impl Fn(Term) -> bool) -> Option<Term> {
        let slot = self.slots[self.probe(hash, is_match)];
        (slot != EMPTY).then_some(slot.term)
    }

    /// Adds a term that is not in the table.
    pub fn insert(&mut self, hash: u32, term: Term) {
        self.len += 1;
        if 2 * self.len > self.slots.len() {
            let doubled = vec![EMPTY; 2 * self.slots.len()];
            let old = std::mem::replace(&mut self.slots, doubled);
            old.into_iter().filter(|slot| *slot != EMPTY).for_each(|slot| self.place(slot));
        }
        self.place(Slot { term, hash });
    }

    fn place(&mut self, slot: Slot) {
        let at = self.probe(slot.hash, |_| false);
        self.slots[at] = slot;
    }

    /// Returns whether the term was there.
    pub fn remove(&mut self, hash: u32, term: Term) -> bool {
        let mut at = self.probe(hash, |other| other == term);
        if std::mem::replace(&mut self.slots[at], EMPTY) == EMPTY {
            return false;
        }
        self.len -= 1;
        // The gap would hide the rest of the run from a probe, so that is placed anew.
        loop {
            at = self.wrap(at + 1);
            match std::mem::replace(&mut self.slots[at], EMPTY) {
                EMPTY => return true,
                slot => self.place(slot),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn agrees_with_a_hash_set_under_collisions() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut table, mut set) = (Table::default(), HashSet::new());
        // Few hashes, which start their runs near both ends of the table.
        let hash = |term: Term| (term.0 % 16).wrapping_sub(8);
        for _ in 0..20_000 {
            let term = Term(rng.u32(1..200));
            assert_eq!(table.find(hash(term), |other| other == term), set.get(&term).copied());
            if rng.bool() {
                assert_eq!(table.remove(hash(term), term), set.remove(&term));
            } else if set.insert(term) {
                table.insert(hash(term), term);
            }
        }
    }
}
