//! Formats items on all threads, and writes them in order.

use std::io::{self, Write};

/// How many items one thread formats at a time, unless they fill [`BLOCK_BYTES`] first.
const BLOCK_ITEMS: usize = 1 << 12;
const BLOCK_BYTES: usize = 4 << 20;

/// Writes in large blocks, so `out` needs no buffer.
///
/// `push` appends the text of an item. It also gets the items that follow in the block.
pub(super) fn write_blocks<'a, T: Sync + 'a>(
    runs: impl IntoIterator<Item = &'a [T]>,
    mut out: impl Write,
    push: impl Fn(&mut String, &T, &[T]) + Sync,
) -> io::Result<()> {
    let blocks: Vec<_> = runs.into_iter().flat_map(|run| run.chunks(BLOCK_ITEMS)).collect();
    let width = blocks.len().clamp(1, 4 * rayon::current_num_threads());
    let empty = || (0..width).map(|_| Formatted { text: String::new(), rest: &[] }).collect();
    let (mut ready, mut next): (Vec<_>, Vec<_>) = (empty(), empty());
    // This thread writes one batch while the others format the next.
    for batch in blocks.chunks(width).chain([&[][..]]) {
        rayon::in_place_scope(|scope| {
            for (formatted, block) in next.iter_mut().zip(batch) {
                scope.spawn(|_| formatted.fill(block, &push));
            }
            ready.iter_mut().try_for_each(|formatted| formatted.drain(&mut out, &push))
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}

/// The text of a block, or of its start if its items are very long.
struct Formatted<'a, T> {
    text: String,
    rest: &'a [T],
}

impl<'a, T> Formatted<'a, T> {
    fn fill(&mut self, mut items: &'a [T], push: &impl Fn(&mut String, &T, &[T])) {
        // Neighbours in the batch share a cache line, so the length is not updated in place.
        let mut text = std::mem::take(&mut self.text);
        while let [item, rest @ ..] = items
            && text.len() < BLOCK_BYTES
        {
            push(&mut text, item, rest);
            items = rest;
        }
        *self = Self { text, rest: items };
    }

    fn drain(
        &mut self,
        out: &mut impl Write,
        push: &impl Fn(&mut String, &T, &[T]),
    ) -> io::Result<()> {
        while !self.text.is_empty() {
            out.write_all(self.text.as_bytes())?;
            self.text.clear();
            self.fill(self.rest, push);
        }
        Ok(())
    }
}
