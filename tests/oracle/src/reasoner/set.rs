//! Sets of facts, by their positions in a list.

use std::collections::BTreeSet;

const WORD: usize = u128::BITS as usize;

/// A bit set. Nearly every closure fits its one word; a larger one is slower and as exact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Set {
    word: u128,
    beyond: BTreeSet<usize>,
}

impl Set {
    pub(crate) fn insert(&mut self, member: usize) {
        if member < WORD {
            self.word |= 1 << member;
        } else {
            self.beyond.insert(member);
        }
    }

    pub(crate) fn with(&self, member: usize) -> Self {
        let mut set = self.clone();
        set.insert(member);
        set
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.word |= other.word;
        if !other.beyond.is_empty() {
            self.beyond.extend(&other.beyond);
        }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let beyond = if other.beyond.is_empty() {
            self.beyond.clone()
        } else {
            &self.beyond - &other.beyond
        };
        Self { word: self.word & !other.word, beyond }
    }

    pub(crate) fn len(&self) -> usize {
        self.word.count_ones() as usize + self.beyond.len()
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.word & !other.word == 0 && self.beyond.is_subset(&other.beyond)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.word & other.word != 0 || !self.beyond.is_disjoint(&other.beyond)
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = usize> {
        let mut word = self.word;
        let in_word = std::iter::from_fn(move || {
            let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(lowest)
        });
        in_word.chain(self.beyond.iter().copied())
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::default();
        members.into_iter().for_each(|member| set.insert(member));
        set
    }
}

/// Leaves one copy of each set that has no proper subset among the others.
pub(crate) fn keep_minimal(sets: &mut Vec<Set>) {
    if sets.len() < 2 {
        return;
    }
    sets.sort_unstable_by_key(|set| (set.len(), set.word));
    sets.dedup();
    let mut kept: Vec<Set> = Vec::new();
    // Only a smaller set can be a proper subset, and those are the first `smaller` of `kept`.
    let (mut size, mut smaller) = (0, 0);
    for set in sets.drain(..) {
        if set.len() > size {
            (size, smaller) = (set.len(), kept.len());
        }
        let is_copy = || !set.beyond.is_empty() && kept[smaller..].contains(&set);
        if !kept[..smaller].iter().any(|other| other.is_subset(&set)) && !is_copy() {
            kept.push(set);
        }
    }
    *sets = kept;
}
