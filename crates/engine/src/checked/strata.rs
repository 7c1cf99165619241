//! The order in which relations are evaluated, and the loops among them.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::flat::FlatRule;
use crate::program::Program;

/// Relations that all depend on each other, `next` rules included, or a single relation.
#[derive(Debug)]
pub(crate) struct Component {
    /// Its relations, in the order in which one round evaluates them.
    pub strata: Vec<Stratum>,
    /// Whether it has `next` rules, and so is evaluated round after round until nothing changes.
    pub has_rounds: bool,
}

/// Relations that all depend on each other within a round, or a single relation.
#[derive(Debug)]
pub(crate) struct Stratum {
    pub relations: Vec<usize>,
    pub is_recursive: bool,
}

impl Component {
    pub fn relations(&self) -> impl Iterator<Item = usize> {
        self.strata.iter().flat_map(|stratum| stratum.relations.iter().copied())
    }
}

/// Leads from each relation to those that it reads, through the rules that pass a test.
pub(crate) fn dependency_graph(
    rules: &[Vec<FlatRule>],
    is_followed: impl Fn(&FlatRule) -> bool,
) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    let nodes: Vec<NodeIndex> = rules.iter().map(|_| graph.add_node(())).collect();
    for rule in rules.iter().flatten().filter(|rule| is_followed(rule)) {
        for (atom, _) in rule.atoms() {
            graph.add_edge(nodes[rule.head.relation], nodes[atom.relation], ());
        }
    }
    graph
}

/// The components of the derived relations, each after those that it reads. `rules` is by head.
pub(super) fn components(
    program: &Program,
    rules: &[Vec<FlatRule>],
) -> Result<Vec<Component>, String> {
    let across_rounds = strongly_connected(&dependency_graph(rules, |_| true));
    let mut component_of = vec![0; rules.len()];
    for (position, component) in across_rounds.iter().enumerate() {
        component.relations.iter().for_each(|&relation| component_of[relation] = position);
    }
    let empty = |_| Component { strata: Vec::new(), has_rounds: false };
    let mut components = across_rounds.iter().map(empty).collect_vec();
    for stratum in strongly_connected(&dependency_graph(rules, |rule| !rule.is_next)) {
        let position = component_of[stratum.relations[0]];
        for rule in stratum.relations.iter().flat_map(|&head| &rules[head]) {
            let head = program.name(rule.head.relation);
            let mut negated = rule.atoms().filter(|(_, is_positive)| !is_positive);
            if !rule.is_next && negated.any(|(atom, _)| stratum.relations.contains(&atom.relation))
            {
                return Err(format!("{head} depends on its own negation"));
            } else if rule.is_next && !across_rounds[position].is_recursive {
                return Err(format!("{head} is the head of a `next` rule, so it must feed itself"));
            } else if rule.is_next && stratum.is_recursive {
                return Err(format!("{head} is the head of a `next` rule, and also recursive"));
            }
            components[position].has_rounds |= rule.is_next;
        }
        if program.relations[stratum.relations[0]].kind.is_derived() {
            components[position].strata.push(stratum);
        }
    }
    components.retain(|component| !component.strata.is_empty());
    Ok(components)
}

/// The strongly connected parts of a dependency graph, each after those that it reads.
fn strongly_connected(graph: &DiGraph<(), ()>) -> Vec<Stratum> {
    let stratum = |nodes: Vec<NodeIndex>| Stratum {
        is_recursive: nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]),
        relations: nodes.into_iter().map(NodeIndex::index).collect(),
    };
    kosaraju_scc(graph).into_iter().map(stratum).collect()
}
