//! Splits a circuit into parts that no requirement ties together.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::circuit::Requirement;
use crate::lists::Lists;
use crate::{Circuit, Node};

/// The parts of a circuit. Its censors are the unions of one censor of each.
pub struct Parts<'a> {
    circuit: &'a Circuit,
    /// By node. It names the part of a fact, and means nothing for a gate that no rule reads.
    labels: Vec<u32>,
    requirements: Lists<Requirement>,
}

impl<'a> Parts<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let mut sets = UnionFind::<u32>::new(circuit.len());
        let mut is_read = vec![false; circuit.len()];
        for Requirement { body, head, .. } in &circuit.requirements {
            (is_read[body.index()], is_read[head.index()]) = (true, true);
            if body.constant().or(head.constant()).is_none() {
                sets.union(body.index() as u32, head.index() as u32);
            }
        }
        for gate in circuit.nodes().rev() {
            for input in if is_read[gate.index()] { circuit.inputs(gate) } else { &[] } {
                is_read[input.index()] = true;
                sets.union(gate.index() as u32, input.index() as u32);
            }
        }
        let labels = sets.into_labeling();
        let owners = circuit.requirements.iter();
        let owners = owners.map(|r| (labels[r.body.max(r.head).index()] as usize, *r));
        Self { circuit, requirements: Lists::grouped(circuit.len(), owners), labels }
    }

    /// The part of a fact.
    pub fn of(&self, fact: Node) -> usize {
        self.labels[fact.index()] as usize
    }

    /// The parts that have a requirement.
    pub fn constrained(&self) -> impl Iterator<Item = usize> {
        (0..self.labels.len()).filter(|part| !self.requirements.get(*part).is_empty())
    }

    /// Some parts as a circuit of their own, with the `followed` nodes over their facts. Each of
    /// those is replaced by its node there.
    pub fn extract(&self, parts: &[usize], followed: &mut [Node]) -> Circuit {
        let requirements = || parts.iter().flat_map(|part| self.requirements.get(*part));
        let mut waiting = requirements().flat_map(|r| [r.body, r.head]).collect_vec();
        waiting.extend(&*followed);
        let mut reached = HashSet::default();
        while let Some(node) = waiting.pop() {
            if reached.insert(node) {
                waiting.extend(self.circuit.inputs(node));
            }
        }
        let (mut circuit, mut places) = (Circuit::default(), HashMap::default());
        for node in reached.into_iter().sorted_unstable() {
            let place = circuit.copy(self.circuit, node, |input| places[&input]);
            places.insert(node, place);
        }
        requirements()
            .for_each(|r| circuit.require(places[&r.body], places[&r.head], r.rule as usize));
        followed.iter_mut().for_each(|node| *node = places[node]);
        circuit
    }
}
