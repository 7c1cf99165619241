//! Splices views into the pipes that feed them, where that copies no work.

use super::{NodeId, Plan, Target};

impl Plan {
    /// Removes the views that only pass rows on. Rules can then be written for the reader.
    pub(super) fn inline_views(&mut self) {
        let mut feeders = vec![0; self.nodes.len()];
        for pipe in self.nodes.iter().flat_map(|node| &node.pipes) {
            if let Target::View(view) = pipe.target {
                feeders[view] += 1;
            }
        }
        self.views_first().into_iter().for_each(|node| self.inline_into(node, &feeders));
    }

    fn inline_into(&mut self, id: NodeId, feeders: &[usize]) {
        let own_frame = self.nodes[id].frame;
        for pipe in std::mem::take(&mut self.nodes[id].pipes) {
            let Target::View(target) = pipe.target else {
                self.nodes[id].pipes.push(pipe);
                continue;
            };
            let view = &self.nodes[target];
            let is_alias = pipe.ops.is_empty() && feeders[target] == 1;
            let (pipes, frame) = if is_alias || view.pipes.len() == 1 {
                let spliced = view.pipes.iter().map(|next| pipe.then(own_frame as u32, next));
                (spliced.collect(), own_frame + view.frame - view.width)
            } else {
                (vec![pipe], own_frame)
            };
            let node = &mut self.nodes[id];
            node.pipes.extend(pipes);
            node.frame = node.frame.max(frame);
        }
    }

    /// Finds the registers that a row needs on its longest way through the views.
    pub(super) fn count_registers(&mut self) {
        let mut needed = vec![0; self.nodes.len()];
        for id in self.views_first() {
            let beyond = self.nodes[id].pipes.iter().map(|pipe| match pipe.target {
                Target::View(view) => pipe.widest_row().max(needed[view]),
                _ => pipe.widest_row(),
            });
            needed[id] = self.nodes[id].frame + beyond.max().unwrap_or(0);
        }
        self.registers = needed.into_iter().max().unwrap_or(0);
    }

    /// All nodes, each after the views that it feeds.
    pub(super) fn views_first(&self) -> Vec<NodeId> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.nodes.len()]);
        (0..self.nodes.len()).for_each(|id| self.visit(id, &mut is_seen, &mut order));
        order
    }

    fn visit(&self, id: NodeId, is_seen: &mut [bool], order: &mut Vec<NodeId>) {
        if std::mem::replace(&mut is_seen[id], true) {
            return;
        }
        for pipe in &self.nodes[id].pipes {
            if let Target::View(view) = pipe.target {
                self.visit(view, is_seen, order);
            }
        }
        order.push(id);
    }
}
