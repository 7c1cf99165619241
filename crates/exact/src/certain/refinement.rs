//! Looks for an optimal censor in which a node fails, by refining on counterexamples.
//!
//! The solver proposes a censor without the node. If no larger censor has the node, any optimal one
//! above it settles the question. Otherwise a few facts, the *addition*, make it larger. An optimal
//! censor cannot be made larger, so it either holds the addition or would break a rule with it.
//! The solver learns that, and proposes again, until nothing is left to propose.

use std::collections::BTreeSet;

use batsat::Lit;
use foldhash::HashMap;
use itertools::Itertools;

use crate::Node;
use crate::budget::{Deadline, OutOfTime};
use crate::circuit::{Kind, Wiring};
use crate::growth::Growth;
use crate::solver::Solver;

struct Refinement<'a> {
    wiring: &'a Wiring<'a>,
    deadline: Deadline,
    asked: &'a [Node],
    /// For each of `asked`, whether it has held in all optimal censors that were seen.
    has_held: Vec<bool>,
    /// All facts, in the order in which they were last offered.
    facts: Vec<Node>,
    rng: fastrand::Rng,
}

pub fn in_each_optimal_censor(
    wiring: &Wiring<'_>,
    asked: &[Node],
    deadline: Deadline,
) -> Result<Vec<bool>, OutOfTime> {
    let (has_held, facts) = (vec![true; asked.len()], wiring.circuit.facts().collect());
    let rng = fastrand::Rng::with_seed(0);
    let mut refinement = Refinement { wiring, deadline, asked, has_held, facts, rng };
    // Random optimal censors are cheap, and refute most of what can be refuted.
    while let Some(growth) = Growth::new(wiring, &[], deadline)? {
        if refinement.complete(growth)? == 0 {
            break;
        }
    }
    for (position, node) in asked.iter().enumerate() {
        if refinement.has_held[position] {
            refinement.decide(*node)?;
        }
    }
    Ok(refinement.has_held)
}

impl Refinement<'_> {
    /// Grows an optimal censor, and returns how many questions it is the first to refute.
    fn complete(&mut self, mut growth: Growth<'_>) -> Result<usize, OutOfTime> {
        self.rng.shuffle(&mut self.facts);
        for fact in &self.facts {
            growth.offer(*fact)?;
        }
        let refuted = (self.asked.iter().zip(&mut self.has_held))
            .filter(|(node, has_held)| **has_held && !growth.censor().holds(**node));
        Ok(refuted.map(|(_, has_held)| *has_held = false).count())
    }

    /// Refutes the node, if it can be refuted.
    fn decide(&mut self, node: Node) -> Result<(), OutOfTime> {
        let circuit = self.wiring.circuit;
        let mut solver = Solver::new(circuit, self.deadline);
        while solver.can_be(node, false)? {
            let proposed = circuit.facts().filter(|fact| solver.holds(*fact)).collect_vec();
            let Some(mut growth) = Growth::new(self.wiring, &proposed, self.deadline)? else {
                break;
            };
            if !growth.offer(node)? {
                return self.complete(growth).map(drop);
            }
            let addition =
                circuit.facts().filter(|f| growth.censor().holds(*f) && !solver.holds(*f));
            let addition = addition.collect_vec();
            self.learn(&mut solver, &addition);
        }
        Ok(())
    }

    /// Keeps only the censors that hold all of `addition`, or break a rule once it is added.
    fn learn(&self, solver: &mut Solver, addition: &[Node]) {
        let (wiring, circuit) = (self.wiring, self.wiring.circuit);
        // The nodes that it can change, as they are afterwards.
        let mut after = HashMap::<Node, Lit>::default();
        let mut waiting: BTreeSet<Node> = addition.iter().copied().collect();
        let mut changed = Vec::new();
        let read = |after: &HashMap<_, _>, solver: &Solver, node: &Node| {
            after.get(node).copied().unwrap_or_else(|| solver.literal(*node))
        };
        while let Some(node) = waiting.pop_first() {
            let inputs = circuit.inputs(node).iter().map(|i| read(&after, solver, i)).collect();
            let literal = match circuit.kind(node) {
                Kind::Fact => solver.literal(Node::TRUE),
                kind => solver.define(kind, inputs),
            };
            after.insert(node, literal);
            changed.push(node);
            waiting.extend(wiring.gates.get(node.index()));
        }
        let held = addition.iter().map(|fact| solver.literal(*fact)).collect();
        let mut excuses = vec![solver.define(Kind::All, held)];
        for body in changed {
            for head in wiring.heads.get(body.index()) {
                excuses.push(
                    solver.define(Kind::All, vec![after[&body], !read(&after, solver, head)]),
                );
            }
        }
        solver.clause(excuses);
    }
}
