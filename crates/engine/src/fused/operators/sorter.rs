//! Batches updates, with a faster first step than differential's own.
//!
//! Differential sorts a few hundred updates at a time and merges from there, which made a dozen
//! merge passes the top cost of a batch run. Rows are integers, so long runs can be radix-sorted.

use differential_dataflow::batcher::merge::MergeBatcher;
use differential_dataflow::batcher::merge::vec::VecMerger;
use differential_dataflow::consolidation::consolidate_updates;
use differential_dataflow::difference::Semigroup;
use timely::container::{ContainerBuilder, PushInto};

use super::parcel::ROWS_PER_PARCEL;
use super::rows::Row;
use super::time::{Counters, Point};

/// The updates in one sorted run. Longer ones would leave the cache.
const RUN: usize = 1 << 17;

/// Below this, counting digits costs more than comparing.
const FEWEST_FOR_RADIX: usize = 512;

pub(super) type Batcher<K, V, T, R, B> =
    MergeBatcher<Sorter<K, V, T, R>, VecMerger<(K, V), T, R>, B>;

type Buffer<K, V, T, R> = Vec<((K, V), T, R)>;

/// Turns updates into sorted, consolidated runs.
pub(super) struct Sorter<K, V, T, R> {
    pending: Buffer<K, V, T, R>,
    sorted: Buffer<K, V, T, R>,
}

impl<K, V, T, R> Default for Sorter<K, V, T, R> {
    fn default() -> Self {
        Self { pending: Vec::new(), sorted: Vec::new() }
    }
}

impl<K, V, T: Counters, R> PushInto<&mut Buffer<K, V, Point, R>> for Sorter<K, V, T, R> {
    fn push_into(&mut self, updates: &mut Buffer<K, V, Point, R>) {
        self.pending.extend(updates.drain(..).map(|(row, point, diff)| (row, T::at(point), diff)));
    }
}

impl<K: Row, V: Ord + Clone + 'static, T: Ord + Clone + 'static, R: Semigroup + 'static>
    ContainerBuilder for Sorter<K, V, T, R>
{
    type Container = Buffer<K, V, T, R>;

    fn extract(&mut self) -> Option<&mut Self::Container> {
        // A run ends before one more parcel would make it grow, and the next starts at full size.
        if self.pending.len() + ROWS_PER_PARCEL <= RUN {
            return None;
        }
        self.sorted = std::mem::replace(&mut self.pending, Vec::with_capacity(RUN));
        self.sort()
    }

    fn finish(&mut self) -> Option<&mut Self::Container> {
        self.sorted = std::mem::take(&mut self.pending);
        self.sort()
    }
}

impl<K: Row, V: Ord + Clone, T: Ord + Clone, R: Semigroup> Sorter<K, V, T, R> {
    fn sort(&mut self) -> Option<&mut Buffer<K, V, T, R>> {
        if self.sorted.len() >= FEWEST_FOR_RADIX {
            radsort::sort_by_key(&mut self.sorted, |((key, _), ..)| key.tag());
            // The rows of one node fit the cache, and often come in order from the stage before.
            let word = |((key, _), ..): &((K, V), T, R)| key.prefix() as u32;
            for node in self.sorted.chunk_by_mut(|a, b| a.0.0.tag() == b.0.0.tag()) {
                if node.len() < FEWEST_FOR_RADIX {
                    node.sort_unstable_by_key(word);
                } else if !node.is_sorted_by_key(word) {
                    radsort::sort_by_key(node, word);
                }
            }
            for same in self.sorted.chunk_by_mut(|a, b| a.0.0.prefix() == b.0.0.prefix()) {
                same.sort_unstable_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
            }
        }
        consolidate_updates(&mut self.sorted);
        let spare = self.sorted.capacity() - self.sorted.len();
        if spare > FEWEST_FOR_RADIX.max(self.sorted.len() / 8) {
            self.sorted.shrink_to_fit();
        }
        Some(&mut self.sorted).filter(|sorted| !sorted.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::super::rows::{Narrow, Wide};
    use super::*;

    fn sorts_as_differential_does<K: Row>() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in [1, 100, 5000] {
            let mut word = || rng.u32(..6) << (rng.u32(..2) * 28);
            let mut update = |_| {
                let key = K::key(word(), &[word(), word()]);
                ((key, word()), word() % 2, if word() % 2 == 0 { 1 } else { -1 })
            };
            let mut expected: Vec<_> = (0..length).map(&mut update).collect();
            let mut sorter = Sorter::default();
            let sent = expected.iter().cloned().map(|(row, time, diff)| (row, time.point(), diff));
            sorter.push_into(&mut sent.collect::<Vec<_>>());
            consolidate_updates(&mut expected);
            assert_eq!(sorter.finish(), Some(&mut expected));
            assert_eq!(sorter.finish(), None);
        }
    }

    #[test]
    fn both_kinds_of_row() {
        sorts_as_differential_does::<Narrow>();
        sorts_as_differential_does::<Wide>();
    }
}
