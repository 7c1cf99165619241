//! Finds the loops of a plan, and groups its sets and joins into stages.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::flow::Planned;
use super::{NodeId, NodeKind, Plan, Port, Scheduled, Stage, Target};

/// The renderer has time types for a recursion inside the rounds, and no deeper.
const DEEPEST_LOOP: usize = 2;

/// Nodes that all feed each other, or a single one.
struct NodeGroup {
    nodes: Vec<NodeId>,
    is_loop: bool,
    feeds: Vec<usize>,
}

impl Plan {
    pub(super) fn schedule(&mut self) -> Planned<()> {
        let all: Vec<NodeId> = (0..self.nodes.len()).collect();
        let mut members = Vec::new();
        self.schedule = self.schedule_scope(&all, 0, &mut members)?;
        for (stage, nodes) in members.into_iter().enumerate() {
            self.stages[stage].ports = self.ports_from(nodes);
        }
        let inputs = self.nodes.iter().positions(|node| node.kind == NodeKind::Input);
        self.input_ports = self.ports_from(inputs.collect());
        Ok(())
    }

    /// The nodes of every loop that a `next` rule closes, and of every loop that those feed.
    pub(super) fn nodes_in_rounds(&self) -> Vec<NodeId> {
        let components = self.components(&(0..self.nodes.len()).collect_vec(), true);
        let mut follows_rounds = vec![false; components.len()];
        let mut nodes = Vec::new();
        for (index, component) in components.iter().enumerate() {
            if follows_rounds[index] || (component.is_loop && self.has_next(&component.nodes)) {
                component.feeds.iter().for_each(|&fed| follows_rounds[fed] = true);
                nodes.extend(component.nodes.iter().filter(|_| component.is_loop));
            }
        }
        nodes
    }

    /// Orders the nodes of one scope. `members` gets the nodes of each new stage.
    fn schedule_scope(
        &mut self,
        nodes: &[NodeId],
        depth: usize,
        members: &mut Vec<Vec<NodeId>>,
    ) -> Planned<Vec<Scheduled>> {
        let components = self.components(nodes, depth == 0);
        let shapes = components.iter().map(|c| self.nodes[c.nodes[0]].shape()).collect_vec();
        let is_free = |index: usize| !components[index].is_loop && shapes[index].is_none();
        let mut height = vec![0; components.len()];
        let mut waits_for = vec![0; components.len()];
        for (index, component) in components.iter().enumerate().rev() {
            let longest = component.feeds.iter().map(|&fed| height[fed]).max().unwrap_or(0);
            height[index] = longest + usize::from(!is_free(index));
            component.feeds.iter().for_each(|&fed| waits_for[fed] += 1);
        }
        let mut ready = (0..components.len()).filter(|&index| waits_for[index] == 0).collect_vec();
        let mut schedule = Vec::new();
        // The longest chain decides which operator comes next, and all that can join it do.
        while let Some(&first) = ready.iter().max_by_key(|&&c| (is_free(c), height[c])) {
            let is_alike = |c: &mut usize| {
                let are_plain = !components[*c].is_loop && !components[first].is_loop;
                *c == first || (are_plain && shapes[*c] == shapes[first])
            };
            let group = ready.extract_if(.., is_alike).collect_vec();
            let nodes = group.iter().flat_map(|&c| &components[c].nodes).copied().collect_vec();
            if components[first].is_loop {
                schedule.push(self.schedule_loop(&nodes, depth + 1, members)?);
            } else if let Some(shape) = shapes[first] {
                nodes.iter().for_each(|&node| self.nodes[node].stage = self.stages.len());
                schedule.push(Scheduled::Stage(self.stages.len()));
                self.stages.push(Stage {
                    shape,
                    ports: Vec::new(),
                    loops: Vec::new(),
                    counts_rounds: false,
                });
                members.push(nodes);
            }
            for &fed in group.iter().flat_map(|&c| &components[c].feeds) {
                waits_for[fed] -= 1;
                if waits_for[fed] == 0 {
                    ready.push(fed);
                }
            }
        }
        Ok(schedule)
    }

    fn schedule_loop(
        &mut self,
        nodes: &[NodeId],
        depth: usize,
        members: &mut Vec<Vec<NodeId>>,
    ) -> Planned<Scheduled> {
        let counts_rounds = self.has_next(nodes);
        if depth > DEEPEST_LOOP || (counts_rounds && depth > 1) {
            return Err("the loops are nested too deeply".to_owned());
        }
        if !counts_rounds {
            self.close_recursion(nodes);
        }
        let first = self.stages.len();
        let schedule = self.schedule_scope(nodes, depth, members)?;
        for stage in &mut self.stages[first..] {
            stage.loops.insert(0, first);
            stage.counts_rounds |= counts_rounds;
        }
        Ok(Scheduled::Loop(schedule))
    }

    /// Delays the pipes that lead back into the stored relations of a recursion.
    fn close_recursion(&mut self, nodes: &[NodeId]) {
        let is_relation =
            |node: &NodeId| self.nodes[*node].kind == NodeKind::Set { is_relation: true };
        let relations: HashSet<NodeId> = nodes.iter().copied().filter(is_relation).collect();
        for &source in nodes {
            for pipe in &mut self.nodes[source].pipes {
                if let Target::State { node, is_delayed, .. } = &mut pipe.target {
                    *is_delayed |= relations.contains(node);
                }
            }
        }
    }

    /// Whether a delayed pipe ends in one of these nodes.
    fn has_next(&self, nodes: &[NodeId]) -> bool {
        let nodes: HashSet<NodeId> = nodes.iter().copied().collect();
        self.nodes.iter().flat_map(|node| &node.pipes).any(|pipe| {
            matches!(pipe.target, Target::State { node, is_delayed: true, .. } if nodes.contains(&node))
        })
    }

    /// The strongly connected components among `nodes`, each before those that it feeds.
    fn components(&self, nodes: &[NodeId], with_delayed: bool) -> Vec<NodeGroup> {
        let mut graph = DiGraph::<NodeId, ()>::new();
        let vertices: HashMap<_, _> = nodes.iter().map(|&n| (n, graph.add_node(n))).collect();
        for source in nodes {
            let targets = self.nodes[*source].pipes.iter().map(|pipe| pipe.target);
            let followed = targets
                .filter(|t| with_delayed || !matches!(t, Target::State { is_delayed: true, .. }));
            for target in followed.filter_map(|target| vertices.get(&target.node()?)) {
                graph.add_edge(vertices[source], *target, ());
            }
        }
        let groups = kosaraju_scc(&graph).into_iter().rev().collect_vec();
        let mut group_of = vec![0; nodes.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|vertex| group_of[vertex.index()] = index);
        }
        let component = |(index, group): (usize, &Vec<_>)| {
            let fed = group.iter().flat_map(|&vertex| graph.neighbors(vertex));
            let mut feeds: BTreeSet<usize> = fed.map(|vertex| group_of[vertex.index()]).collect();
            let is_loop = feeds.remove(&index);
            let nodes = group.iter().map(|&vertex| graph[vertex]).collect();
            NodeGroup { nodes, is_loop, feeds: feeds.into_iter().collect() }
        };
        groups.iter().enumerate().map(component).collect()
    }

    fn ports_from(&self, mut todo: Vec<NodeId>) -> Vec<Port> {
        let (mut ports, mut seen) = (BTreeSet::new(), HashSet::default());
        while let Some(node) = todo.pop() {
            for pipe in &self.nodes[node].pipes {
                match pipe.target {
                    Target::View(view) if seen.insert(view) => todo.push(view),
                    target => ports.extend(self.port(target)),
                }
            }
        }
        ports.into_iter().collect()
    }
}
