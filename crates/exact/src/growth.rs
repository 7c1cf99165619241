//! Grows a set that stays inside some censor, and calls the solver as rarely as it can.

use crate::Node;
use crate::budget::{Deadline, OutOfTime};
use crate::circuit::Wiring;
use crate::propagator::Propagator;
use crate::solver::Solver;

pub struct Growth<'a> {
    wiring: &'a Wiring<'a>,
    deadline: Deadline,
    /// What has been accepted, with its consequences.
    accepted: Propagator<'a>,
    /// The same, with choices that make it a censor.
    censor: Propagator<'a>,
    /// Made when it is first needed.
    solver: Option<Solver>,
    /// How much of the trail of `accepted` the solver knows.
    told: usize,
}

impl<'a> Growth<'a> {
    /// Starts with these nodes accepted. `None` if no censor holds them.
    pub fn new(
        wiring: &'a Wiring<'a>,
        start: &[Node],
        deadline: Deadline,
    ) -> Result<Option<Self>, OutOfTime> {
        deadline.check()?;
        let Some(mut accepted) = Propagator::new(wiring) else { return Ok(None) };
        if !start.iter().all(|node| accepted.assume(*node, true)) {
            return Ok(None);
        }
        let censor = accepted.clone();
        let mut growth = Self { wiring, deadline, accepted, censor, solver: None, told: 0 };
        Ok((growth.censor.justify(0, |_| true) || growth.search(Node::TRUE)?).then_some(growth))
    }

    /// Accepts a node if some censor holds it and all that was accepted before.
    pub fn offer(&mut self, node: Node) -> Result<bool, OutOfTime> {
        if let Some(value) = self.accepted.value(node) {
            return Ok(value);
        }
        self.deadline.check()?;
        let mark = self.accepted.trail().len();
        let is_accepted = self.accepted.assume(node, true)
            && (self.extend_censor(node) || {
                self.accepted.undo(mark);
                self.search(node)?
            });
        // Neither can conflict, as the censor has this value.
        self.accepted.assume(node, is_accepted);
        self.censor.assume(node, is_accepted);
        Ok(is_accepted)
    }

    /// A censor with all that was accepted.
    pub fn censor(&self) -> &Propagator<'a> {
        &self.censor
    }

    fn extend_censor(&mut self, node: Node) -> bool {
        let mark = self.censor.trail().len();
        let is_extended = self.censor.assume(node, true) && self.censor.justify(mark, |_| true);
        if !is_extended {
            self.censor.undo(mark);
        }
        is_extended
    }

    /// Asks the solver for a censor with the node, and keeps only as much of it as is needed.
    fn search(&mut self, node: Node) -> Result<bool, OutOfTime> {
        let solver =
            self.solver.get_or_insert_with(|| Solver::new(self.wiring.circuit, self.deadline));
        for &known in &self.accepted.trail()[self.told..] {
            let literal = solver.literal(known);
            solver.clause(vec![if self.accepted.holds(known) { literal } else { !literal }]);
        }
        self.told = self.accepted.trail().len();
        if !solver.can_be(node, true)? {
            return Ok(false);
        }
        self.censor.clone_from(&self.accepted);
        Ok(self.censor.assume(node, true) && self.censor.justify(0, |input| solver.holds(input)))
    }
}
