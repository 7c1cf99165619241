//! Lets a row go straight to the pipes that want it.
//!
//! Most pipes start by testing one column, against a constant or a table. All those tests are
//! decided here for every word that they mention, so that a row needs a single lookup.

use std::ops::Range;

use foldhash::HashMap;
use itertools::Itertools;

use super::{Index, Op, Operand, Pipe};

/// Which pipes of a node a row goes through.
#[derive(Debug, Default)]
pub(crate) struct Dispatch {
    pub(super) column: usize,
    by_word: HashMap<u32, Box<[u32]>>,
    otherwise: Box<[u32]>,
}

impl Dispatch {
    #[inline]
    pub fn pipes(&self, row: &[u32]) -> &[u32] {
        if self.by_word.is_empty() {
            return &self.otherwise;
        }
        self.pipes_of(row[self.column])
    }

    #[inline]
    pub(super) fn pipes_of(&self, word: u32) -> &[u32] {
        self.by_word.get(&word).unwrap_or(&self.otherwise)
    }

    /// The pipes for a row, if its constants tell.
    pub(super) fn decide(&self, row: &[Operand]) -> Option<&[u32]> {
        match row.get(self.column) {
            Some(&Operand::Constant(word)) => Some(self.pipes_of(word)),
            _ => self.by_word.is_empty().then_some(&self.otherwise),
        }
    }

    /// The words that are told apart, in order.
    pub(super) fn words(&self) -> Vec<u32> {
        self.by_word.keys().copied().sorted().collect()
    }

    pub(super) fn redirect(&mut self, word: u32, pipes: Range<u32>) {
        self.by_word.insert(word, pipes.collect());
    }
}

/// An op that looks at one column only, and tells a few words from all others.
struct Test<'a> {
    column: usize,
    words: Words<'a>,
    /// Whether it is the few words that pass.
    is_wanted: bool,
}

enum Words<'a> {
    One(u32),
    Keys(&'a Index),
}

impl<'a> Test<'a> {
    fn of(op: &Op, indexes: &'a [Index]) -> Option<Self> {
        use Operand::{Constant, Register};
        let (column, words, is_wanted) = match *op {
            Op::Compare { left: Register(column), right: Constant(word), is_equal } => {
                (column, Words::One(word), is_equal)
            }
            Op::Contains { index, key: [Register(column), Constant(0)], is_wanted } => {
                (column, Words::Keys(&indexes[index]), is_wanted)
            }
            Op::Lookup { index, key: [Register(column), Constant(0)], .. } => {
                (column, Words::Keys(&indexes[index]), true)
            }
            _ => return None,
        };
        Some(Self { column: column as usize, words, is_wanted })
    }

    fn words(&self) -> Vec<u32> {
        match self.words {
            Words::One(word) => vec![word],
            Words::Keys(index) => index.single_keys().collect(),
        }
    }

    fn word_count(&self) -> usize {
        match self.words {
            Words::One(_) => 1,
            Words::Keys(index) => index.key_count(),
        }
    }

    fn passes(&self, word: u32) -> bool {
        self.is_wanted
            == match self.words {
                Words::One(own) => own == word,
                Words::Keys(index) => index.get([word, 0]).is_some(),
            }
    }
}

/// The column that the pipes test most, and a bound on the words that they mention.
pub(super) fn best_column(
    pipes: &[Pipe],
    width: usize,
    indexes: &[Index],
) -> Option<(usize, usize)> {
    let tests = pipes.iter().flat_map(|pipe| &pipe.ops).filter_map(|op| Test::of(op, indexes));
    let by_column = tests.filter(|test| test.column < width).into_group_map_by(|test| test.column);
    // A lone comparison is as fast as a lookup.
    let worthwhile = by_column
        .into_iter()
        .filter(|(_, tests)| !matches!(tests[..], [Test { words: Words::One(_), .. }]));
    let (column, tests) = worthwhile.max_by_key(|(column, tests)| (tests.len(), *column))?;
    Some((column, tests.iter().map(Test::word_count).sum()))
}

impl Dispatch {
    /// Indexes the pipes of a node, and takes from them the tests that the index decides.
    pub(super) fn new(pipes: &mut [Pipe], width: usize, indexes: &[Index]) -> Self {
        let best = best_column(pipes, width, indexes).map(|(column, _)| column);
        let tests = |ops: &[Op]| ops.iter().filter_map(|op| Test::of(op, indexes)).collect_vec();
        let mut tests = pipes.iter().map(|pipe| tests(&pipe.ops)).collect_vec();
        tests.iter_mut().for_each(|tests| tests.retain(|test| Some(test.column) == best));

        // A pipe with no test for a few words takes every word that none of its tests excludes.
        let is_open = |pipe: &usize| tests[*pipe].iter().all(|test| !test.is_wanted);
        let open = (0..tests.len()).filter(is_open).collect_vec();
        let mut candidates: HashMap<u32, Vec<usize>> = HashMap::default();
        for (pipe, tests) in tests.iter().enumerate() {
            for word in tests.iter().flat_map(Test::words) {
                candidates.entry(word).or_insert_with(|| open.clone()).push(pipe);
            }
        }
        let by_word = candidates.into_iter().map(|(word, pipes)| {
            let passing =
                pipes.into_iter().filter(|&pipe| tests[pipe].iter().all(|t| t.passes(word)));
            (word, passing.sorted().dedup().map(|pipe| pipe as u32).collect())
        });
        let otherwise = open.iter().map(|&pipe| pipe as u32).collect();
        let dispatch = Self { column: best.unwrap_or(0), by_word: by_word.collect(), otherwise };

        let is_decided = |op: &Op| {
            !matches!(op, Op::Lookup { .. })
                && Test::of(op, indexes).is_some_and(|t| Some(t.column) == best)
        };
        pipes.iter_mut().for_each(|pipe| pipe.ops.retain(|op| !is_decided(op)));
        dispatch
    }
}
