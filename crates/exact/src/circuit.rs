//! Facts, gates over them, and what a censor must meet.

use crate::lists::Lists;

/// A fact, a gate or a constant. A gate comes after its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    /// What never holds: any of nothing.
    pub const FALSE: Self = Self(0);
    /// What always holds: all of nothing.
    pub const TRUE: Self = Self(1);

    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn of(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn constant(self) -> Option<bool> {
        (self <= Self::TRUE).then_some(self == Self::TRUE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Fact,
    Any,
    All,
}

impl Kind {
    /// The value with which one input decides a gate.
    pub fn decisive(self) -> bool {
        self == Self::Any
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Requirement {
    pub body: Node,
    pub head: Node,
    pub rule: u32,
}

/// The censors of an instance. No gate negates, so publishing more never makes a node false.
#[derive(Clone, Debug)]
pub struct Circuit {
    kinds: Vec<Kind>,
    inputs: Lists<Node>,
    pub(crate) requirements: Vec<Requirement>,
}

/// A circuit read from the inputs upwards.
pub struct Wiring<'a> {
    pub circuit: &'a Circuit,
    /// The gates that each node is an input of.
    pub gates: Lists<Node>,
    /// The heads that each node requires, as a body.
    pub heads: Lists<Node>,
    /// The bodies that require each node, as a head.
    pub bodies: Lists<Node>,
}

impl Default for Circuit {
    fn default() -> Self {
        let mut circuit =
            Self { kinds: Vec::new(), inputs: Lists::new(), requirements: Vec::new() };
        circuit.push(Kind::Any, &[]);
        circuit.push(Kind::All, &[]);
        circuit
    }
}

impl Circuit {
    /// Adds a fact, which a censor may or may not hold.
    pub fn fact(&mut self) -> Node {
        self.push(Kind::Fact, &[])
    }

    /// The node that holds if one of these does.
    pub fn any(&mut self, inputs: impl IntoIterator<Item = Node>) -> Node {
        self.gate(Kind::Any, inputs)
    }

    /// The node that holds if all of these do.
    pub fn all(&mut self, inputs: impl IntoIterator<Item = Node>) -> Node {
        self.gate(Kind::All, inputs)
    }

    /// Requires `head` of every censor in which `body` holds. `rule` is only for messages.
    pub fn require(&mut self, body: Node, head: Node, rule: usize) {
        if head == Node::FALSE && self.kind(body) == Kind::Any {
            // The violations of a denial have nothing to do with each other.
            for input in self.inputs(body).to_vec() {
                self.require(input, head, rule);
            }
        } else if body != Node::FALSE && head != Node::TRUE && body != head {
            self.requirements.push(Requirement { body, head, rule: rule as u32 });
        }
    }

    pub(crate) fn gate(&mut self, kind: Kind, inputs: impl IntoIterator<Item = Node>) -> Node {
        let mut open = Vec::new();
        for input in inputs {
            match input.constant() {
                Some(value) if value == kind.decisive() => return input,
                Some(_) => {}
                None => open.push(input),
            }
        }
        open.sort_unstable();
        open.dedup();
        match open[..] {
            [] => Node::of(!kind.decisive()),
            [only] => only,
            _ => self.push(kind, &open),
        }
    }

    /// Adds a node like one of `other`, whose inputs have their places here already.
    pub(crate) fn copy(&mut self, other: &Self, node: Node, place: impl Fn(Node) -> Node) -> Node {
        match other.kind(node) {
            Kind::Fact => self.fact(),
            kind => self.gate(kind, other.inputs(node).iter().copied().map(place)),
        }
    }

    fn push(&mut self, kind: Kind, inputs: &[Node]) -> Node {
        self.kinds.push(kind);
        self.inputs.push(inputs);
        Node::at(self.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(crate) fn kind(&self, node: Node) -> Kind {
        self.kinds[node.index()]
    }

    pub(crate) fn inputs(&self, node: Node) -> &[Node] {
        self.inputs.get(node.index())
    }

    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<> {
        (0..self.len()).map(Node::at)
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = Node> + Clone {
        self.nodes().filter(|node| self.kind(*node) == Kind::Fact)
    }

    /// By node, whether it holds if just these facts do.
    pub(crate) fn evaluate(&self, facts: impl IntoIterator<Item = Node>) -> Vec<bool> {
        let mut holds = vec![false; self.len()];
        facts.into_iter().for_each(|fact| holds[fact.index()] = true);
        for node in self.nodes() {
            let mut inputs = self.inputs(node).iter().map(|input| holds[input.index()]);
            holds[node.index()] = match self.kind(node) {
                Kind::Fact => continue,
                Kind::Any => inputs.any(|holds| holds),
                Kind::All => inputs.all(|holds| holds),
            };
        }
        holds
    }

    pub(crate) fn wiring(&self) -> Wiring<'_> {
        let wires =
            self.nodes().flat_map(|gate| self.inputs(gate).iter().map(move |i| (i.index(), gate)));
        let requirements = self.requirements.iter();
        Wiring {
            circuit: self,
            gates: Lists::grouped(self.len(), wires),
            heads: Lists::grouped(
                self.len(),
                requirements.clone().map(|r| (r.body.index(), r.head)),
            ),
            bodies: Lists::grouped(self.len(), requirements.map(|r| (r.head.index(), r.body))),
        }
    }
}
