//! Many facts in output order.

use std::io::{self, Write};

use oxrdf::Triple;
use rayon::prelude::*;
use tacita_logic::{Fact, Term};

use super::facts::is_triple;
use super::rank::rank;
use crate::Dictionary;
use crate::dictionary::WARM_TERMS;

/// Facts are dealt by subject into at most two to this power buckets, which then fit the cache.
const BUCKET_BITS: u32 = 10;
/// How many facts one thread deals at a time.
const PIECE_FACTS: usize = 1 << 17;
/// How many facts one thread formats at a time, unless they fill [`BLOCK_BYTES`] first.
const BLOCK_FACTS: usize = 1 << 12;
const BLOCK_BYTES: usize = 4 << 20;

/// Distinct facts, in the byte order of their lines.
#[derive(Clone, Debug, Default)]
pub struct SortedFacts {
    buckets: Vec<Vec<Fact>>,
}

impl SortedFacts {
    /// Sorts facts and drops duplicates, and those that RDF cannot state, such as helper facts.
    ///
    /// It labels their blank nodes, so sort the published facts before the hidden ones.
    pub fn new(dictionary: &Dictionary, mut chunks: Vec<Vec<Fact>>) -> Self {
        chunks.par_iter_mut().for_each(|chunk| chunk.retain(is_triple));
        dictionary.label_blanks_in(chunks.iter().flatten().copied());
        let (terms, ranks) = rank(dictionary, &chunks);
        let shift = terms.len().next_power_of_two().ilog2().saturating_sub(BUCKET_BITS);
        let bucket_count = (terms.len() >> shift) + 1;
        // From here until the end of `sort_bucket`, a fact holds ranks in place of terms.
        let pieces: Vec<_> = chunks
            .par_iter_mut()
            .flat_map(|chunk| chunk.par_chunks_mut(PIECE_FACTS))
            .map(|piece| {
                let to_ranks = |fact: &Fact| fact.terms().map(|term| ranks[term.index()]).into();
                let ranked: Vec<Fact> = piece.iter().map(to_ranks).collect();
                let starts = deal(&[&ranked], piece, bucket_count, |rank| rank >> shift);
                (&*piece, starts)
            })
            .collect();
        let buckets = (0..bucket_count).into_par_iter().with_max_len(8).map(|bucket| {
            let parts = pieces.iter().map(|(piece, at)| &piece[at[bucket]..at[bucket + 1]]);
            sort_bucket(&parts.collect::<Vec<_>>(), 1 << shift, &terms)
        });
        Self { buckets: buckets.filter(|bucket| !bucket.is_empty()).collect() }
    }

    /// The number of facts.
    pub fn len(&self) -> usize {
        self.buckets.iter().map(Vec::len).sum()
    }

    /// Whether there is no fact.
    pub fn is_empty(&self) -> bool {
        self.buckets.is_empty()
    }

    /// The facts in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Fact> + Clone {
        self.buckets.iter().flatten().copied()
    }

    /// The facts in order, as runs.
    pub fn chunks(&self) -> &[Vec<Fact>] {
        &self.buckets
    }

    /// The facts in order, as oxrdf has them.
    pub fn triples<'a>(&'a self, dictionary: &'a Dictionary) -> impl Iterator<Item = Triple> + 'a {
        self.iter().filter_map(|fact| dictionary.triple(fact))
    }

    /// Writes canonical N-Triples in large blocks, so `out` needs no buffer. It is not flushed.
    pub fn write(&self, dictionary: &Dictionary, mut out: impl Write) -> io::Result<()> {
        let blocks: Vec<_> = self.buckets.iter().flat_map(|b| b.chunks(BLOCK_FACTS)).collect();
        let width = 4 * rayon::current_num_threads();
        let mut ready = vec![Formatted::default(); width];
        let mut next = ready.clone();
        // This thread writes one batch while the others format the next.
        for batch in blocks.chunks(width).chain([&[][..]]) {
            rayon::in_place_scope(|scope| {
                for (formatted, block) in next.iter_mut().zip(batch) {
                    scope.spawn(|_| formatted.fill(dictionary, block));
                }
                ready.iter_mut().try_for_each(|formatted| formatted.drain(dictionary, &mut out))
            })?;
            std::mem::swap(&mut ready, &mut next);
        }
        Ok(())
    }
}

/// A counting sort by a key of the subject. Returns where each key starts, and then the end.
fn deal(
    parts: &[&[Fact]],
    into: &mut [Fact],
    keys: usize,
    key: impl Fn(usize) -> usize,
) -> Vec<usize> {
    let facts = || parts.iter().copied().flatten();
    let mut starts = vec![0; keys + 2];
    facts().for_each(|fact| starts[key(fact.subject.0 as usize) + 2] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    facts().for_each(|fact| {
        let next = &mut starts[key(fact.subject.0 as usize) + 1];
        into[*next] = *fact;
        *next += 1;
    });
    starts.pop();
    starts
}

/// `subjects` is the number of ranks in a bucket, a power of two.
fn sort_bucket(parts: &[&[Fact]], subjects: usize, terms: &[Term]) -> Vec<Fact> {
    let mut facts = vec![Fact::from([0; 3]); parts.iter().map(|part| part.len()).sum()];
    let starts = deal(parts, &mut facts, subjects, |rank| rank & (subjects - 1));
    let key = |fact: &Fact| u64::from(fact.property.0) << 32 | u64::from(fact.object.0);
    for run in starts.windows(2) {
        match &mut facts[run[0]..run[1]] {
            hub if hub.len() > PIECE_FACTS => hub.par_sort_unstable_by_key(key),
            run => run.sort_unstable_by_key(key),
        }
    }
    facts.dedup();
    facts.iter().map(|fact| fact.terms().map(|rank| terms[rank.0 as usize].0).into()).collect()
}

/// The text of a block, or of its start if its lines are very long.
#[derive(Clone, Default)]
struct Formatted<'a> {
    text: String,
    rest: &'a [Fact],
}

impl<'a> Formatted<'a> {
    fn fill(&mut self, dictionary: &Dictionary, mut facts: &'a [Fact]) {
        // Neighbours in the batch share a cache line, so the length is not updated in place.
        let mut text = std::mem::take(&mut self.text);
        while let [fact, rest @ ..] = facts
            && text.len() < BLOCK_BYTES
        {
            if facts.len().is_multiple_of(WARM_TERMS) {
                dictionary.warm_texts(facts.iter().map(|fact| fact.object));
            }
            dictionary.push_line(&mut text, *fact);
            facts = rest;
        }
        *self = Self { text, rest: facts };
    }

    fn drain(&mut self, dictionary: &Dictionary, out: &mut impl Write) -> io::Result<()> {
        while !self.text.is_empty() {
            out.write_all(self.text.as_bytes())?;
            self.text.clear();
            self.fill(dictionary, self.rest);
        }
        Ok(())
    }
}
