//! Where all rules are denials, a fact is in every optimal censor just if it is in no minimal
//! violation. That takes a walk over the images around the fact, and no solver.

use crate::Node;
use crate::budget::{Deadline, OutOfTime};
use crate::circuit::{Kind, Wiring};
use crate::propagator::Propagator;

/// The search for a censor that one more fact turns into a violation.
struct Walk<'a> {
    wiring: &'a Wiring<'a>,
    deadline: Deadline,
    fact: Node,
    /// The other facts of the image so far.
    others: &'a mut Propagator<'a>,
}

pub fn in_no_minimal_violation(
    wiring: &Wiring<'_>,
    facts: &[Node],
    deadline: Deadline,
) -> Result<Vec<bool>, OutOfTime> {
    let Some(others) = &mut Propagator::new(wiring) else { return Ok(vec![false; facts.len()]) };
    let mut walk = Walk { wiring, deadline, fact: Node::FALSE, others };
    let is_spared = |&fact| {
        walk.fact = fact;
        Ok(!walk.reaches_body(fact, &[])?)
    };
    facts.iter().map(is_spared).collect()
}

impl Walk<'_> {
    /// Whether there is such an image above `node`, which holds if the fact and all `owed` do.
    fn reaches_body(&mut self, node: Node, owed: &[Node]) -> Result<bool, OutOfTime> {
        let wiring = self.wiring;
        if !wiring.heads.get(node.index()).is_empty() {
            return self.can_meet(owed);
        }
        for &gate in wiring.gates.get(node.index()) {
            let mut owed = owed.to_vec();
            if wiring.circuit.kind(gate) == Kind::All {
                owed.extend(wiring.circuit.inputs(gate).iter().filter(|input| **input != node));
            }
            if self.reaches_body(gate, &owed)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the fact and some censor make all of these hold.
    fn can_meet(&mut self, owed: &[Node]) -> Result<bool, OutOfTime> {
        self.deadline.check()?;
        let Some((&node, rest)) = owed.split_last() else { return Ok(true) };
        if node == self.fact || self.others.holds(node) {
            return self.can_meet(rest);
        }
        let circuit = self.wiring.circuit;
        match circuit.kind(node) {
            Kind::All => self.can_meet(&[rest, circuit.inputs(node)].concat()),
            Kind::Any => {
                let inputs = circuit.inputs(node).iter();
                let mut tries = inputs.map(|&input| self.can_meet(&[rest, &[input]].concat()));
                tries.find(|found| !matches!(found, Ok(false))).unwrap_or(Ok(false))
            }
            Kind::Fact => {
                let mark = self.others.trail().len();
                let is_met = self.others.assume(node, true) && self.can_meet(rest)?;
                self.others.undo(mark);
                Ok(is_met)
            }
        }
    }
}
