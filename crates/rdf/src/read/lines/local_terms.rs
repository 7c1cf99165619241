//! The distinct terms of one block, numbered in order of appearance.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::dictionary::value::Meaning;

#[derive(Default)]
pub(super) struct LocalTerms {
    arena: String,
    terms: Vec<(Range<usize>, Meaning)>,
    table: HashTable<u32>,
    hasher: RandomState,
}

impl LocalTerms {
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn clear(&mut self) {
        self.arena.clear();
        self.terms.clear();
        self.table.clear();
    }

    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = (&str, &Meaning)> {
        self.terms[first..].iter().map(|(range, meaning)| (&self.arena[range.clone()], meaning))
    }

    #[inline]
    pub fn text(&self, number: u32) -> &[u8] {
        &self.arena.as_bytes()[self.terms[number as usize].0.clone()]
    }

    /// The number of a term. A new one is added only if `validate` gives its text.
    #[inline]
    pub fn number<'a>(
        &mut self,
        term: &'a [u8],
        validate: impl FnOnce(&'a [u8]) -> Option<&'a str>,
    ) -> Option<u32> {
        let hash = self.hasher.hash_one(term);
        if let Some(number) = self.table.find(hash, |number| self.text(*number) == term) {
            return Some(*number);
        }
        let number = self.push(validate(term)?);
        let Self { arena, terms, table, hasher } = self;
        table.insert_unique(hash, number, |number| {
            hasher.hash_one(arena[terms[*number as usize].0.clone()].as_bytes())
        });
        Some(number)
    }

    /// Adds a term that [`Self::number`] will not find, and so will not take for valid.
    pub fn push(&mut self, text: &str) -> u32 {
        let start = self.arena.len();
        self.arena.push_str(text);
        self.terms.push((start..self.arena.len(), Meaning::of(text)));
        self.terms.len() as u32 - 1
    }

    /// Forgets all but the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        for number in len as u32..self.len() as u32 {
            let hash = self.hasher.hash_one(self.text(number));
            if let Ok(entry) = self.table.find_entry(hash, |other| *other == number) {
                entry.remove();
            }
        }
        self.terms.truncate(len);
        self.arena.truncate(self.terms.last().map_or(0, |(range, _)| range.end));
    }
}
