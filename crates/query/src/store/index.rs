//! Facts in sorted arrays: a base that snapshots share, and what has come and gone since.

use std::sync::{Arc, OnceLock};

use itertools::{Either, EitherOrBoth, Itertools};
use rayon::prelude::*;
use tacita_logic::{Fact, Predicate, Term};

/// How many facts an estimate samples.
const SAMPLES: usize = 8;

/// A subject, a property and the value of an object, as far as they are known.
pub type Key = [Option<Term>; 3];

/// The key of all facts of a class or property.
pub fn key_of(predicate: Predicate) -> Key {
    match predicate {
        Predicate::Class(class) => [None, Some(Term::TYPE), Some(class)],
        Predicate::Property(property) => [None, Some(property), None],
    }
}

/// A fact, and the value of its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub fact: Fact,
    pub value: Term,
}

impl Entry {
    /// The terms that a [`Key`] is matched on.
    #[inline]
    pub fn matched(self) -> [Term; 3] {
        [self.fact.subject, self.fact.property, self.value]
    }
}

/// The order of subject, property and object in the rows of an array.
#[derive(Clone, Copy)]
enum Order {
    Pso,
    Pos,
    Spo,
    Osp,
}

impl Order {
    /// The order in which the known terms of a key come first.
    fn of(key: Key) -> Self {
        match key.map(|term| term.is_some()) {
            [false, true, true] => Self::Pos,
            [_, true, _] | [false, false, false] => Self::Pso,
            [true, false, false] => Self::Spo,
            [_, false, true] => Self::Osp,
        }
    }

    /// The bits at which a row has its subject, property and value. The object as written is last.
    #[inline]
    const fn shifts(self) -> [u32; 3] {
        match self {
            Self::Pso => [64, 96, 32],
            Self::Pos => [32, 96, 64],
            Self::Spo => [96, 64, 32],
            Self::Osp => [64, 32, 96],
        }
    }

    #[inline]
    fn pack(self, words: [u32; 3], last: u32) -> u128 {
        let shifted = words.into_iter().zip(self.shifts());
        shifted.fold(last.into(), |row, (word, shift)| row | u128::from(word) << shift)
    }

    #[inline]
    fn row(self, entry: Entry) -> u128 {
        self.pack(entry.matched().map(|term| term.0), entry.fact.object.0)
    }

    #[inline]
    fn entry(self, row: u128) -> Entry {
        let [subject, property, value] = self.shifts().map(|shift| Term((row >> shift) as u32));
        Entry { fact: Fact::new(subject, property, Term(row as u32)), value }
    }
}

/// A set of facts. Each order but the first is built when it is first needed.
#[derive(Default)]
struct SortedRows {
    rows: Vec<u128>,
    others: [OnceLock<Vec<u128>>; 3],
}

impl SortedRows {
    fn new(rows: impl IntoIterator<Item = u128>) -> Self {
        Self { rows: rows.into_iter().collect(), others: Default::default() }
    }

    fn sorted(&self, order: Order) -> &[u128] {
        let Some(other) = (order as usize).checked_sub(1) else { return &self.rows };
        self.others[other].get_or_init(|| {
            let rows = self.rows.iter().map(|&row| order.row(Order::Pso.entry(row)));
            sort(rows.collect())
        })
    }

    fn range(&self, key: Key) -> &[u128] {
        let order = Order::of(key);
        let bound = |word| order.pack(key.map(|term| term.map_or(word, |term| term.0)), word);
        let (least, most, rows) = (bound(0), bound(u32::MAX), self.sorted(order));
        let rows = &rows[rows.partition_point(|&row| row < least)..];
        // Most ranges are short, so the end is sought close by first.
        let near = rows.get(..SAMPLES).filter(|near| near.last() > Some(&most)).unwrap_or(rows);
        &rows[..near.partition_point(|&row| row <= most)]
    }
}

fn sort(mut rows: Vec<u128>) -> Vec<u128> {
    rows.par_sort_unstable();
    rows.dedup();
    rows
}

/// A set of facts that can be looked up by any of their terms.
#[derive(Clone)]
pub struct Index {
    base: Arc<SortedRows>,
    /// None of these is in the base.
    added: Arc<SortedRows>,
    /// All of these are in the base.
    removed: Arc<SortedRows>,
}

impl Index {
    /// Indexes the facts for keys with a property, which almost every query has.
    pub fn new(entries: impl Iterator<Item = Entry>) -> Self {
        let base = SortedRows::new(rows_of(entries));
        base.sorted(Order::Pos);
        Self { base: Arc::new(base), added: Arc::default(), removed: Arc::default() }
    }

    /// The index after a change. It takes time in proportion to [`Self::changes`].
    pub fn changed(
        &self,
        added: impl Iterator<Item = Entry>,
        removed: impl Iterator<Item = Entry>,
    ) -> Self {
        let is_in_base = |row: &u128| self.base.rows.binary_search(row).is_ok();
        let (restored, fresh): (Vec<_>, Vec<_>) = rows_of(added).into_iter().partition(is_in_base);
        let (lost, undone): (Vec<_>, Vec<_>) = rows_of(removed).into_iter().partition(is_in_base);
        let change = |set: &SortedRows, plus: &[u128], minus: &[u128]| {
            Arc::new(SortedRows::new(combine(&set.rows, plus, minus).dedup()))
        };
        Self {
            base: Arc::clone(&self.base),
            added: change(&self.added, &fresh, &undone),
            removed: change(&self.removed, &lost, &restored),
        }
    }

    /// The number of facts that differ from the base.
    pub fn changes(&self) -> usize {
        self.added.rows.len() + self.removed.rows.len()
    }

    /// The facts that match a key. Those that differ only in spelling are next to each other.
    pub fn scan(&self, key: Key) -> impl Iterator<Item = Entry> + use<'_> {
        let (order, [base, added, removed]) = (Order::of(key), self.ranges(key));
        let rows = if added.is_empty() && removed.is_empty() {
            Either::Left(base.iter().copied())
        } else {
            Either::Right(combine(base, added, removed))
        };
        rows.map(move |row| order.entry(row))
    }

    /// The number of facts that match a key.
    pub fn count(&self, key: Key) -> usize {
        let [base, added, removed] = self.ranges(key);
        base.len() + added.len() - removed.len()
    }

    /// How many facts are likely to match a key, once the terms at some more places are known.
    pub fn estimate(&self, key: Key, will_be_known: [bool; 3]) -> f64 {
        let [base, added, _] = self.ranges(key);
        let samples = [base, added].map(|rows| rows.iter().step_by(rows.len() / SAMPLES + 1));
        let counts = samples.into_iter().flatten().map(|&row| {
            let terms = Order::of(key).entry(row).matched();
            self.count([0, 1, 2].map(|at| key[at].or(will_be_known[at].then_some(terms[at]))))
        });
        let counts = counts.collect_vec();
        counts.iter().sum::<usize>() as f64 / counts.len().max(1) as f64
    }

    /// Whether a fact of the property may have a literal as its object.
    pub fn may_have_literal(&self, property: Term) -> bool {
        // Literals have the highest numbers.
        let most = Order::Pos.pack([u32::MAX, property.0, u32::MAX], u32::MAX);
        [&self.base, &self.added].into_iter().any(|set| {
            let rows = set.sorted(Order::Pos);
            let last = rows[..rows.partition_point(|&row| row <= most)].last();
            let last = last.map(|&row| Order::Pos.entry(row).fact);
            last.is_some_and(|fact| fact.property == property && fact.object.is_literal())
        })
    }

    /// The subjects, and the objects that are neither classes nor literals, with repeats.
    pub fn individuals(&self) -> impl Iterator<Item = Term> {
        self.scan([None; 3]).flat_map(|Entry { fact, .. }| {
            let is_individual = fact.property != Term::TYPE && !fact.object.is_literal();
            std::iter::once(fact.subject).chain(is_individual.then_some(fact.object))
        })
    }

    fn ranges(&self, key: Key) -> [&[u128]; 3] {
        [&self.base, &self.added, &self.removed].map(|set| set.range(key))
    }
}

fn rows_of(entries: impl Iterator<Item = Entry>) -> Vec<u128> {
    sort(entries.map(|entry| Order::Pso.row(entry)).collect())
}

/// The sorted `rows` without `minus`, and with `plus`.
fn combine<'a>(
    rows: &'a [u128],
    plus: &'a [u128],
    minus: &'a [u128],
) -> impl Iterator<Item = u128> {
    let kept = rows.iter().merge_join_by(minus, Ord::cmp).filter_map(EitherOrBoth::just_left);
    kept.merge(plus).copied()
}
