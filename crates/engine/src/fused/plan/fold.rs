//! Does ahead of time what a pipe would do with its constants.
//!
//! Once a fact's property is known, so are the rows of all tables that it will meet, and the pipes
//! that it will take through the views. What is left is often one pipe for each row that results.

use super::{Index, Node, Op, Operand, Pipe, Target};

/// In how many pipes a call to the host may be repeated, if that saves a lookup.
const MOST_REPEATED_CALLS: usize = 8;

/// Folds pipes of one node.
pub(super) struct Folder<'a> {
    pub nodes: &'a [Node],
    pub indexes: &'a [Index],
    /// How many more pipes may be tried.
    pub effort: &'a mut usize,
    /// The registers that the pipes need.
    pub frame: usize,
}

impl Folder<'_> {
    /// Pipes that together do what the given ones do, and the registers that they need.
    pub fn fold(mut self, pipes: impl Iterator<Item = Pipe>) -> (Vec<Pipe>, usize) {
        let free = self.frame;
        (pipes.flat_map(|pipe| self.fold_ops(pipe, free)).collect(), self.frame)
    }

    /// The registers from `free` on are unused so far.
    fn fold_ops(&mut self, mut pipe: Pipe, free: usize) -> Vec<Pipe> {
        use Operand::Constant;
        *self.effort = self.effort.saturating_sub(1);
        self.frame = self.frame.max(free);
        for at in 0..pipe.ops.len() {
            let (rows, out) = match pipe.ops[at] {
                Op::Compare { left: Constant(a), right: Constant(b), is_equal } => {
                    (verdict((a == b) == is_equal), 0)
                }
                Op::Contains { index, key: [Constant(a), Constant(b)], is_wanted } => {
                    (verdict(self.indexes[index].get([a, b]).is_some() == is_wanted), 0)
                }
                Op::Lookup { index, key: [Constant(a), Constant(b)], out } => {
                    let index = &self.indexes[index];
                    (index.get([a, b]).unwrap_or_default().chunks(index.value_width).collect(), out)
                }
                _ => continue,
            };
            if rows.len() <= *self.effort && can_repeat(&pipe.ops[..at], rows.len()) {
                pipe.ops.remove(at);
                let bound = rows.into_iter().map(|row| pipe.with_words(out, row));
                return bound.flat_map(|pipe| self.fold_ops(pipe, free)).collect();
            }
        }
        self.fold_view(&pipe, free).unwrap_or_else(|| vec![pipe])
    }

    /// Goes on into the view that a pipe ends in, if it is known which of its pipes the row takes.
    fn fold_view(&mut self, pipe: &Pipe, free: usize) -> Option<Vec<Pipe>> {
        let Target::View(view) = pipe.target else { return None };
        let view = &self.nodes[view];
        let taken = view.dispatch.decide(&pipe.row).filter(|taken| taken.len() < *self.effort)?;
        let spliced = taken.iter().map(|&next| pipe.then(free as u32, &view.pipes[next as usize]));
        let beyond = free + view.frame - view.width;
        let folded: Vec<_> = spliced.flat_map(|pipe| self.fold_ops(pipe, beyond)).collect();
        can_repeat(&pipe.ops, folded.len()).then_some(folded)
    }
}

/// The rows of a test: an empty one if it holds.
fn verdict<'a>(holds: bool) -> Vec<&'a [u32]> {
    if holds { vec![&[]] } else { Vec::new() }
}

/// Whether running ops several times is cheap, and gives the same each time.
fn can_repeat(ops: &[Op], times: usize) -> bool {
    ops.iter().all(|op| match op {
        Op::Compare { .. } | Op::Contains { .. } | Op::Negate => true,
        Op::Test { .. } | Op::Call { .. } => times <= MOST_REPEATED_CALLS,
        _ => times <= 1,
    })
}
