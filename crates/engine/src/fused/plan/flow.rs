//! A pipe under construction, with what is known of its rows.

use std::collections::{BTreeMap, BTreeSet};

use super::{NodeId, Op, Operand};
use crate::checked::Word;

/// The outcome of planning, or why the fused engine cannot run a program.
pub(super) type Planned<T> = Result<T, String>;

/// A join multiplies the copies of its inputs, so one with more than this goes through a set first.
/// That keeps counts from overflowing, and a change of count from being joined all over again.
const MOST_COPIES_IN_A_JOIN: u32 = 4;

/// How often one row can come out of a node.
#[derive(Clone, Debug)]
pub(super) struct Copies {
    /// The most rows that agree on the essential columns, if there is a bound.
    pub most: Option<u32>,
    /// The other columns follow from these, so dropping them makes no further copies.
    pub essential: Vec<bool>,
}

impl Copies {
    pub fn new(most: Option<u32>, width: usize) -> Self {
        Self { most, essential: vec![true; width] }
    }

    pub fn are_few(&self) -> bool {
        self.most.is_some_and(|most| most <= MOST_COPIES_IN_A_JOIN)
    }

    /// The copies in the union of the two.
    pub fn add(&mut self, other: &Self) {
        self.most = self.most.zip(other.most).and_then(|(a, b)| a.checked_add(b));
        self.essential.iter_mut().zip(&other.essential).for_each(|(mine, theirs)| *mine |= theirs);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Flow {
    pub source: NodeId,
    pub ops: Vec<Op>,
    pub registers: u32,
    pub is_rare: bool,
    bound: BTreeMap<u32, Operand>,
    most_copies: Option<u32>,
    essential: BTreeSet<Operand>,
    /// The results of each lookup in a table, and the most rows that it finds.
    lookups: Vec<(Vec<Operand>, u32)>,
}

impl Flow {
    /// The rows of `source` that match `words`.
    pub fn new(source: NodeId, copies: &Copies, words: &[Word], is_rare: bool) -> Self {
        let (ops, bound, essential, lookups) = Default::default();
        let most_copies = copies.most;
        let mut flow =
            Self { source, ops, registers: 0, is_rare, bound, most_copies, essential, lookups };
        flow.receive(words, |column| copies.essential[column]);
        flow
    }

    /// Matches `words` against the next free registers, which the last op has filled.
    pub fn receive(&mut self, words: &[Word], is_essential: impl Fn(usize) -> bool) {
        for (column, &word) in words.iter().enumerate() {
            let register = Operand::Register(self.registers);
            self.registers += 1;
            let holder = match word {
                Word::Constant(constant) => Operand::Constant(constant),
                Word::Variable(variable) => *self.bound.entry(variable).or_insert(register),
            };
            if holder != register {
                self.ops.push(Op::Compare { left: register, right: holder, is_equal: true });
            }
            if is_essential(column) && matches!(holder, Operand::Register(_)) {
                self.essential.insert(holder);
            }
        }
    }

    /// As [`Self::receive`], after a lookup that finds at most `fan_out` rows.
    pub fn receive_rows(&mut self, words: &[Word], fan_out: u32) {
        self.receive(words, |_| false);
        let holders = words.iter().filter_map(|&word| self.operand(word));
        let results = holders.filter(|holder| matches!(holder, Operand::Register(_))).collect();
        self.lookups.push((results, fan_out));
    }

    pub fn operand(&self, word: Word) -> Option<Operand> {
        match word {
            Word::Constant(constant) => Some(Operand::Constant(constant)),
            Word::Variable(variable) => self.bound.get(&variable).copied(),
        }
    }

    /// The operands for `words`, if all are bound.
    pub fn operands(&self, words: &[Word]) -> Option<Vec<Operand>> {
        words.iter().map(|&word| self.operand(word)).collect()
    }

    pub fn row(&self, words: &[Word]) -> Planned<Vec<Operand>> {
        self.operands(words).ok_or_else(|| "a variable is not bound".to_owned())
    }

    pub fn binds(&self, variable: u32) -> bool {
        self.bound.contains_key(&variable)
    }

    /// The bound variables that pass a test, in the order of their registers.
    pub fn words_where(&self, is_wanted: impl Fn(u32) -> bool) -> Vec<Word> {
        let mut wanted: Vec<_> = self.bound.iter().filter(|(v, _)| is_wanted(**v)).collect();
        wanted.sort_by_key(|(_, operand)| **operand);
        wanted.into_iter().map(|(variable, _)| Word::Variable(*variable)).collect()
    }

    /// How often each row comes out, if only the operands of `row` are kept.
    pub fn copies(&self, row: &[Operand]) -> Copies {
        let is_injective = self.essential.iter().all(|operand| row.contains(operand));
        let (mut most, mut essential) =
            (self.most_copies.filter(|_| is_injective), self.essential.clone());
        for (results, fan_out) in &self.lookups {
            if results.iter().all(|result| row.contains(result)) {
                essential.extend(results);
            } else {
                most = most.and_then(|most| most.checked_mul(*fan_out));
            }
        }
        let is_last = |column: usize| !row[column + 1..].contains(&row[column]);
        Copies {
            most,
            essential: (0..row.len())
                .map(|column| essential.contains(&row[column]) && is_last(column))
                .collect(),
        }
    }
}
