//! Reads the images that the dataflow gave into a circuit.

use foldhash::HashMap;
use itertools::Itertools;
use rayon::prelude::*;
use tacita_compile::{GateInput, Images, Operand};
use tacita_logic::Fact;

use crate::circuit::{Circuit, Node};
use crate::rows::SortedRows;

/// A goal, and the terms that a witness gives it. The last fills the rest.
type GoalKey = [u32; 4];

/// The facts that are in some image.
pub fn witness_facts(images: &Images) -> Vec<Fact> {
    let mut facts: Vec<_> = images.witnesses.par_iter().flatten().map(|(_, fact)| *fact).collect();
    facts.par_sort_unstable();
    facts.dedup();
    facts
}

/// A circuit under construction. Only the gates that are asked for are built, each once.
pub struct Grounding<'a> {
    pub circuit: Circuit,
    /// The node of each fact that is in question.
    pub nodes: HashMap<Fact, Node>,
    tables: &'a Tables<'a>,
    /// The nodes that are built, by the first witness of their key.
    goals: Vec<Option<Node>>,
    /// The same by gate, join and first row.
    joins: Vec<Vec<Vec<Option<Node>>>>,
}

/// The sorted outputs.
pub struct Tables<'a> {
    images: &'a Images,
    /// A fact that is not in question is [`Node::TRUE`].
    witnesses: Vec<(GoalKey, Node)>,
    /// By gate and join.
    rows: Vec<Vec<SortedRows>>,
}

impl Tables<'_> {
    /// The keys at which a gate holds in the closure.
    pub fn keys(&self, gate: usize) -> impl Iterator<Item = &[u32]> {
        let width = self.images.gates[gate].key_width;
        let keys =
            self.rows[gate].iter().map(move |r| (0..r.len()).map(move |at| &r.get(at)[..width]));
        keys.kmerge().dedup()
    }
}

/// Builds the circuit of all rules, in which only the facts `in_question` can be hidden, and hands
/// it to `finish`.
pub fn ground<T>(
    mut images: Images,
    in_question: &[Fact],
    finish: impl FnOnce(Grounding<'_>, &Tables<'_>) -> T,
) -> T {
    let mut circuit = Circuit::default();
    let nodes: HashMap<_, _> = in_question.iter().map(|fact| (*fact, circuit.fact())).collect();
    let node = |fact| nodes.get(&fact).copied().unwrap_or(Node::TRUE);
    let witnesses = std::mem::take(&mut images.witnesses).into_par_iter().flatten_iter();
    let mut sorted: Vec<_> = witnesses.map(|(key, fact)| (key, node(fact))).collect();
    sorted.par_sort_unstable();
    sorted.dedup();
    let rows = images.gates.iter_mut().map(|gate| {
        gate.joins
            .iter_mut()
            .map(|join| SortedRows::new(std::mem::take(&mut join.rows), join.width))
            .collect()
    });
    let rows = rows.collect();
    let tables = Tables { images: &images, witnesses: sorted, rows };

    let joins = tables.rows.iter().map(|gate| gate.iter().map(|r| vec![None; r.len()]).collect());
    let (goals, joins) = (vec![None; tables.witnesses.len()], joins.collect());
    let mut grounding = Grounding { circuit, nodes, tables: &tables, goals, joins };
    for implication in &images.implications {
        for key in tables.keys(implication.body) {
            let head = grounding.gate(implication.head, key);
            if head != Node::TRUE {
                let body = grounding.gate(implication.body, key);
                grounding.circuit.require(body, head, implication.rule);
            }
        }
    }
    finish(grounding, &tables)
}

impl Grounding<'_> {
    /// The node that says that a gate holds at a key.
    pub fn gate(&mut self, gate: usize, key: &[u32]) -> Node {
        let joins = 0..self.joins[gate].len();
        let alternatives = joins.map(|join| self.join(gate, join, key)).collect_vec();
        self.circuit.any(alternatives)
    }

    fn join(&mut self, gate: usize, join: usize, key: &[u32]) -> Node {
        let tables = self.tables;
        let (rows, inputs) =
            (&tables.rows[gate][join], &tables.images.gates[gate].joins[join].inputs);
        let Some(first) = rows.first_with(key) else { return Node::FALSE };
        if let Some(node) = self.joins[gate][join][first] {
            return node;
        }
        let matches = (first..rows.len()).map(|at| rows.get(at));
        let alternatives = matches.take_while(|row| row.starts_with(key)).map(|row| {
            let inputs = inputs.iter().map(|(source, key)| self.input(*source, key, row));
            let inputs = inputs.collect_vec();
            self.circuit.all(inputs)
        });
        let alternatives = alternatives.take_while_inclusive(|n| *n != Node::TRUE).collect_vec();
        *self.joins[gate][join][first].insert(self.circuit.any(alternatives))
    }

    fn input(&mut self, source: GateInput, key: &[Operand], row: &[u32]) -> Node {
        let word = |operand: &Operand| match *operand {
            Operand::Column(column) => row[column],
            Operand::Constant(term) => term.0,
        };
        match source {
            GateInput::Goal(goal) => {
                let [first, second, third] = [0, 1, 2].map(|at| word(&key[at.min(key.len() - 1)]));
                self.goal([goal, first, second, third])
            }
            GateInput::Gate(gate) => self.gate(gate, &key.iter().map(word).collect_vec()),
        }
    }

    fn goal(&mut self, key: GoalKey) -> Node {
        let witnesses = &self.tables.witnesses;
        let first = witnesses.partition_point(|witness| witness.0 < key);
        let own = witnesses[first..].iter().take_while(|witness| witness.0 == key);
        if own.clone().next().is_none() {
            return Node::FALSE;
        }
        *self.goals[first].get_or_insert_with(|| self.circuit.any(own.map(|witness| witness.1)))
    }
}
