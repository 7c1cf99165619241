//! Takes out the facts on which all optimal censors agree for simple reasons.

use crate::circuit::Kind;
use crate::propagator::Propagator;
use crate::{Circuit, Node};

/// The steps for each node after which probing stops, as it can take quadratic time.
const PROBING_EFFORT: usize = 50;

impl Circuit {
    /// A smaller circuit with the same optimal censors, less the settled facts. Each of `followed`
    /// is replaced by its node there. `None` if it finds that there is no censor.
    ///
    /// If every body is a choice of single facts, no fact is left.
    pub(crate) fn settled(self, followed: &mut [Node]) -> Option<Self> {
        let forced = {
            let wiring = self.wiring();
            let mut propagator = Propagator::new(&wiring)?;
            self.probe(&mut propagator)?;
            self.nodes().map(|node| propagator.value(node)).collect::<Vec<_>>()
        };
        let circuit = self.folded(|fact| forced[fact.index()], followed);
        let is_harmless = circuit.harmless();
        Some(circuit.folded(|fact| is_harmless[fact.index()].then_some(true), followed))
    }

    /// Rules out the facts that lead to a conflict on their own. `None` if there is no censor.
    fn probe(&self, propagator: &mut Propagator<'_>) -> Option<()> {
        let limit = propagator.work() + PROBING_EFFORT * self.len();
        for fact in self.facts() {
            let mark = propagator.trail().len();
            if propagator.work() > limit {
                break;
            } else if propagator.assume(fact, true) {
                propagator.undo(mark);
            } else {
                propagator.assume(fact, false).then_some(())?;
            }
        }
        Some(())
    }

    /// The largest set of facts that meets, on its own, every requirement whose body it touches.
    /// It can be added to any censor, so every optimal one holds it.
    fn harmless(&self) -> Vec<bool> {
        let wiring = self.wiring();
        // How many more inputs a node can lose before it fails on the set.
        let lives = self.nodes().map(|node| match self.kind(node) {
            Kind::Any => self.inputs(node).len() as u32,
            Kind::All | Kind::Fact => 1,
        });
        let mut lives: Vec<_> = lives.collect();
        let mut is_suspect = vec![false; self.len()];
        let (mut failed, mut suspects) = (vec![Node::FALSE], Vec::new());
        while let Some(node) = failed.pop() {
            let mut hurt = |node: Node| {
                if lives[node.index()] == 1 {
                    failed.push(node);
                }
                lives[node.index()] = lives[node.index()].saturating_sub(1);
            };
            wiring.gates.get(node.index()).iter().copied().for_each(&mut hurt);
            suspects.extend(wiring.bodies.get(node.index()));
            while let Some(suspect) = suspects.pop() {
                if !std::mem::replace(&mut is_suspect[Node::index(suspect)], true) {
                    suspects.extend(self.inputs(suspect));
                    if self.kind(suspect) == Kind::Fact {
                        hurt(suspect);
                    }
                }
            }
        }
        is_suspect.into_iter().map(|is_suspect| !is_suspect).collect()
    }

    /// The same circuit with constants for the facts that have a value.
    fn folded(self, value: impl Fn(Node) -> Option<bool>, followed: &mut [Node]) -> Self {
        let (mut folded, mut places) = (Self::default(), Vec::<Node>::with_capacity(self.len()));
        for node in self.nodes() {
            let place = match value(node).filter(|_| self.kind(node) == Kind::Fact) {
                Some(value) => Node::of(value),
                None => folded.copy(&self, node, |input| places[input.index()]),
            };
            places.push(place);
        }
        for requirement in &self.requirements {
            let [body, head] = [requirement.body, requirement.head].map(|n| places[n.index()]);
            folded.require(body, head, requirement.rule as usize);
        }
        followed.iter_mut().for_each(|node| *node = places[node.index()]);
        folded
    }
}
