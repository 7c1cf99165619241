//! Many facts in output order.

use std::io::{self, Write};

use oxrdf::Triple;
use rayon::prelude::*;
use tacita_logic::{Fact, Term};

use super::blocks::write_blocks;
use super::facts::is_triple;
use super::rank::rank;
use crate::Dictionary;
use crate::dictionary::WARM_TERMS;

/// Facts are dealt by subject into at most two to this power buckets, which then fit the cache.
const BUCKET_BITS: u32 = 10;
/// How many facts one thread deals at a time.
const PIECE_FACTS: usize = 1 << 17;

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
    pub fn write(&self, dictionary: &Dictionary, out: impl Write) -> io::Result<()> {
        self.write_lines(dictionary, out, |text, fact| dictionary.push_line(text, fact))
    }

    /// [`Self::write`], with the lines that `push` makes of each fact.
    pub(super) fn write_lines(
        &self,
        dictionary: &Dictionary,
        out: impl Write,
        push: impl Fn(&mut String, Fact) + Sync,
    ) -> io::Result<()> {
        write_blocks(self.buckets.iter().map(Vec::as_slice), out, |text, fact, rest| {
            if rest.len().is_multiple_of(WARM_TERMS) {
                dictionary.warm_texts(rest.iter().map(|fact| fact.object));
            }
            push(text, *fact);
        })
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
