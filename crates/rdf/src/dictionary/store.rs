//! Distinct texts in one arena, found by number and by content.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Term, TermKind};

/// The arena is compacted once this share of it is unused, which spreads the cost evenly.
const WASTE_SHARE: usize = 8;
const LEAST_WASTE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    start: usize,
    /// Zero for a free entry.
    len: u32,
    /// The term itself, until [`Store::set_link`].
    link: u32,
}

impl Entry {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// The hash is kept so that growing the table reads no text.
#[derive(Clone, Copy, Debug)]
struct Slot {
    term: Term,
    hash: u32,
}

/// The table takes its bucket from the low bits and its tag from the high ones.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[derive(Debug, Default)]
pub(super) struct Store {
    arena: String,
    entries: Vec<Entry>,
    table: HashTable<Slot>,
    hasher: RandomState,
    free: Vec<u32>,
    waste: usize,
}

impl Store {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn entry(&self, term: Term) -> Entry {
        self.entries.get(term.index()).copied().unwrap_or_default()
    }

    pub fn holds(&self, term: Term) -> bool {
        self.entry(term).len > 0
    }

    #[inline]
    pub fn text(&self, term: Term) -> &str {
        &self.arena[self.entry(term).range()]
    }

    /// The number kept beside a term: the canonical term of a value, the scope of a blank node.
    #[inline]
    pub fn link(&self, term: Term) -> u32 {
        self.entry(term).link
    }

    pub fn set_link(&mut self, term: Term, link: u32) {
        self.entries[term.index()].link = link;
    }

    #[inline]
    fn hash(&self, text: &str) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Term> {
        let is_match = |slot: &Slot| slot.hash == hash && self.text(slot.term) == text;
        self.table.find(widen(hash), is_match).map(|slot| slot.term)
    }

    pub fn find(&self, text: &str) -> Option<Term> {
        self.find_hashed(text, self.hash(text))
    }

    /// The term of a text, and whether it is new.
    pub fn insert(&mut self, text: &str, kind: TermKind) -> Result<(Term, bool)> {
        let hash = self.hash(text);
        if let Some(term) = self.find_hashed(text, hash) {
            return Ok((term, false));
        }
        let len = u32::try_from(text.len())
            .map_err(|_| Diagnostic::refused("a term is longer than the limit of 4 GiB"))?;
        let term = Term::new(kind, self.free_index()?);
        self.entries[term.index()] = Entry { start: self.arena.len(), len, link: term.0 };
        self.arena.push_str(text);
        self.table.insert_unique(widen(hash), Slot { term, hash }, |slot| widen(slot.hash));
        Ok((term, true))
    }

    fn free_index(&mut self) -> Result<u32> {
        if let Some(index) = self.free.pop() {
            return Ok(index);
        }
        let index = self.entries.len() as u32;
        if index == Term::LIMIT {
            return Err(Diagnostic::refused(format!(
                "the input has more than the limit of {index} distinct terms"
            ))
            .remedy("leave out the properties that need not be published"));
        }
        self.entries.push(Entry::default());
        Ok(index)
    }

    pub fn remove(&mut self, term: Term) {
        let hash = widen(self.hash(self.text(term)));
        let Ok(slot) = self.table.find_entry(hash, |slot| slot.term == term) else { return };
        slot.remove();
        self.waste += std::mem::take(&mut self.entries[term.index()]).len as usize;
        self.free.push(term.index() as u32);
        if self.waste > LEAST_WASTE.max(self.arena.len() / WASTE_SHARE) {
            self.compact();
        }
    }

    fn compact(&mut self) {
        let mut arena = String::with_capacity(self.arena.len());
        for entry in self.entries.iter_mut().filter(|entry| entry.len > 0) {
            let text = &self.arena[entry.range()];
            entry.start = arena.len();
            arena.push_str(text);
        }
        self.arena = arena;
        self.waste = 0;
    }
}
