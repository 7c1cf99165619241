//! Connects the reported relations, and finds where repeats can be dropped cheaply.

use super::flow::Planned;
use super::planner::Planner;
use super::{Mode, NARROW_KEY, NodeId, Op, Operand, Side, Target};
use crate::checked::Word;

impl Planner<'_> {
    /// Ends each of these relations, given with its node, in an output.
    pub fn report(&mut self, reported: &[(usize, NodeId)]) -> Planned<()> {
        let retracts = self.retracting_nodes();
        for &(relation, node) in reported {
            let (width, is_traced) =
                (self.plan.nodes[node].width, self.program.relation(relation).is_traced);
            let target = Target::Output(self.plan.is_traced.len());
            self.plan.is_traced.push(is_traced);
            let words: Vec<Word> = (0..width as u32).map(Word::Variable).collect();
            let mut flow = self.flow(node, &words, false);
            if retracts[node] && !is_traced {
                let settled = self.set_of(&flow, &words)?;
                flow = self.flow(settled, &words, false);
            }
            self.connect(&flow, &words, target)?;
        }
        self.skip_repeats(&retracts);
        Ok(())
    }

    /// The nodes whose rows can be taken back: all of them in a live plan, and in batch those that
    /// follow from a loop of `next` rules with no set outside the loop in between.
    fn retracting_nodes(&self) -> Vec<bool> {
        let nodes = &self.plan.nodes;
        if self.plan.mode == Mode::Live {
            return vec![true; nodes.len()];
        }
        let mut retracts = vec![false; nodes.len()];
        let mut todo = self.plan.nodes_in_rounds();
        while let Some(node) = todo.pop() {
            if !std::mem::replace(&mut retracts[node], true) {
                let targets = nodes[node].pipes.iter().filter_map(|pipe| match pipe.target {
                    Target::State { side: Side::Keep | Side::Drop, .. } => None,
                    target => target.node(),
                });
                todo.extend(targets);
            }
        }
        retracts
    }

    /// A lookup in a table tends to derive the same row again and again. The repeats are of no use
    /// if no row is ever retracted.
    fn skip_repeats(&mut self, retracts: &[bool]) {
        let pipes = self.plan.nodes.iter().flat_map(|node| &node.pipes);
        let looked_up =
            pipes.filter(|pipe| pipe.ops.iter().any(|op| matches!(op, Op::Lookup { .. })));
        let mut skips = vec![false; self.plan.nodes.len()];
        for id in looked_up.filter_map(|pipe| pipe.target.node()) {
            skips[id] = self.plan.nodes[id].width <= NARROW_KEY
                && !self.copies[id].are_few()
                && !retracts[id];
        }
        for pipe in self.plan.nodes.iter_mut().flat_map(|node| &mut node.pipes) {
            if let Target::View(view) = pipe.target
                && skips[view]
            {
                let operand = |at| pipe.row.get(at).copied().unwrap_or(Operand::Constant(0));
                pipe.ops
                    .push(Op::SkipRecent { view: view as u32, row: std::array::from_fn(operand) });
            }
        }
    }
}
