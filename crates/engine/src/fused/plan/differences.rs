//! Negation without state: a set less a part of itself is the first count less the second.

use foldhash::HashSet;

use super::flow::Planned;
use super::planner::{Pending, Planner};
use super::{Mode, NodeId, NodeKind, Op, Plan, Side, Target};

impl Planner<'_> {
    /// Whether a body is `whole(X), !part(X)`, for two sets of which one is within the other.
    pub fn is_difference(&mut self, rule: &Pending) -> Planned<bool> {
        let ([whole], [part], []) = (&rule.positive[..], &rule.negative[..], &rule.stateless[..])
        else {
            return Ok(false);
        };
        let relations = &self.program.program().relations;
        let within = relations[part.relation].within.as_ref();
        if within.and_then(|name| relations.get_index_of(name)) != Some(whole.relation) {
            return Ok(false);
        }
        let nodes = [self.read(whole)?.source, self.read(part)?.source];
        let is_set = |&node: &NodeId| matches!(self.plan.nodes[node].kind, NodeKind::Set { .. });
        Ok(whole.words == part.words && nodes.iter().all(is_set))
    }
}

impl Plan {
    /// Turns the sets of such bodies into views. In batch, one that comes after the rounds stays,
    /// as it spares all that follows from taking rows back.
    pub(super) fn subtract(&mut self, mut differences: HashSet<NodeId>) {
        if self.mode == Mode::Batch {
            differences = &differences & &self.nodes_in_rounds().into_iter().collect();
        }
        differences.iter().for_each(|&node| self.nodes[node].kind = NodeKind::View);
        for pipe in self.nodes.iter_mut().flat_map(|node| &mut node.pipes) {
            if let Target::State { node, side, .. } = pipe.target
                && differences.contains(&node)
            {
                pipe.ops.extend((side == Side::Drop).then_some(Op::Negate));
                pipe.target = Target::View(node);
            }
        }
    }
}
