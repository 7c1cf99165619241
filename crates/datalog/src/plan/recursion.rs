//! The cycles among the relations of a program.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsEvent, depth_first_search};

use super::lower::Checked;
use crate::program::{Literal, Program, RelationKind, Rule};

/// Which relation reads which, through the rules that pass a test. `rules` is by head.
fn reads(
    program: &Program,
    rules: &[Vec<&Rule>],
    is_followed: impl Fn(usize, &Rule) -> bool,
) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    let nodes: Vec<NodeIndex> = rules.iter().map(|_| graph.add_node(())).collect();
    for (head, rules) in rules.iter().enumerate() {
        let atoms =
            rules.iter().filter(|rule| is_followed(head, rule)).flat_map(|r| r.body_atoms());
        for read in atoms.filter_map(|atom| program.relations.get_index_of(&atom.relation)) {
            graph.add_edge(nodes[head], nodes[read], ());
        }
    }
    graph
}

/// The relations that are kept as sets: those declared so, the heads of `next` rules, and one on
/// every cycle, since rows would otherwise go round it for ever.
pub(super) fn stored_relations(program: &Program, rules: &[Vec<&Rule>]) -> Vec<bool> {
    let mut is_stored: Vec<bool> = (program.relations.values().zip(rules))
        .map(|(r, rules)| r.kind == RelationKind::Stored || rules.iter().any(|rule| rule.is_next))
        .collect();
    let graph = reads(program, rules, |head, _| !is_stored[head]);
    depth_first_search(&graph, graph.node_indices(), |event| {
        if let DfsEvent::BackEdge(_, relation) = event {
            is_stored[relation.index()] = true;
        }
    });
    is_stored
}

/// Within one round, no relation may depend on its own negation.
pub(super) fn check_stratified(program: &Program, rules: &[Vec<&Rule>]) -> Checked<()> {
    for cycle in kosaraju_scc(&reads(program, rules, |_, rule| !rule.is_next)) {
        let rules = cycle.iter().flat_map(|head| &rules[head.index()]).filter(|r| !r.is_next);
        for literal in rules.flat_map(|rule| &rule.body) {
            if let Literal::Fails(atom) = literal
                && let Some(negated) = program.relations.get_index_of(&atom.relation)
                && cycle.contains(&NodeIndex::new(negated))
            {
                return Err(format!("{} depends on its own negation", atom.relation));
            }
        }
    }
    Ok(())
}
