//! An output of the dataflow, sorted for lookups.

use rayon::prelude::*;

/// Distinct rows of one width, in order.
pub struct SortedRows {
    words: Vec<u32>,
    width: usize,
}

impl SortedRows {
    pub fn new(chunks: Vec<Vec<u32>>, width: usize) -> Self {
        let mut words = chunks.concat();
        drop(chunks);
        let words = match width {
            1 => sorted::<1>(&mut words),
            2 => sorted::<2>(&mut words),
            3 => sorted::<3>(&mut words),
            _ => {
                let mut rows: Vec<_> = words.chunks(width).collect();
                rows.par_sort_unstable();
                rows.dedup();
                rows.concat()
            }
        };
        Self { words, width }
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    pub fn get(&self, row: usize) -> &[u32] {
        &self.words[row * self.width..][..self.width]
    }

    /// The first row that starts with `key`.
    pub fn first_with(&self, key: &[u32]) -> Option<usize> {
        let (mut first, mut end) = (0, self.len());
        while first < end {
            let middle = first.midpoint(end);
            if self.get(middle)[..key.len()] < *key { first = middle + 1 } else { end = middle }
        }
        (first < self.len() && self.get(first).starts_with(key)).then_some(first)
    }
}

fn sorted<const WIDTH: usize>(words: &mut [u32]) -> Vec<u32> {
    let rows = words.as_chunks_mut::<WIDTH>().0;
    rows.par_sort_unstable();
    rows.chunk_by(|a, b| a == b).flat_map(|same| same[0]).collect()
}
