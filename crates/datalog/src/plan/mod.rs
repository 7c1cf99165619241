//! How a program is evaluated, as plain data.
//!
//! A plan is a graph of *nodes* that yield rows, joined by *pipes* that filter and reshape them
//! without state. Only sets and joins keep state. Those that can run side by side form one *stage*,
//! which is a single dataflow operator whose rows are tagged with their node. So the size of the
//! dataflow follows the depth of the program and not its number of rules, and that size is what
//! each round and each update pays for.

mod differences;
mod dispatch;
mod flow;
mod fold;
mod inline;
mod joins;
mod lower;
mod outputs;
mod pipe;
mod planner;
mod recursion;
mod schedule;
mod specialise;
mod tables;

use serde::{Deserialize, Serialize};

pub(crate) use dispatch::Dispatch;
pub(crate) use tables::Index;

/// Whether a plan runs once, or is kept current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// For [`crate::run_batch`].
    Batch,
    /// For [`crate::Live`].
    Live,
}

/// Everything that the renderer needs. It makes no choice of its own.
#[derive(Debug)]
pub struct Plan {
    pub(crate) mode: Mode,
    pub(crate) nodes: Vec<Node>,
    pub(crate) indexes: Vec<Index>,
    pub(crate) functions: Vec<String>,
    pub(crate) inputs: Vec<(String, NodeId)>,
    /// The input that holds one empty row, from which rules with no other source start.
    pub(crate) unit: NodeId,
    pub(crate) outputs: Vec<Output>,
    /// The ports that the inputs feed.
    pub(crate) input_ports: Vec<Port>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) steps: Vec<Step>,
    /// The registers that the longest way through the views needs.
    pub(crate) registers: usize,
}

pub(crate) type NodeId = usize;

/// The most words in a narrow key, beside its tag.
pub(crate) const NARROW_KEY: usize = 3;
/// The most words in a narrow value.
pub(crate) const NARROW_VALUE: usize = 4;

#[derive(Debug)]
pub(crate) struct Node {
    pub kind: NodeKind,
    pub width: usize,
    pub pipes: Vec<Pipe>,
    pub dispatch: Dispatch,
    /// The registers that its row and its pipes need.
    pub frame: usize,
    /// The stage of a set or a join.
    pub stage: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Input,
    /// Passes on whatever reaches it.
    View,
    /// Holds once each row that reaches [`Side::Keep`] and does not reach [`Side::Drop`].
    Set {
        is_relation: bool,
    },
    /// Yields the key, the left value and the right value, whose widths these are.
    Join {
        key: usize,
        left: usize,
        right: usize,
        limit: Option<u32>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pipe {
    pub ops: Vec<Op>,
    pub row: Vec<Operand>,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operand {
    Register(u32),
    Constant(u32),
}

/// A step of a pipe. Results go to the registers from `out` on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Compare { left: Operand, right: Operand, is_equal: bool },
    Contains { index: usize, key: [Operand; 2], is_wanted: bool },
    Lookup { index: usize, key: [Operand; 2], out: u32 },
    Test { function: usize, args: Vec<Operand>, is_wanted: bool },
    Call { function: usize, args: Vec<Operand>, out: u32 },
    MakeSet { members: Vec<Operand>, element: usize, width: usize, out: u32 },
    Members { set: Vec<Operand>, element: usize, out: u32 },
    Subsets { set: Vec<Operand>, element: usize, out: u32, limit: Option<u32> },
    Negate,
    // Drops a row that went to the view a moment ago.
    SkipRecent { view: u32, row: [Operand; NARROW_KEY] },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    View(NodeId),
    /// A delayed row arrives one iteration later in the loop that holds the node.
    State {
        node: NodeId,
        side: Side,
        is_delayed: bool,
    },
    Output(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Keep,
    Drop,
    Left,
    Right,
}

#[derive(Debug)]
pub(crate) struct Output {
    pub name: String,
    pub is_traced: bool,
}

/// Where rows enter an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Port {
    Stage {
        stage: usize,
        is_right: bool,
        is_delayed: bool,
    },
    /// The outputs of a live plan, on their way to the first worker of their process.
    Gather,
}

/// The operator of a stage. Narrow rows are two machine words; wide ones are on the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub is_join: bool,
    pub is_wide: bool,
}

#[derive(Debug)]
pub(crate) struct Stage {
    pub shape: Shape,
    /// The ports that its rows can reach.
    pub ports: Vec<Port>,
    /// The first stage of each loop around it, from the outside in.
    pub loops: Vec<usize>,
    /// Whether it is directly in a loop of `next` rules, whose counter is the round.
    pub counts_rounds: bool,
}

/// What the renderer builds next.
#[derive(Debug)]
pub(crate) enum Step {
    Stage(usize),
    Loop(Vec<Step>),
}

impl Step {
    pub fn stage(&self) -> Option<usize> {
        if let Self::Stage(index) = self { Some(*index) } else { None }
    }

    /// Its stages, in whatever loop.
    pub fn stages(&self) -> Vec<usize> {
        match self {
            Self::Stage(index) => vec![*index],
            Self::Loop(steps) => steps.iter().flat_map(Self::stages).collect(),
        }
    }
}

impl Node {
    fn new(kind: NodeKind, width: usize) -> Self {
        let (pipes, dispatch) = Default::default();
        Self { kind, width, pipes, dispatch, frame: width, stage: 0 }
    }

    fn shape(&self) -> Option<Shape> {
        match self.kind {
            NodeKind::Input | NodeKind::View => None,
            NodeKind::Set { .. } => {
                Some(Shape { is_join: false, is_wide: self.width > NARROW_KEY })
            }
            NodeKind::Join { key, left, right, .. } => Some(Shape {
                is_join: true,
                is_wide: key > NARROW_KEY || left.max(right) > NARROW_VALUE,
            }),
        }
    }
}

impl Target {
    fn node(self) -> Option<NodeId> {
        match self {
            Self::View(node) | Self::State { node, .. } => Some(node),
            Self::Output(_) => None,
        }
    }
}

impl Plan {
    /// The number of an input relation, for [`crate::Feed::push`] and [`crate::Live::update`].
    pub fn input(&self, name: &str) -> Option<usize> {
        self.inputs.iter().find(|(input, _)| input == name).map(|(_, node)| *node)
    }

    /// The number of an output relation, as in [`crate::Change::output`].
    pub fn output(&self, name: &str) -> Option<usize> {
        self.outputs.iter().position(|output| output.name == name)
    }

    /// How many stateful operators the dataflow has.
    pub fn stage_count(&self) -> usize {
        self.stages.len()
    }

    /// The port behind a target, unless its rows never leave the pipe's own operator.
    pub(crate) fn port(&self, target: Target) -> Option<Port> {
        match target {
            Target::View(_) => None,
            Target::State { node, side, is_delayed } => {
                let stage = self.nodes[node].stage;
                Some(Port::Stage { stage, is_right: side == Side::Right, is_delayed })
            }
            Target::Output(_) => (self.mode == Mode::Live).then_some(Port::Gather),
        }
    }
}
