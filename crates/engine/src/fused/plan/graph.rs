//! The nodes and stages of a plan.

use serde::{Deserialize, Serialize};

use super::dispatch::Dispatch;
use super::pipe::{Pipe, Side, Target};
use super::tables::Index;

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
pub(crate) struct Plan {
    pub(crate) mode: Mode,
    /// The inputs come first, each at its number.
    pub(crate) nodes: Vec<Node>,
    pub(crate) indexes: Vec<Index>,
    /// For each output, whether it is traced.
    pub(crate) is_traced: Vec<bool>,
    /// The ports that the inputs feed.
    pub(crate) input_ports: Vec<Port>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) schedule: Vec<Scheduled>,
    /// The registers that the longest way through the views needs.
    pub(crate) registers: usize,
}

/// The most words in a narrow key, beside its tag.
pub(crate) const NARROW_KEY: usize = 3;
/// The most words in a narrow value.
const NARROW_VALUE: usize = 4;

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
    /// Whether its outermost loop is one of `next` rules, whose counter is the round.
    pub counts_rounds: bool,
}

/// What the renderer builds next.
#[derive(Debug)]
pub(crate) enum Scheduled {
    Stage(usize),
    Loop(Vec<Scheduled>),
}

impl Scheduled {
    pub fn stage(&self) -> Option<usize> {
        if let Self::Stage(index) = self { Some(*index) } else { None }
    }

    /// Its stages, in whatever loop.
    pub fn stages(&self) -> Vec<usize> {
        match self {
            Self::Stage(index) => vec![*index],
            Self::Loop(inner) => inner.iter().flat_map(Self::stages).collect(),
        }
    }
}

impl Node {
    pub(super) fn new(kind: NodeKind, width: usize) -> Self {
        let (pipes, dispatch) = Default::default();
        Self { kind, width, pipes, dispatch, frame: width, stage: 0 }
    }

    pub(super) fn shape(&self) -> Option<Shape> {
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

impl Plan {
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
