//! Turns relations into nodes, and the stateless parts of rules into pipes.

use foldhash::HashMap;

use super::flow::{Copies, Flow, Planned};
use super::stored::stored_relations;
use super::{Index, Mode, Node, NodeId, NodeKind, Op, Operand, Pipe, Plan, Side, Target};
use crate::checked::{Checked, FlatAtom, FlatLiteral, FlatRule, Word};
use crate::program::{ProgramError, RelationKind};

/// The rows that one pipe delivers: its source, its ops and its row.
type Delivery = (NodeId, Vec<Op>, Vec<Operand>);

pub(super) struct Planner<'a> {
    pub program: &'a Checked,
    pub plan: Plan,
    /// By node.
    pub copies: Vec<Copies>,
    /// Sets that rules share, by what fills them.
    pub sets: HashMap<Delivery, NodeId>,
    /// The sets that hold a relation less one that is within it.
    pub differences: Vec<NodeId>,
    is_stored: Vec<bool>,
    relation_nodes: Vec<Option<NodeId>>,
    /// Stored relations whose rules are still to be planned.
    unfilled: Vec<(usize, NodeId)>,
    indexes: HashMap<(usize, Vec<usize>), usize>,
}

/// The literals of a rule that are still to be planned.
#[derive(Default)]
pub(super) struct Pending {
    pub head: Vec<Word>,
    pub positive: Vec<FlatAtom>,
    pub negative: Vec<FlatAtom>,
    /// The built-ins, and the atoms of tables.
    pub stateless: Vec<FlatLiteral>,
    pub limit: Option<u32>,
}

impl Plan {
    pub fn new(program: &Checked, mode: Mode) -> Result<Self, ProgramError> {
        Planner::new(program, mode).finish().map_err(ProgramError)
    }
}

/// How many stateful operators the fused engine needs for a program.
pub fn stage_count(program: &Checked, mode: Mode) -> Result<usize, ProgramError> {
    Ok(Plan::new(program, mode)?.stages.len())
}

impl<'a> Planner<'a> {
    fn new(program: &'a Checked, mode: Mode) -> Self {
        let plan = Plan {
            mode,
            nodes: Vec::new(),
            indexes: Vec::new(),
            is_traced: Vec::new(),
            input_ports: Vec::new(),
            stages: Vec::new(),
            schedule: Vec::new(),
            registers: 0,
        };
        Self {
            program,
            plan,
            copies: Vec::new(),
            sets: HashMap::default(),
            differences: Vec::new(),
            is_stored: stored_relations(program),
            relation_nodes: vec![None; program.rules.len()],
            unfilled: Vec::new(),
            indexes: HashMap::default(),
        }
    }

    fn finish(mut self) -> Planned<Plan> {
        let program = self.program;
        // The node of an input has the number of that input, and the unit is the first.
        self.add_node(NodeKind::Input, Copies::new(Some(1), 0));
        for &input in &program.inputs {
            let node = self.add_node(NodeKind::Input, Copies::new(None, program.widths[input]));
            self.relation_nodes[input] = Some(node);
        }
        let mut reported = Vec::new();
        for &output in &program.outputs {
            reported.push((output, self.relation_node(output)?));
        }
        while let Some((relation, node)) = self.unfilled.pop() {
            for rule in &program.rules[relation] {
                let target = Target::State { node, side: Side::Keep, is_delayed: rule.is_next };
                self.derive(rule, target)?;
            }
        }
        self.plan.subtract(self.differences.drain(..).collect());
        self.report(&reported)?;
        self.plan.schedule()?;
        self.plan.inline_views();
        self.plan.specialise();
        self.plan.count_registers();
        Ok(self.plan)
    }

    /// The node that yields a relation's rows.
    fn relation_node(&mut self, relation: usize) -> Planned<NodeId> {
        if let Some(node) = self.relation_nodes[relation] {
            return Ok(node);
        }
        let width = self.program.widths[relation];
        let node = if self.is_stored[relation] {
            let kind = NodeKind::Set { is_relation: true };
            let node = self.add_node(kind, Copies::new(Some(1), width));
            self.unfilled.push((relation, node));
            node
        } else {
            let none = Copies { most: Some(0), essential: vec![false; width] };
            let node = self.add_node(NodeKind::View, none);
            for rule in &self.program.rules[relation] {
                let copies = self.derive(rule, Target::View(node))?;
                self.copies[node].add(&copies);
            }
            node
        };
        self.relation_nodes[relation] = Some(node);
        Ok(node)
    }

    /// Sends what a rule derives to `target`.
    fn derive(&mut self, rule: &FlatRule, target: Target) -> Planned<Copies> {
        let (head, limit) = (rule.head.words.clone(), rule.limit);
        let mut pending = Pending { head, limit, ..Pending::default() };
        let is_table =
            |atom: &FlatAtom| self.program.relation(atom.relation).kind == RelationKind::Table;
        for literal in rule.body.iter().cloned() {
            match literal {
                FlatLiteral::Atom { atom, is_positive } if !is_table(&atom) => {
                    if is_positive { &mut pending.positive } else { &mut pending.negative }
                        .push(atom)
                }
                other => pending.stateless.push(other),
            }
        }
        let planned = self.body(&mut pending).and_then(|f| self.connect(&f, &pending.head, target));
        planned.map_err(|cause| self.program.program().rules[rule.position].fault(&cause))
    }

    pub fn add_node(&mut self, kind: NodeKind, copies: Copies) -> NodeId {
        self.plan.nodes.push(Node::new(kind, copies.essential.len()));
        self.copies.push(copies);
        self.plan.nodes.len() - 1
    }

    pub fn read(&mut self, atom: &FlatAtom) -> Planned<Flow> {
        let node = self.relation_node(atom.relation)?;
        Ok(self.flow(node, &atom.words, self.program.relation(atom.relation).is_rare))
    }

    pub fn flow(&self, node: NodeId, words: &[Word], is_rare: bool) -> Flow {
        Flow::new(node, &self.copies[node], words, is_rare)
    }

    /// Ends a flow in a pipe.
    pub fn connect(&mut self, flow: &Flow, words: &[Word], target: Target) -> Planned<Copies> {
        let row = flow.row(words)?;
        let copies = flow.copies(&row);
        let source = &mut self.plan.nodes[flow.source];
        source.frame = source.frame.max(flow.registers as usize);
        source.pipes.push(Pipe { ops: flow.ops.clone(), row, target });
        Ok(copies)
    }

    /// Adds a literal to a flow, or returns `None` if the flow does not bind enough of it yet.
    pub fn apply(
        &mut self,
        flow: &mut Flow,
        literal: &FlatLiteral,
        limit: Option<u32>,
    ) -> Option<()> {
        let out = flow.registers;
        let (op, results, multiplies) = match literal {
            FlatLiteral::Differs(left, right) => {
                let (left, right) = (flow.operand(*left)?, flow.operand(*right)?);
                (Op::Compare { left, right, is_equal: false }, Vec::new(), false)
            }
            FlatLiteral::Atom { atom, is_positive } => {
                let (op, results) = self.table_op(flow, atom, *is_positive)?;
                (op, results, true)
            }
            &FlatLiteral::Test { function, ref args, is_positive: is_wanted } => {
                (Op::Test { function, args: flow.operands(args)?, is_wanted }, Vec::new(), false)
            }
            &FlatLiteral::Function { function, ref args, result } => {
                (Op::Call { function, args: flow.operands(args)?, out }, vec![result], false)
            }
            &FlatLiteral::MakeSet { ref members, element, ref set } => {
                let members = flow.operands(members)?;
                (Op::MakeSet { members, element, width: set.len(), out }, set.clone(), false)
            }
            FlatLiteral::Member { set, member } => {
                let set = flow.operands(set)?;
                (Op::Members { set, element: member.len(), out }, member.clone(), true)
            }
            &FlatLiteral::Subset { ref set, element, ref subset } => {
                let set = flow.operands(set)?;
                (Op::Subsets { set, element, out, limit }, subset.clone(), true)
            }
        };
        let fan_out = match op {
            Op::Lookup { index, .. } => Some(self.plan.indexes[index].fan_out),
            _ => None,
        };
        flow.ops.push(op);
        match fan_out {
            Some(fan_out) => flow.receive_rows(&results, fan_out),
            None => flow.receive(&results, |_| multiplies),
        }
        Some(())
    }

    fn table_op(&mut self, flow: &Flow, atom: &FlatAtom, wanted: bool) -> Option<(Op, Vec<Word>)> {
        let width = atom.words.len();
        let mut key = [Operand::Constant(0); 2];
        let mut columns = Vec::new();
        let mut results = Vec::new();
        for (column, &word) in atom.words.iter().enumerate() {
            match flow.operand(word).filter(|_| columns.len() < key.len()) {
                Some(operand) => {
                    key[columns.len()] = operand;
                    columns.push(column);
                }
                None => results.push(word),
            }
        }
        if !wanted && !results.is_empty() {
            return None;
        }
        let (indexes, rows) = (&mut self.plan.indexes, &self.program.relation(atom.relation).rows);
        let index = *self.indexes.entry((atom.relation, columns)).or_insert_with_key(|(_, key)| {
            indexes.push(Index::new(rows, width.max(1), key));
            indexes.len() - 1
        });
        let op = if results.is_empty() {
            Op::Contains { index, key, is_wanted: wanted }
        } else {
            Op::Lookup { index, key, out: flow.registers }
        };
        Some((op, results))
    }
}
