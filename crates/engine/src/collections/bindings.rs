//! The relational algebra of a rule's body, on collections whose columns are its variables.

use differential_dataflow::lattice::Lattice;
use differential_dataflow::operators::cursor::join::join_traces;
use differential_dataflow::{AsCollection, VecCollection};
use itertools::Itertools;
use smallvec::SmallVec;
use timely::container::{CapacityContainerBuilder, PushInto};
use timely::progress::Timestamp;

use crate::checked::{Word, variables};

pub(super) type Row = SmallVec<[u32; 4]>;
pub(super) type Rows<'s, T> = VecCollection<'s, T, Row>;

/// Gives the rows that a built-in has for its outputs, given the words of its inputs.
pub(super) type Solver = Box<dyn Fn(&[u32]) -> Vec<Row>>;

/// The time of the top level, or of a loop.
pub(super) trait Time: Timestamp + Lattice {}
impl<T: Timestamp + Lattice> Time for T {}

/// Values for some variables. A row has one for each of `variables`, in that order.
pub(super) struct Bindings<'s, T: Time> {
    pub variables: Vec<u32>,
    pub rows: Rows<'s, T>,
    /// Whether it comes from a relation that is marked `.rare`.
    pub is_rare: bool,
}

impl<'s, T: Time> Bindings<'s, T> {
    /// The bindings under which `pattern` is a row of `relation`.
    pub fn matching(relation: Rows<'s, T>, pattern: &[Word]) -> Self {
        let variables = variables(pattern).unique().collect_vec();
        let slots = slots(&variables, pattern);
        let rows = relation.flat_map(move |row| unify(Row::new(), &slots, &row));
        Self { variables, rows, is_rare: false }
    }

    pub fn rare(self, is_rare: bool) -> Self {
        Self { is_rare, ..self }
    }

    /// For each binding, the row that `pattern` becomes.
    pub fn instantiate(&self, pattern: &[Word]) -> Rows<'s, T> {
        let slots = slots(&self.variables, pattern);
        self.rows.clone().map(move |row| fill(&slots, &row))
    }

    /// Extends each binding by matching `outputs` against each row that `solve` gives for `inputs`.
    pub fn extend(mut self, inputs: &[Word], outputs: &[Word], solve: Solver) -> Self {
        self.variables = self.variables.into_iter().chain(variables(outputs)).unique().collect();
        let (inputs, outputs) = (slots(&self.variables, inputs), slots(&self.variables, outputs));
        self.rows = self.rows.flat_map(move |row| {
            let solutions = solve(&fill(&inputs, &row)).into_iter();
            solutions.filter_map(|solution| unify(row.clone(), &outputs, &solution)).collect_vec()
        });
        self
    }

    /// The natural join, on the variables that are `kept`. `count` is told of each pair that comes
    /// (1) or goes (-1) as it is made, so that it can stop a join that explodes.
    pub fn join(self, other: Self, kept: &[u32], mut count: impl FnMut(i64) + 'static) -> Self {
        let key = self.shared_with(&other);
        let (left, right) = (self.own(&other, kept), other.own(&self, kept));
        let (variables, is_rare) =
            ([&key[..], &left, &right].concat(), self.is_rare | other.is_rare);
        let pairs = join_traces(
            self.keyed(&key, &left).arrange_by_key(),
            other.keyed(&key, &right).arrange_by_key(),
            "Join",
            move |key: &Row,
                  left: &Row,
                  right: &Row,
                  time,
                  a: &isize,
                  b: &isize,
                  pairs: &mut CapacityContainerBuilder<Vec<(Row, T, isize)>>| {
                count((a * b) as i64);
                pairs.push_into((
                    key.iter().chain(left).chain(right).copied().collect(),
                    time,
                    a * b,
                ));
            },
        );
        Self { variables, rows: pairs.as_collection(), is_rare }
    }

    /// The bindings that agree with none of `excluded`.
    pub fn antijoin(self, excluded: Self) -> Self {
        let key = self.shared_with(&excluded);
        let excluded = excluded.instantiate(&as_words(&key)).distinct();
        let rows = self.keyed(&key, &self.variables).antijoin(excluded).map(|(_, row)| row);
        Self { rows, ..self }
    }

    pub fn shared_with(&self, other: &Self) -> Vec<u32> {
        self.variables.iter().copied().filter(|v| other.variables.contains(v)).collect()
    }

    /// Whether a join can have more rows than its larger side, as both sides bring variables.
    pub fn multiplies(&self, other: &Self, kept: &[u32]) -> bool {
        !self.own(other, kept).is_empty() && !other.own(self, kept).is_empty()
    }

    /// The variables that are kept, and that `other` lacks.
    fn own(&self, other: &Self, kept: &[u32]) -> Vec<u32> {
        let is_own = |v: &u32| kept.contains(v) && !other.variables.contains(v);
        self.variables.iter().copied().filter(is_own).collect()
    }

    /// The bindings as pairs of a key and a value. Where dropping the other variables would
    /// repeat a pair, it comes once.
    fn keyed(&self, key: &[u32], value: &[u32]) -> VecCollection<'s, T, (Row, Row)> {
        let rows = self.instantiate(&as_words(&[key, value].concat()));
        let drops_variables = self.variables.iter().any(|v| !key.contains(v) && !value.contains(v));
        let (rows, split) = (if drops_variables { rows.distinct() } else { rows }, key.len());
        rows.map(move |row| (row[..split].into(), row[split..].into()))
    }
}

/// A word of a pattern, with a column in place of its variable.
#[derive(Clone, Copy)]
enum Slot {
    Column(usize),
    Constant(u32),
}

/// The checker has made sure that each variable is bound. One that is not would get a column past
/// the end of the row, and so end the run.
fn slots(variables: &[u32], pattern: &[Word]) -> Vec<Slot> {
    let slot = |word: &Word| match *word {
        Word::Variable(sought) => {
            Slot::Column(variables.iter().take_while(|v| **v != sought).count())
        }
        Word::Constant(constant) => Slot::Constant(constant),
    };
    pattern.iter().map(slot).collect()
}

fn as_words(variables: &[u32]) -> Vec<Word> {
    variables.iter().copied().map(Word::Variable).collect()
}

fn fill(pattern: &[Slot], row: &[u32]) -> Row {
    let word = |slot: &Slot| match *slot {
        Slot::Column(column) => row[column],
        Slot::Constant(constant) => constant,
    };
    pattern.iter().map(word).collect()
}

/// Extends `row` so that `pattern` becomes `values`, if it can. New columns come in order.
fn unify(mut row: Row, pattern: &[Slot], values: &[u32]) -> Option<Row> {
    for (&slot, &value) in pattern.iter().zip_eq(values) {
        match slot {
            Slot::Column(column) if column == row.len() => row.push(value),
            Slot::Column(column) if row[column] == value => {}
            Slot::Constant(constant) if constant == value => {}
            _ => return None,
        }
    }
    Some(row)
}
