//! What a reader has, indexed for queries.

mod axioms;
mod closure_cache;
mod index;
mod vocabulary;

use std::cell::Cell;
use std::sync::Arc;

use rayon::prelude::*;
use tacita_diagnostic::Result;
use tacita_logic::{Axiom, Fact, Hierarchy, Ontology, Term};
use tacita_rdf::Dictionary;

use closure_cache::ClosureCache;
pub(crate) use closure_cache::{Closure, Wanted};
pub(crate) use index::{Entry, Index, Key, key_of};
pub(crate) use vocabulary::Vocabulary;

/// Up to this many changes, rebuilding the base index is never worth its cost.
const FEW_CHANGES: usize = 1024;

/// Facts and axioms that never change. [`Store::changed`] makes the next one, and shares most.
pub struct Store {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) index: Index,
    pub(crate) schema: Arc<Schema>,
    pub(crate) closures: ClosureCache,
}

pub(crate) struct Schema {
    pub ontology: Ontology,
    pub hierarchy: Hierarchy,
    /// Whether the facts are their own closure under the hierarchy.
    pub is_closed: bool,
}

impl Store {
    /// Copies some facts, and the axioms that pass a test. The blank nodes of the facts must have
    /// their labels. `is_closed` says that no further fact follows by OWL 2 QL.
    ///
    /// It works on the current rayon pool.
    pub fn new(
        dictionary: &Dictionary,
        facts: impl Iterator<Item = Fact> + Clone,
        ontology: &Ontology,
        is_known: impl Fn(&Axiom) -> bool,
        is_closed: bool,
    ) -> Result<Self> {
        let ontology = axioms::copy(ontology, is_known, &|term| term);
        Self::build(dictionary.len(), |term| dictionary.text(term), facts, &ontology, is_closed)
    }

    /// The store after some facts have come and others gone, with the terms of `dictionary`.
    ///
    /// It shares the base of this one, and keeps the changes apart.
    pub fn changed(
        &self,
        dictionary: &Dictionary,
        added: &[Fact],
        removed: &[Fact],
    ) -> Result<Self> {
        let mut vocabulary = self.vocabulary.clone();
        let mut copy = |facts: &[Fact]| -> Result<Vec<Fact>> {
            let mut rename = |term: Term| match term.is_helper() {
                true => Ok(term),
                false => vocabulary.intern(dictionary.text(term)),
            };
            let copy = |f: &Fact| {
                Ok(Fact::new(rename(f.subject)?, rename(f.property)?, rename(f.object)?))
            };
            facts.iter().map(copy).collect()
        };
        let (added, removed) = (copy(added)?, copy(removed)?);
        let entry = |fact| vocabulary.entry(fact);
        let index =
            self.index.changed(added.into_iter().map(entry), removed.into_iter().map(entry));
        let (schema, closures) = (Arc::clone(&self.schema), ClosureCache::default());
        Ok(Self { vocabulary, index, schema, closures })
    }

    /// Whether the changes have become so many that it is time for [`Self::folded`].
    pub fn should_fold(&self) -> bool {
        // Every change copies the earlier ones and a fold copies all, so this balances the two.
        let most = FEW_CHANGES.max(8 * self.index.count([None; 3]).isqrt());
        self.index.changes().max(self.vocabulary.recent()) > most
    }

    /// The same facts in a new base, without the terms that are no longer used.
    pub fn folded(&self) -> Result<Self> {
        let Self { vocabulary, index, .. } = self;
        let facts: Vec<_> = index.scan([None; 3]).map(|entry| entry.fact).collect();
        let (text, schema) = (|term| vocabulary.text(term), &self.schema);
        Self::build(
            vocabulary.len(),
            text,
            facts.iter().copied(),
            &schema.ontology,
            schema.is_closed,
        )
    }

    /// Renumbers the terms in text order, since gaps in the old numbers would reveal hidden terms.
    fn build<'a>(
        term_count: usize,
        text: impl Fn(Term) -> &'a str + Sync,
        facts: impl Iterator<Item = Fact> + Clone,
        ontology: &Ontology,
        is_closed: bool,
    ) -> Result<Self> {
        let mut renamed = vec![Term(0); term_count];
        let marks = Cell::from_mut(&mut renamed[..]).as_slice_of_cells();
        let mark = |term: Term| {
            if !term.is_helper() {
                marks[term.index()].set(term);
            }
            term
        };
        facts.clone().for_each(|fact| _ = fact.terms().map(mark));
        axioms::copy(ontology, |_| true, &mark);
        let used = renamed.iter().filter(|term| !term.is_helper());
        let mut used: Vec<_> = used.map(|&term| (text(term), term)).collect();
        used.par_sort_unstable_by_key(|&(text, _)| text);

        let mut vocabulary = Vocabulary::with_capacity(used.len());
        for (text, term) in used {
            renamed[term.index()] = vocabulary.intern(text)?;
        }
        let rename = |term: Term| if term.is_helper() { term } else { renamed[term.index()] };
        let entries = facts.map(|fact| vocabulary.entry(fact.terms().map(|t| rename(t).0).into()));
        let index = Index::new(entries);
        let ontology = axioms::copy(ontology, |_| true, &rename);
        let hierarchy = Hierarchy::new(&ontology, |_| true);
        let schema = Arc::new(Schema { ontology, hierarchy, is_closed });
        Ok(Self {
            vocabulary: vocabulary.sealed(),
            index,
            schema,
            closures: ClosureCache::default(),
        })
    }
}

impl Vocabulary {
    #[inline]
    pub(crate) fn entry(&self, fact: Fact) -> Entry {
        Entry { fact, value: self.value(fact.object) }
    }
}
