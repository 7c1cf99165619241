//! The keys of a batch, with a faster way to seek among millions.
//!
//! Differential gallops to a key, which in a large batch misses the cache at almost every probe.
//! Here samples of the keys form a shallow tree, whose upper levels stay in cache.

use differential_dataflow::trace::implementations::{BatchContainer, OffsetList};
use timely::container::PushInto;

/// A level holds every so manyth key of the one below.
const FAN_OUT: usize = 16;

/// How a batch stores its updates.
pub(super) type Layout<K, V, T, R> = (Keys<K>, Vec<V>, Vec<T>, Vec<R>, OffsetList);

/// Keys in ascending order.
pub(super) struct Keys<K> {
    all: Vec<K>,
    /// Each level has the last key of each full block of the one before it.
    samples: Vec<Vec<K>>,
}

impl<K: Clone> PushInto<K> for Keys<K> {
    #[inline]
    fn push_into(&mut self, key: K) {
        if (self.all.len() + 1).is_multiple_of(FAN_OUT) {
            self.sample(&key);
        }
        self.all.push(key);
    }
}

impl<K: Clone> Keys<K> {
    fn sample(&mut self, key: &K) {
        for level in &mut self.samples {
            level.push(key.clone());
            if !level.len().is_multiple_of(FAN_OUT) {
                return;
            }
        }
        self.samples.push(vec![key.clone()]);
    }

    fn level(&self, height: usize) -> &[K] {
        height.checked_sub(1).map_or(&self.all, |below| &self.samples[below])
    }

    /// The first position from `start` on whose key is not before the one sought.
    #[inline]
    fn seek(&self, start: usize, is_before: impl Fn(&K) -> bool) -> usize {
        // Climb while the key lies past the current block, so that a near one is found at once.
        let (mut height, mut at) = (0, start);
        while self.samples.get(height).and_then(|up| up.get(at / FAN_OUT)).is_some_and(&is_before) {
            (height, at) = (height + 1, at / FAN_OUT + 1);
        }
        loop {
            let level = self.level(height);
            let block = &level[at..level.len().min((at / FAN_OUT + 1) * FAN_OUT)];
            // Unlike a binary search, this asks for all the cache lines of the block at once.
            at += block.iter().filter(|key| is_before(key)).count();
            let Some(lower) = height.checked_sub(1) else { return at };
            (height, at) = (lower, at * FAN_OUT);
        }
    }
}

impl<K: Ord + Clone + 'static> BatchContainer for Keys<K> {
    type Owned = K;
    type ReadItem<'a> = &'a K;

    fn into_owned(key: &K) -> K {
        key.clone()
    }

    fn reborrow<'b, 'a: 'b>(key: &'a K) -> &'b K {
        key
    }

    fn push_ref(&mut self, key: &K) {
        self.push_into(key.clone());
    }

    fn push_own(&mut self, key: &K) {
        self.push_into(key.clone());
    }

    fn clear(&mut self) {
        self.all.clear();
        self.samples.clear();
    }

    fn with_capacity(size: usize) -> Self {
        Self { all: Vec::with_capacity(size), samples: Vec::new() }
    }

    fn merge_capacity(first: &Self, second: &Self) -> Self {
        Self::with_capacity(first.len() + second.len())
    }

    fn index(&self, at: usize) -> &K {
        &self.all[at]
    }

    fn len(&self) -> usize {
        self.all.len()
    }

    #[inline]
    fn advance<F: Fn(&K) -> bool>(&self, start: usize, end: usize, is_before: F) -> usize {
        self.seek(start, is_before).min(end) - start
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeks_as_differential_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in [0, 1, 15, 16, 17, 255, 256, 257, 4096, 5000] {
            let plain: Vec<usize> = (0..length).map(|n| 2 * n).collect();
            let mut keys = Keys::with_capacity(0);
            plain.iter().for_each(|key| keys.push_ref(key));
            for _ in 0..2000 {
                let (start, sought) = (rng.usize(..=length), rng.usize(..2 * length + 2));
                let end = if rng.bool() { length } else { rng.usize(start..=length) };
                assert_eq!(
                    keys.advance(start, end, |key| *key < sought),
                    plain.advance(start, end, |key| *key < sought),
                );
            }
        }
    }
}
