//! Orders the joins and negations of one rule.

use foldhash::HashSet;
use itertools::Itertools;

use super::flow::{Copies, Flow, Planned};
use super::planner::{Pending, Planner};
use super::{NodeId, NodeKind, Side, Target};
use crate::checked::{FlatLiteral, UNIT, Word, variables};

/// A candidate join, with the variables that each side has to bring.
struct Pair {
    key: Vec<Word>,
    left: Vec<Word>,
    right: Vec<Word>,
}

impl Pair {
    fn new(left: &Flow, right: &Flow, needed: &HashSet<u32>) -> Self {
        Self {
            key: left.words_where(|v| right.binds(v)),
            left: left.words_where(|v| !right.binds(v) && needed.contains(&v)),
            right: right.words_where(|v| !left.binds(v) && needed.contains(&v)),
        }
    }

    /// Whether it can yield more rows than its larger input has.
    fn multiplies(&self) -> bool {
        !self.left.is_empty() && !self.right.is_empty()
    }
}

impl Planner<'_> {
    /// The flow of all matches of a rule's body. Its literals are used up.
    pub fn body(&mut self, rule: &mut Pending) -> Planned<Flow> {
        let is_difference = self.is_difference(rule)?;
        let mut flows = Vec::new();
        for atom in std::mem::take(&mut rule.positive) {
            flows.push(self.read(&atom)?);
        }
        if flows.is_empty() {
            flows.push(self.flow(UNIT.0 as NodeId, &[], false));
        }
        self.apply_stateless(&mut flows, rule);
        while let Some((first, second, pair)) = cheapest_pair(&flows, rule) {
            let right = flows.remove(second);
            flows[first] = self.join(&flows[first], &right, &pair, rule.limit)?;
            self.apply_stateless(&mut flows, rule);
        }
        if !rule.stateless.is_empty() {
            return Err("a negated table needs one or two columns, all bound".to_owned());
        }
        // Negations come last, so that the joins before them can stay outside of a loop.
        let mut flow = flows.swap_remove(0);
        while let Some(atom) = rule.negative.pop() {
            let excluded = self.read(&atom)?;
            flow = self.antijoin(&flow, &excluded, &needed(rule, &[]))?;
        }
        self.differences.extend(is_difference.then_some(flow.source));
        Ok(flow)
    }

    /// Applies every stateless literal as early as it can be.
    fn apply_stateless(&mut self, flows: &mut [Flow], rule: &mut Pending) {
        let is_alone = flows.len() == 1;
        for flow in flows {
            let mut next = 0;
            while let Some(literal) = rule.stateless.get(next) {
                // A table that shares no variable with the flow would be listed for every row.
                let is_unrelated = matches!(literal, FlatLiteral::Atom { atom, .. }
                    if !variables(&atom.words).any(|v| flow.binds(v)));
                if (is_alone || !is_unrelated) && self.apply(flow, literal, rule.limit).is_some() {
                    rule.stateless.remove(next);
                    next = 0;
                } else {
                    next += 1;
                }
            }
        }
    }

    fn join(&mut self, a: &Flow, b: &Flow, pair: &Pair, limit: Option<u32>) -> Planned<Flow> {
        let Pair { key, left, right } = pair;
        let words = [key.as_slice(), left, right].concat();
        let limit = limit.filter(|_| pair.multiplies());
        let kind = NodeKind::Join { key: key.len(), left: left.len(), right: right.len(), limit };
        let node = self.add_node(kind, Copies::new(None, words.len()));
        let mut most = Some(1);
        for (flow, value, side) in [(a, left, Side::Left), (b, right, Side::Right)] {
            let row = [key.as_slice(), value].concat();
            let flow = self.with_few_copies(flow, &row)?;
            let copies = self.connect(&flow, &row, state(node, side))?;
            most = most.zip(copies.most).map(|(so_far, more)| so_far * more);
        }
        self.copies[node].most = most;
        Ok(self.flow(node, &words, a.is_rare || b.is_rare))
    }

    /// The same rows, through a set if `words` could come out too often. Equal sets are shared.
    fn with_few_copies(&mut self, flow: &Flow, words: &[Word]) -> Planned<Flow> {
        if flow.copies(&flow.row(words)?).are_few() {
            return Ok(flow.clone());
        }
        let words = flow.words_where(|v| words.contains(&Word::Variable(v)));
        let delivery = (flow.source, flow.ops.clone(), flow.row(&words)?);
        let node = match self.sets.get(&delivery) {
            Some(&node) => node,
            None => self.set_of(flow, &words)?,
        };
        self.sets.insert(delivery, node);
        Ok(self.flow(node, &words, flow.is_rare))
    }

    pub fn set_of(&mut self, flow: &Flow, words: &[Word]) -> Planned<NodeId> {
        let kind = NodeKind::Set { is_relation: false };
        let node = self.add_node(kind, Copies::new(Some(1), words.len()));
        self.connect(flow, words, state(node, Side::Keep))?;
        Ok(node)
    }

    fn antijoin(&mut self, flow: &Flow, excluded: &Flow, needed: &HashSet<u32>) -> Planned<Flow> {
        let words = flow.words_where(|v| excluded.binds(v) || needed.contains(&v));
        let node = self.set_of(flow, &words)?;
        let (key, left): (Vec<_>, _) = words.iter().partition(|w| excluded.operand(**w).is_some());
        let pair = Pair { key, left, right: Vec::new() };
        let dropped = if pair.left.is_empty() {
            excluded.clone()
        } else {
            self.join(flow, excluded, &pair, None)?
        };
        self.connect(&dropped, &words, state(node, Side::Drop))?;
        Ok(self.flow(node, &words, flow.is_rare))
    }
}

fn state(node: NodeId, side: Side) -> Target {
    Target::State { node, side, is_delayed: false }
}

/// The variables that the head, the literals still to come or the `others` use.
fn needed(rule: &Pending, others: &[&Flow]) -> HashSet<u32> {
    let mut words = rule.head.clone();
    words.extend(rule.negative.iter().flat_map(|atom| &atom.words));
    words.extend(rule.stateless.iter().flat_map(FlatLiteral::words));
    words.extend(others.iter().flat_map(|flow| flow.words_where(|_| true)));
    variables(&words).collect()
}

/// Semijoins go first, which evaluates an acyclic body leaves inwards without listing its matches.
/// A join that must multiply starts from a rare relation, and a cross product is the last resort.
fn cheapest_pair(flows: &[Flow], rule: &Pending) -> Option<(usize, usize, Pair)> {
    let candidates = (0..flows.len()).tuple_combinations().map(|(first, second)| {
        let others = flows.iter().enumerate().filter(|(n, _)| ![first, second].contains(n));
        let needed = needed(rule, &others.map(|(_, flow)| flow).collect_vec());
        let pair = Pair::new(&flows[first], &flows[second], &needed);
        let is_rare = flows[first].is_rare || flows[second].is_rare;
        let shared = variables(&pair.key).filter(|v| needed.contains(v)).count();
        let width = shared + pair.left.len() + pair.right.len();
        let cost = (pair.key.is_empty() && pair.multiplies(), pair.multiplies(), !is_rare, width);
        (cost, (first, second, pair))
    });
    candidates.min_by_key(|(cost, _)| *cost).map(|(_, candidate)| candidate)
}
