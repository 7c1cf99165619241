//! A pipe under construction, with what is known of its rows.

use std::collections::{BTreeMap, BTreeSet};

use super::{NodeId, Op, Operand};
use crate::checked::Word;

/// The outcome of planning, or why the fused engine cannot run a program.
pub(super) type Planned<T> = Result<T, String>;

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
}

impl Flow {
    /// The rows of `source` that match `words`.
    pub fn new(source: NodeId, copies: &Copies, words: &[Word], is_rare: bool) -> Self {
        let (ops, bound, essential) = Default::default();
        let most_copies = copies.most;
        let mut flow = Self { source, ops, registers: 0, is_rare, bound, most_copies, essential };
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
        let is_last = |column: usize| !row[column + 1..].contains(&row[column]);
        Copies {
            most: self.most_copies.filter(|_| is_injective),
            essential: (0..row.len())
                .map(|column| self.essential.contains(&row[column]) && is_last(column))
                .collect(),
        }
    }
}
