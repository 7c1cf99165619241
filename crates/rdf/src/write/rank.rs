//! The byte order of terms.
//!
//! Where one term starts another, the longer goes on with a byte above the space that follows a
//! term in a line. So the order of lines is that of their terms.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use tacita_logic::{Fact, Term};

use crate::Dictionary;

/// Smaller groups are compared as text.
const SMALL_GROUP: usize = 16;
/// Bounds the recursion, whatever the texts.
const MAX_PASSES: usize = 16;

/// The terms of some facts in byte order, and by term index the position of each.
pub(super) fn rank(dictionary: &Dictionary, chunks: &[Vec<Fact>]) -> (Vec<Term>, Vec<u32>) {
    let used: Vec<_> = (0..dictionary.len()).map(|_| AtomicU32::new(0)).collect();
    chunks.par_iter().flatten().for_each(|fact| {
        for term in fact.terms() {
            // Storing only once keeps common terms from bouncing between cores.
            if used[term.index()].load(Relaxed) == 0 {
                used[term.index()].store(term.0, Relaxed);
            }
        }
    });
    let mut ranks: Vec<u32> = used.into_iter().map(AtomicU32::into_inner).collect();
    let terms = ranks.iter().filter(|term| **term != 0).map(|term| Term(*term));
    let mut keyed: Vec<_> = terms.map(|term| (0, term)).collect();
    sort(dictionary, &mut keyed, 0, MAX_PASSES);
    let terms: Vec<_> = keyed.iter().map(|(_, term)| *term).collect();
    for (rank, term) in terms.iter().enumerate() {
        ranks[term.index()] = rank as u32;
    }
    (terms, ranks)
}

/// Sorts terms that agree on their first `known` bytes.
///
/// IRIs share long prefixes, so it sorts by the first eight bytes that differ, as an integer.
fn sort(dictionary: &Dictionary, group: &mut [(u64, Term)], known: usize, passes: usize) {
    let rest = |term, known| dictionary.text(term).as_bytes().get(known..).unwrap_or_default();
    if group.len() <= SMALL_GROUP || passes == 0 {
        group.sort_unstable_by_key(|(_, term)| rest(*term, known));
        return;
    }
    let mut shared = rest(group[0].1, known);
    for (_, term) in &*group {
        let text = rest(*term, known);
        if !text.starts_with(shared) {
            shared = &shared[..shared.iter().zip(text).take_while(|(a, b)| a == b).count()];
        }
        if shared.is_empty() {
            break;
        }
    }
    let known = known + shared.len();
    group.par_iter_mut().with_min_len(1 << 12).for_each(|(key, term)| {
        *key = first_bytes(rest(*term, known));
    });
    group.par_sort_unstable_by_key(|(key, _)| *key);
    let sort_ties = |ties: &mut [_]| sort(dictionary, ties, known + size_of::<u64>(), passes - 1);
    if group.len() < 1 << 12 {
        group.chunk_by_mut(|a, b| a.0 == b.0).for_each(sort_ties);
    } else {
        group.par_chunk_by_mut(|a, b| a.0 == b.0).for_each(sort_ties);
    }
}

/// Pads with zeros, which canonical text never holds.
fn first_bytes(text: &[u8]) -> u64 {
    u64::from_be_bytes(text.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 8];
        padded[..text.len()].copy_from_slice(text);
        padded
    }))
}
