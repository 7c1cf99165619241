//! Distinct texts in one arena, found by number and by content.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Term, TermKind};

use super::table::Table;

/// How many lookups are prepared at a time.
pub(crate) const WARM_TERMS: usize = 64;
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

#[derive(Debug, Default)]
pub(super) struct Store {
    arena: String,
    entries: Vec<Entry>,
    table: Table,
    hasher: RandomState,
    free: Vec<u32>,
    waste: usize,
}

impl Store {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn arena(&self) -> &str {
        &self.arena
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
        self.table.find(hash, |term| self.text(term) == text)
    }

    pub fn find(&self, text: &str) -> Option<Term> {
        self.find_hashed(text, self.hash(text))
    }

    /// Brings into the cache what looking up the first [`WARM_TERMS`] texts will read.
    ///
    /// Each step is a short loop of independent loads, which the processor overlaps.
    pub fn warm<'a>(&self, texts: impl Iterator<Item = &'a str>) {
        let mut hashes = [0; WARM_TERMS];
        hashes.iter_mut().zip(texts).for_each(|(hash, text)| *hash = self.hash(text));
        self.warm_texts(hashes.map(|hash| self.table.guess(hash)).into_iter());
    }

    /// The same for reading the texts of the first [`WARM_TERMS`] terms.
    #[inline]
    pub fn warm_texts(&self, terms: impl Iterator<Item = Term>) {
        let mut entries = [Entry::default(); WARM_TERMS];
        entries.iter_mut().zip(terms).for_each(|(entry, term)| *entry = self.entry(term));
        let byte = |at| self.arena.as_bytes().get(at).copied().unwrap_or_default();
        std::hint::black_box(entries.map(|entry| byte(entry.start) ^ byte(entry.range().end)));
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
        self.table.insert(hash, term);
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
        if !self.table.remove(self.hash(self.text(term)), term) {
            return;
        }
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
