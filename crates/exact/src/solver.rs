//! The censors of a circuit, as the models of an incremental SAT solver.

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};

use crate::budget::{Deadline, OutOfTime};
use crate::circuit::Kind;
use crate::{Circuit, Node};

impl Callbacks for Deadline {
    fn stop(&self) -> bool {
        self.has_passed()
    }
}

pub struct Solver {
    sat: batsat::Solver<Deadline>,
    /// By node.
    literals: Vec<Lit>,
}

impl Solver {
    pub fn new(circuit: &Circuit, deadline: Deadline) -> Self {
        let sat = batsat::Solver::new(SolverOpts::default(), deadline);
        let mut solver = Self { sat, literals: Vec::with_capacity(circuit.len()) };
        for node in circuit.nodes() {
            let inputs = circuit.inputs(node).iter().map(|input| solver.literal(*input)).collect();
            let literal = solver.define(circuit.kind(node), inputs);
            solver.literals.push(literal);
        }
        for requirement in &circuit.requirements {
            solver
                .clause(vec![!solver.literal(requirement.body), solver.literal(requirement.head)]);
        }
        solver
    }

    pub fn literal(&self, node: Node) -> Lit {
        self.literals[node.index()]
    }

    /// A new literal for a fact, or for a gate over these inputs.
    pub fn define(&mut self, kind: Kind, inputs: Vec<Lit>) -> Lit {
        // Trying false first keeps censors small.
        let output = Lit::new(self.sat.new_var(lbool::FALSE, true), true);
        if kind != Kind::Fact {
            let decided = |literal: Lit| if kind.decisive() { literal } else { !literal };
            inputs.iter().for_each(|&input| self.clause(vec![!decided(input), decided(output)]));
            self.clause(inputs.into_iter().map(decided).chain([!decided(output)]).collect());
        }
        output
    }

    /// Keeps only the models in which one of these holds.
    pub fn clause(&mut self, mut literals: Vec<Lit>) {
        self.sat.add_clause_reuse(&mut literals);
    }

    /// Whether there is a model in which the node has this value.
    pub fn can_be(&mut self, node: Node, value: bool) -> Result<bool, OutOfTime> {
        let literal = self.literal(node);
        match self.sat.solve_limited(&[if value { literal } else { !literal }]) {
            found if found == lbool::UNDEF => Err(OutOfTime),
            found => Ok(found == lbool::TRUE),
        }
    }

    /// Whether the node holds in the model that was just found.
    pub fn holds(&self, node: Node) -> bool {
        self.sat.value_lit(self.literal(node)) == lbool::TRUE
    }
}
