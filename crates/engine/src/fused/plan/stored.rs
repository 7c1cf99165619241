//! Chooses the relations that are kept as sets.

use petgraph::visit::{DfsEvent, depth_first_search};

use crate::checked::{Checked, dependency_graph};
use crate::program::RelationKind;

/// For each relation, whether it is stored: those declared so, the heads of `next` rules, some that
/// are traced, and one on every cycle, since rows would otherwise go round it for ever.
pub(super) fn stored_relations(program: &Checked) -> Vec<bool> {
    let is_declared = |relation| program.relation(relation).kind == RelationKind::Stored;
    let mut is_stored: Vec<bool> = (program.rules.iter().enumerate())
        .map(|(relation, rules)| is_declared(relation) || rules.iter().any(|rule| rule.is_next))
        .collect();
    // A traced view gets its rounds from the stages that feed it, and those of an earlier loop
    // would give it theirs.
    let mut follows_rounds = false;
    for component in &program.components {
        if follows_rounds {
            component.relations().for_each(|r| is_stored[r] |= program.relation(r).is_traced);
        }
        follows_rounds |= component.has_rounds;
    }
    let graph = dependency_graph(&program.rules, |rule| !is_stored[rule.head.relation]);
    depth_first_search(&graph, graph.node_indices(), |event| {
        if let DfsEvent::BackEdge(_, relation) = event {
            is_stored[relation.index()] = true;
        }
    });
    is_stored
}
