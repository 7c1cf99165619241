//! The two forms that a row takes inside an operator.

use differential_dataflow::ExchangeData;
use serde::{Deserialize, Serialize};

use crate::runtime::Diff;

/// The golden ratio, by which a product spreads nearby numbers far apart.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The counts of a set's two sides: kept, and dropped.
pub(super) type SetDiff = (Diff, Diff);

/// A key or a value. A key starts with the tag of its node.
pub(super) trait Row: ExchangeData {
    fn key(tag: u32, words: &[u32]) -> Self;
    fn value(words: &[u32]) -> Self;
    fn tag(&self) -> u32;
    /// The first two words, which order rows as far as they differ.
    fn prefix(&self) -> u64;
    /// Copies the words from position `skip` on, until `out` is full.
    fn copy_to(&self, skip: usize, out: &mut [u32]);
}

/// Four words, as two integers so that they compare in two steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Narrow(u64, u64);

/// Any number of words, without the zeros that pad them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Wide(Box<[u32]>);

impl Narrow {
    #[inline]
    pub fn new(words: [u32; 4]) -> Self {
        let [a, b, c, d] = words.map(u64::from);
        Self(a << 32 | b, c << 32 | d)
    }

    /// Its high bits are the best mixed.
    #[inline]
    pub fn hash(self) -> u64 {
        (self.0.wrapping_mul(SCATTER).rotate_left(32) ^ self.1).wrapping_mul(SCATTER)
    }

    #[inline]
    pub fn words(self) -> [u32; 4] {
        [self.0 >> 32, self.0, self.1 >> 32, self.1].map(|word| word as u32)
    }
}

#[inline]
fn word(words: &[u32], at: usize) -> u32 {
    words.get(at).copied().unwrap_or(0)
}

impl Row for Narrow {
    #[inline]
    fn key(tag: u32, words: &[u32]) -> Self {
        Self::new([tag, word(words, 0), word(words, 1), word(words, 2)])
    }

    #[inline]
    fn value(words: &[u32]) -> Self {
        Self::new([0, 1, 2, 3].map(|at| word(words, at)))
    }

    #[inline]
    fn tag(&self) -> u32 {
        self.words()[0]
    }

    #[inline]
    fn prefix(&self) -> u64 {
        self.0
    }

    #[inline]
    fn copy_to(&self, skip: usize, out: &mut [u32]) {
        copy_padded(&self.words(), skip, out);
    }
}

impl Row for Wide {
    fn key(tag: u32, words: &[u32]) -> Self {
        Self(std::iter::once(tag).chain(unpadded(words).iter().copied()).collect())
    }

    fn value(words: &[u32]) -> Self {
        Self(unpadded(words).into())
    }

    fn tag(&self) -> u32 {
        word(&self.0, 0)
    }

    fn prefix(&self) -> u64 {
        Narrow::value(&self.0).0
    }

    fn copy_to(&self, skip: usize, out: &mut [u32]) {
        copy_padded(&self.0, skip, out);
    }
}

/// A hash of 32 bits.
#[inline]
pub(super) fn mix(words: &[u32]) -> u64 {
    let step =
        |hash: u64, &word: &u32| (hash.rotate_left(32) ^ u64::from(word)).wrapping_mul(SCATTER);
    words.iter().fold(0, step) >> 32
}

#[inline]
fn copy_padded(words: &[u32], skip: usize, out: &mut [u32]) {
    out.iter_mut().enumerate().for_each(|(at, slot)| *slot = word(words, skip + at));
}

fn unpadded(words: &[u32]) -> &[u32] {
    &words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)]
}
