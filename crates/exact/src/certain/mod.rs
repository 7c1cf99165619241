//! Decides what holds in every optimal censor, without listing them.

mod denials;
mod refinement;

use foldhash::HashMap;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::budget::{OutOfTime, solve_all};
use crate::circuit::Kind;
use crate::parts::Parts;
use crate::{Circuit, Deadline, Node, TooHard};

/// What a node is asked to hold in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The facts that all optimal censors share: `iga`.
    Intersection,
    /// Each optimal censor, for whatever reason: `ga`.
    Each,
}

/// Whether one of these nodes holds in each optimal censor.
struct Question {
    choices: Vec<Node>,
    /// The parts of their facts.
    parts: Vec<usize>,
}

/// Breaks what is asked into the smallest questions that decide it.
struct Inquiry<'a> {
    circuit: &'a Circuit,
    parts: &'a Parts<'a>,
    scope: Scope,
    /// How the answers combine. Its facts are the questions, in order.
    verdicts: Circuit,
    questions: Vec<Question>,
    verdict_of: HashMap<Node, Node>,
    parts_of: HashMap<Node, Vec<usize>>,
}

/// Whether each of the `asked` nodes holds in the scope. Only the facts below them are decided.
pub fn certain(
    circuit: Circuit,
    mut asked: Vec<Node>,
    scope: Scope,
    deadline: Deadline,
) -> Result<Vec<bool>, TooHard> {
    let Some(circuit) = &circuit.settled(&mut asked) else { return Ok(vec![false; asked.len()]) };
    let parts = &Parts::new(circuit);
    let (verdicts, questions, verdict_of, parts_of) = Default::default();
    let mut inquiry = Inquiry { circuit, parts, scope, verdicts, questions, verdict_of, parts_of };
    let asked = asked.into_iter().map(|node| inquiry.verdict(node)).collect_vec();

    let Inquiry { verdicts, questions, .. } = inquiry;
    let by_parts = verdicts.facts().zip(&questions).into_group_map_by(|(_, q)| &q.parts);
    let confirmed = solve_all(by_parts.into_iter().collect(), |(own, questions)| {
        let mut choices = questions.iter().flat_map(|(_, q)| q.choices.clone()).collect_vec();
        let mut part = parts.extract(own, &mut choices);
        let mut choices = choices.into_iter();
        let nodes = questions.iter().map(|(_, question)| {
            part.any(choices.by_ref().take(question.choices.len()).collect_vec())
        });
        let nodes = nodes.collect_vec();
        let answers = answer(&part, &nodes, deadline).map_err(|OutOfTime| TooHard::of(&part))?;
        Ok(questions
            .iter()
            .zip(answers)
            .filter(|(_, holds)| *holds)
            .map(|(q, _)| q.0)
            .collect_vec())
    })?;
    let holds = verdicts.evaluate(confirmed.into_iter().flatten());
    Ok(asked.into_iter().map(|node| holds[node.index()]).collect())
}

fn answer(part: &Circuit, asked: &[Node], deadline: Deadline) -> Result<Vec<bool>, OutOfTime> {
    let has_only_denials = part.requirements.iter().all(|r| r.head == Node::FALSE);
    if has_only_denials && asked.iter().all(|node| part.kind(*node) == Kind::Fact) {
        denials::in_no_minimal_violation(&part.wiring(), asked, deadline)
    } else {
        refinement::in_each_optimal_censor(&part.wiring(), asked, deadline)
    }
}

impl Inquiry<'_> {
    fn verdict(&mut self, node: Node) -> Node {
        if let Some(&verdict) = self.verdict_of.get(&node) {
            return verdict;
        }
        let (kind, inputs) = (self.circuit.kind(node), self.circuit.inputs(node));
        let verdicts = match (kind, self.scope) {
            (Kind::Fact, _) => vec![self.question(vec![node])],
            (Kind::Any, Scope::Each) => {
                let groups = self.entangled(inputs).into_iter();
                let verdicts = groups.map(|group| match group[..] {
                    [only] => self.verdict(only),
                    _ => self.question(group),
                });
                verdicts.collect()
            }
            _ => inputs.iter().map(|input| self.verdict(*input)).collect(),
        };
        let verdict = self.verdicts.gate(kind, verdicts);
        self.verdict_of.insert(node, verdict);
        verdict
    }

    /// Groups the nodes that share a part. Parts choose their censors independently, so if every
    /// group can fail, they can all fail together.
    fn entangled(&mut self, nodes: &[Node]) -> Vec<Vec<Node>> {
        let (mut groups, mut first_with) = (UnionFind::new(nodes.len()), HashMap::default());
        for (position, node) in nodes.iter().enumerate() {
            for part in self.parts_below(*node) {
                groups.union(position, *first_with.entry(part).or_insert(position));
            }
        }
        let labelled = groups.into_labeling().into_iter().zip(nodes.iter().copied());
        labelled.into_group_map().into_values().collect()
    }

    fn question(&mut self, choices: Vec<Node>) -> Node {
        let parts = self.parts_below_all(&choices);
        self.questions.push(Question { choices, parts });
        self.verdicts.fact()
    }

    fn parts_below(&mut self, node: Node) -> Vec<usize> {
        if self.circuit.kind(node) == Kind::Fact {
            return vec![self.parts.of(node)];
        }
        if !self.parts_of.contains_key(&node) {
            let parts = self.parts_below_all(self.circuit.inputs(node));
            self.parts_of.insert(node, parts);
        }
        self.parts_of[&node].clone()
    }

    fn parts_below_all(&mut self, nodes: &[Node]) -> Vec<usize> {
        nodes.iter().flat_map(|node| self.parts_below(*node)).sorted().dedup().collect()
    }
}
