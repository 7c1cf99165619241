//! Turns relations into nodes, and the stateless parts of rules into pipes.

use foldhash::HashMap;

use super::flow::{Copies, Flow};
use super::lower::{Checked, FlatAtom, Linear, Word, lower, row_width};
use super::recursion::{check_stratified, stored_relations};
use super::{Index, Mode, NARROW_KEY, Node, NodeId, NodeKind, Op, Operand, Pipe, Plan};
use super::{Side, Target};
use crate::program::{Program, ProgramError, RelationKind, Rule};

/// The rows that one pipe delivers: its source, its ops and its row.
type Delivery = (NodeId, Vec<Op>, Vec<Operand>);

pub(super) struct Planner<'a> {
    pub program: &'a Program,
    pub plan: Plan,
    /// By node.
    pub copies: Vec<Copies>,
    /// Sets that rules share, by what fills them.
    pub sets: HashMap<Delivery, NodeId>,
    /// The sets that hold a relation less one that is within it.
    pub differences: Vec<NodeId>,
    rules: Vec<Vec<&'a Rule>>,
    is_stored: Vec<bool>,
    relation_nodes: Vec<Option<NodeId>>,
    /// Stored relations whose rules are still to be planned.
    unfilled: Vec<(usize, NodeId)>,
    indexes: HashMap<(usize, Vec<usize>), usize>,
}

impl Plan {
    /// Checks a program and plans it.
    pub fn new(program: &Program, mode: Mode) -> Result<Self, ProgramError> {
        Planner::new(program, mode).and_then(Planner::finish).map_err(ProgramError)
    }
}

impl<'a> Planner<'a> {
    fn new(program: &'a Program, mode: Mode) -> Checked<Self> {
        let mut rules = vec![Vec::new(); program.relations.len()];
        for rule in &program.rules {
            match program.relations.get_full(&rule.head.relation) {
                Some((index, _, relation)) if relation.kind.is_derived() => rules[index].push(rule),
                _ => return Err(format!("{} is no derived relation", rule.head.relation)),
            }
        }
        check_stratified(program, &rules)?;
        let plan = Plan {
            mode,
            nodes: vec![Node::new(NodeKind::Input, 0)],
            unit: 0,
            indexes: Vec::new(),
            functions: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            input_ports: Vec::new(),
            stages: Vec::new(),
            steps: Vec::new(),
            registers: 0,
        };
        Ok(Self {
            program,
            plan,
            copies: vec![Copies::new(Some(1), 0)],
            sets: HashMap::default(),
            differences: Vec::new(),
            is_stored: stored_relations(program, &rules),
            rules,
            relation_nodes: vec![None; program.relations.len()],
            unfilled: Vec::new(),
            indexes: HashMap::default(),
        })
    }

    fn finish(mut self) -> Checked<Plan> {
        let mut reported = Vec::new();
        for (index, relation) in self.program.relations.values().enumerate() {
            if relation.is_output || relation.is_traced {
                reported.push((index, self.relation_node(index)?));
            } else if relation.kind == RelationKind::Input {
                self.relation_node(index)?;
            }
        }
        while let Some((relation, node)) = self.unfilled.pop() {
            for rule in std::mem::take(&mut self.rules[relation]) {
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
    fn relation_node(&mut self, relation: usize) -> Checked<NodeId> {
        if let Some(node) = self.relation_nodes[relation] {
            return Ok(node);
        }
        let width = row_width(self.program, relation)?;
        let node = match self.program.relations.get_index(relation) {
            Some((name, declared)) if declared.kind == RelationKind::Input => {
                if width > NARROW_KEY {
                    return Err(format!("the input {name} is wider than {NARROW_KEY} words"));
                }
                let node = self.add_node(NodeKind::Input, Copies::new(None, width));
                self.plan.inputs.push((name.clone(), node));
                node
            }
            _ if self.is_stored[relation] => {
                let kind = NodeKind::Set { is_relation: true };
                let node = self.add_node(kind, Copies::new(Some(1), width));
                self.unfilled.push((relation, node));
                node
            }
            _ => {
                let none = Copies { most: Some(0), essential: vec![false; width] };
                let node = self.add_node(NodeKind::View, none);
                for rule in std::mem::take(&mut self.rules[relation]) {
                    let copies = self.derive(rule, Target::View(node))?;
                    self.copies[node].add(&copies);
                }
                node
            }
        };
        self.relation_nodes[relation] = Some(node);
        Ok(node)
    }

    /// Sends what a rule derives to `target`.
    fn derive(&mut self, rule: &Rule, target: Target) -> Checked<Copies> {
        let planned = lower(self.program, rule).and_then(|mut flat| {
            let flow = self.body(&mut flat)?;
            self.connect(&flow, &flat.head, target)
        });
        planned.map_err(|cause| format!("{cause}, in {}", rule.text(&|word| format!("#{word}"))))
    }

    pub fn add_node(&mut self, kind: NodeKind, copies: Copies) -> NodeId {
        self.plan.nodes.push(Node::new(kind, copies.essential.len()));
        self.copies.push(copies);
        self.plan.nodes.len() - 1
    }

    pub fn read(&mut self, atom: &FlatAtom) -> Checked<Flow> {
        let node = self.relation_node(atom.relation)?;
        Ok(self.flow(node, &atom.words, self.program.relations[atom.relation].is_rare))
    }

    pub fn flow(&self, node: NodeId, words: &[Word], is_rare: bool) -> Flow {
        Flow::new(node, &self.copies[node], words, is_rare)
    }

    /// Ends a flow in a pipe.
    pub fn connect(&mut self, flow: &Flow, words: &[Word], target: Target) -> Checked<Copies> {
        let row = flow.row(words)?;
        let copies = flow.copies(&row);
        let source = &mut self.plan.nodes[flow.source];
        source.frame = source.frame.max(flow.registers as usize);
        source.pipes.push(Pipe { ops: flow.ops.clone(), row, target });
        Ok(copies)
    }

    /// Adds a literal to a flow, or returns `None` if the flow does not bind enough of it yet.
    pub fn apply(&mut self, flow: &mut Flow, literal: &Linear, limit: Option<u32>) -> Option<()> {
        let out = flow.registers;
        let (op, results, multiplies) = match literal {
            Linear::Differs(left, right) => {
                let (left, right) = (flow.operand(*left)?, flow.operand(*right)?);
                (Op::Compare { left, right, is_equal: false }, Vec::new(), false)
            }
            Linear::Table { atom, is_wanted } => {
                let (op, results) = self.table_op(flow, atom, *is_wanted)?;
                (op, results, true)
            }
            &Linear::Test { ref atom, is_wanted } => {
                let (args, function) = (flow.operands(&atom.words)?, self.function(atom.relation)?);
                (Op::Test { function, args, is_wanted }, Vec::new(), false)
            }
            Linear::Function { relation, args, result } => {
                let (args, function) = (flow.operands(args)?, self.function(*relation)?);
                (Op::Call { function, args, out }, vec![*result], false)
            }
            &Linear::MakeSet { ref members, element, ref set } => {
                let members = flow.operands(members)?;
                (Op::MakeSet { members, element, width: set.len(), out }, set.clone(), false)
            }
            Linear::Member { set, member } => {
                let set = flow.operands(set)?;
                (Op::Members { set, element: member.len(), out }, member.clone(), true)
            }
            &Linear::Subset { ref set, element, ref subset } => {
                let set = flow.operands(set)?;
                (Op::Subsets { set, element, out, limit }, subset.clone(), true)
            }
        };
        flow.ops.push(op);
        flow.receive(&results, |_| multiplies);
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
        let (indexes, rows) = (&mut self.plan.indexes, &self.program.relations[atom.relation].rows);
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

    fn function(&mut self, relation: usize) -> Option<usize> {
        let (name, _) = self.program.relations.get_index(relation)?;
        let functions = &mut self.plan.functions;
        if !functions.contains(name) {
            functions.push(name.clone());
        }
        functions.iter().position(|known| known == name)
    }
}
