//! The stateless part of a plan: pipes, which filter and reshape the rows of a node.

pub(crate) type NodeId = usize;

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

/// An instruction of a pipe. Results go to the registers from `out` on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Compare {
        left: Operand,
        right: Operand,
        is_equal: bool,
    },
    Contains {
        index: usize,
        key: [Operand; 2],
        is_wanted: bool,
    },
    Lookup {
        index: usize,
        key: [Operand; 2],
        out: u32,
    },
    Test {
        function: usize,
        args: Vec<Operand>,
        is_wanted: bool,
    },
    Call {
        function: usize,
        args: Vec<Operand>,
        out: u32,
    },
    MakeSet {
        members: Vec<Operand>,
        element: usize,
        width: usize,
        out: u32,
    },
    Members {
        set: Vec<Operand>,
        element: usize,
        out: u32,
    },
    Subsets {
        set: Vec<Operand>,
        element: usize,
        out: u32,
        limit: Option<u32>,
    },
    Negate,
    /// Drops a row that went to the view a moment ago.
    SkipRecent {
        view: u32,
        row: [Operand; 3],
    },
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

impl Target {
    pub(super) fn node(self) -> Option<NodeId> {
        match self {
            Self::View(node) | Self::State { node, .. } => Some(node),
            Self::Output(_) => None,
        }
    }
}

impl Pipe {
    /// This pipe followed by one of its target. The registers from `free` on are unused so far.
    pub(super) fn then(&self, free: u32, next: &Self) -> Self {
        let moved = |register: u32| register - self.row.len() as u32 + free;
        let mut next = next.replacing(|register| {
            let passed = self.row.get(register as usize).copied();
            passed.unwrap_or_else(|| Operand::Register(moved(register)))
        });
        next.ops.iter_mut().filter_map(|op| op.parts_mut().1).for_each(|out| *out = moved(*out));
        next.ops.splice(..0, self.ops.iter().cloned());
        next
    }

    /// This pipe, for when the registers from `first` on hold these words.
    pub(super) fn with_words(&self, first: u32, words: &[u32]) -> Self {
        self.replacing(|register| {
            let word = register.checked_sub(first).and_then(|at| words.get(at as usize));
            word.map_or(Operand::Register(register), |&word| Operand::Constant(word))
        })
    }

    /// The most words that it lays out at once.
    pub(super) fn widest_row(&self) -> usize {
        let widths = self.ops.iter().map(|op| op.clone().parts_mut().0.len());
        widths.fold(self.row.len(), usize::max)
    }

    fn replacing(&self, replacement: impl Fn(u32) -> Operand) -> Self {
        let mut pipe = self.clone();
        for operand in pipe.ops.iter_mut().flat_map(|op| op.parts_mut().0).chain(&mut pipe.row) {
            if let Operand::Register(register) = *operand {
                *operand = replacement(register);
            }
        }
        pipe
    }
}

impl Op {
    /// What the op reads, and the first register that it writes.
    fn parts_mut(&mut self) -> (Vec<&mut Operand>, Option<&mut u32>) {
        match self {
            Self::Negate => (Vec::new(), None),
            Self::SkipRecent { row, .. } => (row.iter_mut().collect(), None),
            Self::Compare { left, right, .. } => (vec![left, right], None),
            Self::Contains { key, .. } => (key.iter_mut().collect(), None),
            Self::Lookup { key, out, .. } => (key.iter_mut().collect(), Some(out)),
            Self::Test { args, .. } => (args.iter_mut().collect(), None),
            Self::Call { args: read, out, .. }
            | Self::MakeSet { members: read, out, .. }
            | Self::Members { set: read, out, .. }
            | Self::Subsets { set: read, out, .. } => (read.iter_mut().collect(), Some(out)),
        }
    }
}
