//! The terms of a store, in layers that snapshots and queries can share.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Term, TermKind};
use tacita_rdf::text;

/// Terms as canonical N-Triples text. Only the top layer grows.
#[derive(Clone, Default)]
pub struct Vocabulary {
    below: Vec<Arc<Layer>>,
    top: Layer,
}

#[derive(Clone, Default)]
struct Layer {
    /// The index of its first term.
    first: usize,
    texts: String,
    entries: Vec<StoredTerm>,
    positions: HashTable<u32>,
    hasher: RandomState,
}

#[derive(Clone, Copy)]
struct StoredTerm {
    end: usize,
    term: Term,
    value: Term,
}

impl Layer {
    fn text(&self, position: usize) -> &str {
        let start = position.checked_sub(1).map_or(0, |before| self.entries[before].end);
        &self.texts[start..self.entries[position].end]
    }

    fn find(&self, text: &str) -> Option<Term> {
        let is_it = |&position: &u32| self.text(position as usize) == text;
        let position = self.positions.find(self.hasher.hash_one(text), is_it)?;
        Some(self.entries[*position as usize].term)
    }

    fn push(&mut self, text: &str, term: Term, value: Term) {
        self.texts.push_str(text);
        self.entries.push(StoredTerm { end: self.texts.len(), term, value });
        let mut positions = std::mem::take(&mut self.positions);
        let hash = |&position: &u32| self.hasher.hash_one(self.text(position as usize));
        let last = self.entries.len() as u32 - 1;
        positions.insert_unique(hash(&last), last, hash);
        self.positions = positions;
    }
}

impl Vocabulary {
    /// The built-in terms, with room for `capacity` more.
    pub fn with_capacity(capacity: usize) -> Self {
        let positions = HashTable::with_capacity(capacity + Term::BUILT_IN.len());
        let mut top = Layer { positions, ..Layer::default() };
        for (term, iri) in Term::BUILT_IN {
            top.push(&format!("<{iri}>"), term, term);
        }
        Self { below: Vec::new(), top }
    }

    /// The same terms under a new, empty top layer. Clones share all that is below it.
    pub fn sealed(mut self) -> Self {
        let top = Layer { first: self.len(), ..Layer::default() };
        self.below.push(Arc::new(self.top));
        Self { below: self.below, top }
    }

    pub fn len(&self) -> usize {
        self.top.first + self.top.entries.len()
    }

    /// The number of terms in the top layer.
    pub fn recent(&self) -> usize {
        self.top.entries.len()
    }

    pub fn find(&self, text: &str) -> Option<Term> {
        self.layers().find_map(|layer| layer.find(text))
    }

    pub fn intern(&mut self, text: &str) -> Result<Term> {
        if let Some(term) = self.find(text) {
            return Ok(term);
        }
        let (kind, value) = text::meaning(text);
        let value = value.map(|value| self.intern(&value)).transpose()?;
        if self.len() >= Term::LIMIT as usize {
            let cause = format!("the query is past the limit of {} terms", Term::LIMIT);
            return Err(Diagnostic::refused(cause).remedy("compute fewer different values"));
        }
        let term = Term::new(kind, self.len() as u32);
        self.top.push(text, term, value.unwrap_or(term));
        Ok(term)
    }

    pub fn text(&self, term: Term) -> &str {
        let layer = self.layer_of(term);
        layer.text(term.index() - layer.first)
    }

    /// The term that all spellings of this term's value share.
    #[inline]
    pub fn value(&self, term: Term) -> Term {
        if term.kind() != TermKind::Value {
            return term;
        }
        let layer = self.layer_of(term);
        layer.entries[term.index() - layer.first].value
    }

    fn layers(&self) -> impl DoubleEndedIterator<Item = &Layer> {
        self.below.iter().map(AsRef::as_ref).chain([&self.top])
    }

    fn layer_of(&self, term: Term) -> &Layer {
        self.layers().rfind(|layer| layer.first <= term.index()).unwrap_or(&self.top)
    }
}
