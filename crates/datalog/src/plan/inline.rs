//! Splices views into the pipes that feed them, where that copies no work.

use super::{NodeId, Op, Operand, Pipe, Plan, Target};

impl Plan {
    /// Removes the views that only pass rows on. Rules can then be written for the reader.
    pub(super) fn inline_views(&mut self) {
        let mut feeders = vec![0; self.nodes.len()];
        for pipe in self.nodes.iter().flat_map(|node| &node.pipes) {
            if let Target::View(view) = pipe.target {
                feeders[view] += 1;
            }
        }
        let mut registers = vec![None; self.nodes.len()];
        for node in 0..self.nodes.len() {
            self.registers = self.inline_into(node, &feeders, &mut registers).max(self.registers);
        }
    }

    /// Returns the registers that a row of this node needs, on its longest way through the views.
    fn inline_into(&mut self, id: NodeId, feeders: &[usize], done: &mut [Option<usize>]) -> usize {
        if let Some(registers) = done[id] {
            return registers;
        }
        let (own_frame, mut beyond) = (self.nodes[id].frame, 0);
        for pipe in std::mem::take(&mut self.nodes[id].pipes) {
            beyond = pipe.widest_row().max(beyond);
            let Target::View(target) = pipe.target else {
                self.nodes[id].pipes.push(pipe);
                continue;
            };
            beyond = self.inline_into(target, feeders, done).max(beyond);
            let view = &self.nodes[target];
            let is_alias = pipe.ops.is_empty() && feeders[target] == 1;
            let (pipes, frame) = if !view.skips_repeats && (is_alias || view.pipes.len() == 1) {
                let spliced = view.pipes.iter().map(|next| pipe.then(own_frame as u32, next));
                (spliced.collect(), own_frame + view.frame - view.width)
            } else {
                (vec![pipe], own_frame)
            };
            let node = &mut self.nodes[id];
            node.pipes.extend(pipes);
            node.frame = node.frame.max(frame);
        }
        *done[id].insert(self.nodes[id].frame + beyond)
    }
}

impl Pipe {
    /// This pipe followed by one of its target. The registers from `free` on are unused so far.
    fn then(&self, free: u32, next: &Self) -> Self {
        let moved = |register: u32| register - self.row.len() as u32 + free;
        let replace = |operand: &mut Operand| {
            if let Operand::Register(register) = *operand {
                let passed = self.row.get(register as usize).copied();
                *operand = passed.unwrap_or_else(|| Operand::Register(moved(register)));
            }
        };
        let mut next = next.clone();
        next.row.iter_mut().for_each(replace);
        for op in &mut next.ops {
            let (operands, out) = op.parts_mut();
            operands.into_iter().for_each(replace);
            out.into_iter().for_each(|out| *out = moved(*out));
        }
        next.ops.splice(..0, self.ops.iter().cloned());
        next
    }

    /// The most words that it lays out at once.
    fn widest_row(&self) -> usize {
        let widths = self.ops.iter().map(|op| op.clone().parts_mut().0.len());
        widths.fold(self.row.len(), usize::max)
    }
}

impl Op {
    /// What the op reads, and the first register that it writes.
    fn parts_mut(&mut self) -> (Vec<&mut Operand>, Option<&mut u32>) {
        match self {
            Self::Negate => (Vec::new(), None),
            Self::Compare { left, right, .. } => (vec![left, right], None),
            Self::Contains { key, .. } => (key.iter_mut().collect(), None),
            Self::Lookup { key, out, .. } => (key.iter_mut().collect(), Some(out)),
            Self::Test { args, .. } => (args.iter_mut().collect(), None),
            Self::Call { args: read, out, .. }
            | Self::MakeSet { members: read, out, .. }
            | Self::Members { set: read, out, .. }
            | Self::Subsets { set: read, out, .. } => (read.iter_mut().collect(), Some(out)),
        }
    }
}
