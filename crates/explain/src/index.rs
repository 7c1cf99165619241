//! Facts by class or property, and by either end.

use std::cell::{Cell, OnceCell};

use foldhash::HashMap;
use tacita_logic::{Fact, Predicate, Term, Witness};

/// The mark of a fact that no round hides.
pub const NEVER: u32 = u32::MAX;

/// What is known of the arguments of a goal.
pub type Ends = [Option<Term>; 3];

/// A fact in an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub fact: Fact,
    /// The term that stands for all spellings of the object.
    pub value: Term,
    /// The last round in which the fact counts or, among asserted facts, its position.
    pub mark: u32,
}

impl Entry {
    /// The values that the fact gives to a goal's arguments. The last fills the rest.
    pub fn ends(&self, witness: Witness) -> Option<[Term; 3]> {
        witness.ends(Fact { object: self.value, ..self.fact })
    }
}

/// Of the entries for one fact, the one with the least mark is kept.
#[derive(Default)]
pub struct Index(HashMap<Predicate, Table>);

/// Sorted on first use, since an explanation touches few classes and properties.
#[derive(Default)]
struct Table {
    unsorted: Cell<Vec<Entry>>,
    by_subject: OnceCell<Vec<Entry>>,
    by_object: OnceCell<Vec<Entry>>,
}

impl Table {
    fn by_subject(&self) -> &[Entry] {
        self.by_subject.get_or_init(|| {
            let mut entries = self.unsorted.take();
            entries.sort_unstable_by_key(|e| (e.fact.subject, e.value, e.fact.object, e.mark));
            entries.dedup_by_key(|entry| entry.fact);
            entries
        })
    }

    fn by_object(&self) -> &[Entry] {
        self.by_object.get_or_init(|| {
            let mut entries = self.by_subject().to_vec();
            entries.sort_unstable_by_key(|e| (e.value, e.fact.subject, e.fact.object));
            entries
        })
    }
}

impl FromIterator<Entry> for Index {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let mut tables = HashMap::<Predicate, Table>::default();
        for entry in entries {
            tables.entry(entry.fact.predicate()).or_default().unsorted.get_mut().push(entry);
        }
        Self(tables)
    }
}

impl Index {
    pub fn has(&self, predicate: Predicate) -> bool {
        self.0.contains_key(&predicate)
    }

    /// The facts of one kind that agree with the known arguments of a goal.
    pub fn witnesses(&self, witness: Witness, known: &[Option<Term>]) -> &[Entry] {
        let Some(table) = self.0.get(&witness.predicate()) else { return &[] };
        let [subject, object] = witness.positions().map(|position| known[position?]);
        match (subject, object) {
            (Some(s), Some(o)) => {
                equal_range(table.by_subject(), (s, o), |e| (e.fact.subject, e.value))
            }
            (Some(s), None) => equal_range(table.by_subject(), s, |entry| entry.fact.subject),
            (None, Some(o)) => equal_range(table.by_object(), o, |entry| entry.value),
            (None, None) => table.by_subject(),
        }
    }

    /// The entry of a fact whose object has this value: as it is spelled, or else in any spelling.
    pub fn find(&self, fact: Fact, value: Term) -> Option<Entry> {
        let table = self.0.get(&fact.predicate())?.by_subject();
        let spellings = equal_range(table, (fact.subject, value), |e| (e.fact.subject, e.value));
        spellings.iter().min_by_key(|entry| entry.fact != fact).copied()
    }
}

pub fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    let rest = &sorted[sorted.partition_point(|entry| key(entry) < wanted)..];
    &rest[..rest.partition_point(|entry| key(entry) == wanted)]
}
