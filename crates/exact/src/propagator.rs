//! Draws the consequences of assumptions without any search, at the cost of what changes.

use crate::Node;
use crate::circuit::{Kind, Wiring};

/// Values that every censor with the assumed values has.
#[derive(Clone)]
pub struct Propagator<'a> {
    wiring: &'a Wiring<'a>,
    values: Vec<Option<bool>>,
    /// For each gate, the inputs that could still decide it.
    hopes: Vec<u32>,
    /// The nodes with a value, oldest first.
    trail: Vec<Node>,
    /// How much of the trail `hopes` accounts for.
    counted: usize,
    work: usize,
}

impl<'a> Propagator<'a> {
    /// With no assumptions. `None` if that is enough to show that there is no censor.
    pub fn new(wiring: &'a Wiring<'a>) -> Option<Self> {
        let circuit = wiring.circuit;
        let hopes = circuit.nodes().map(|node| circuit.inputs(node).len() as u32).collect();
        let values = vec![None; circuit.len()];
        let mut propagator = Self { wiring, values, hopes, trail: Vec::new(), counted: 0, work: 0 };
        propagator.set(Node::FALSE, false);
        propagator.assume(Node::TRUE, true).then_some(propagator)
    }

    pub fn value(&self, node: Node) -> Option<bool> {
        self.values[node.index()]
    }

    pub fn holds(&self, node: Node) -> bool {
        self.value(node) == Some(true)
    }

    pub fn trail(&self) -> &[Node] {
        &self.trail
    }

    /// How many wires and requirements it has followed so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Adds an assumption. If that leads to a conflict, it changes nothing and returns false.
    pub fn assume(&mut self, node: Node, value: bool) -> bool {
        let mark = self.trail.len();
        let is_possible = self.set(node, value) && self.propagate();
        if !is_possible {
            self.undo(mark);
        }
        is_possible
    }

    /// Goes back to when the trail had this length.
    pub fn undo(&mut self, mark: usize) {
        let wiring = self.wiring;
        for (at, node) in (mark..).zip(self.trail.drain(mark..)) {
            let value = self.values[node.index()].take();
            for gate in wiring.gates.get(node.index()).iter().filter(|_| at < self.counted) {
                self.hopes[gate.index()] +=
                    u32::from(value != Some(wiring.circuit.kind(*gate).decisive()));
            }
        }
        self.counted = self.counted.min(mark);
    }

    /// Gives each gate that must hold, from `mark` on, an input that holds: the first `is_wanted`
    /// one that raises no conflict. It never goes back on a choice, so it can fail needlessly.
    ///
    /// If it succeeds, and had so before `mark`, the facts that hold are a censor.
    pub fn justify(&mut self, mut mark: usize, is_wanted: impl Fn(Node) -> bool) -> bool {
        let circuit = self.wiring.circuit;
        while let Some(&node) = self.trail.get(mark) {
            let inputs = circuit.inputs(node);
            let is_owed = circuit.kind(node) == Kind::Any
                && self.holds(node)
                && !inputs.iter().any(|input| self.holds(*input));
            if is_owed && !inputs.iter().any(|&i| is_wanted(i) && self.assume(i, true)) {
                return false;
            }
            mark += 1;
        }
        true
    }

    fn set(&mut self, node: Node, value: bool) -> bool {
        if self.value(node).is_none() {
            self.values[node.index()] = Some(value);
            self.trail.push(node);
        }
        self.value(node) == Some(value)
    }

    fn propagate(&mut self) -> bool {
        let (wiring, circuit) = (self.wiring, self.wiring.circuit);
        while let Some(&node) = self.trail.get(self.counted) {
            let (value, gates) = (self.holds(node), wiring.gates.get(node.index()));
            for gate in gates {
                self.hopes[gate.index()] -= u32::from(value != circuit.kind(*gate).decisive());
            }
            self.counted += 1;
            let implied = if value { &wiring.heads } else { &wiring.bodies }.get(node.index());
            self.work += 1 + gates.len() + implied.len() + circuit.inputs(node).len();
            let is_possible = implied.iter().all(|&other| self.set(other, value))
                && gates.iter().all(|&gate| {
                    if value == circuit.kind(gate).decisive() {
                        self.set(gate, value)
                    } else {
                        self.weigh_hopes(gate)
                    }
                })
                && match circuit.kind(node) {
                    Kind::Fact => true,
                    kind if value == kind.decisive() => self.weigh_hopes(node),
                    _ => circuit.inputs(node).iter().all(|&input| self.set(input, value)),
                };
            if !is_possible {
                return false;
            }
        }
        true
    }

    /// A gate that no input can decide has the other value, and a last hope may have to come true.
    fn weigh_hopes(&mut self, gate: Node) -> bool {
        let circuit = self.wiring.circuit;
        let decisive = circuit.kind(gate).decisive();
        match self.hopes[gate.index()] {
            0 => self.set(gate, !decisive),
            1 if self.value(gate) == Some(decisive) => {
                let last = circuit.inputs(gate).iter().find(|i| self.value(**i) != Some(!decisive));
                last.is_some_and(|&last| self.set(last, decisive))
            }
            _ => true,
        }
    }
}
