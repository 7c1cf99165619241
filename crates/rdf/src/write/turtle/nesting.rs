//! Which blank nodes need no label, and which of them are lists.

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use tacita_logic::{Fact, Term, TermKind};

use crate::Dictionary;
use crate::write::graph::Graph;

/// A node below this depth starts a new statement. That bounds the recursion of this writer and
/// of any reader.
const MAX_DEPTH: usize = 32;

/// How a term is written where it is an object.
pub(super) enum Form<'a> {
    /// By its name, its label or its value.
    Plain,
    /// As `[ … ]`, with these facts.
    Brackets(&'a [Fact]),
    /// As `( … )`, with [`Nesting::members`].
    List,
}

struct Node<'a> {
    graph: Term,
    facts: &'a [Fact],
    /// The subject of the fact that has it as its object.
    parent: Option<Term>,
    needs_label: bool,
    /// It and each node after it have one `rdf:first`, one `rdf:rest` and nothing else.
    is_list: bool,
}

/// The blank nodes that are written without a label.
pub(super) struct Nesting<'a> {
    nodes: HashMap<Term, Node<'a>>,
    nil: Option<Term>,
}

impl<'a> Nesting<'a> {
    pub fn new(graphs: &'a [Graph], dictionary: &Dictionary) -> Self {
        let [first, rest, nil] =
            [rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| dictionary.find_iri(iri.as_str()));
        let mut nesting = Self { nodes: with_one_use(graphs), nil };
        if let (Some(first), Some(rest)) = (first, rest) {
            nesting.find_lists([first, rest]);
        }
        let mut placed = HashSet::default();
        let descriptions = || graphs.iter().flat_map(Graph::descriptions);
        let roots: Vec<_> =
            descriptions().filter(|facts| !nesting.is_nested(facts[0].subject)).collect();
        for facts in roots {
            nesting.place_below(facts, &mut placed);
        }
        // No statement leads to the nodes that are left, so each is on a cycle or below one.
        for facts in descriptions() {
            let node = facts[0].subject;
            if nesting.is_nested(node) && !placed.contains(&node) {
                let root = nesting.on_cycle_above(node);
                let facts = nesting.label(root);
                nesting.place_below(facts, &mut placed);
            }
        }
        nesting
    }

    /// Whether the node is written inside the statement that refers to it.
    pub fn is_nested(&self, term: Term) -> bool {
        self.node(term).is_some_and(|node| node.parent.is_some())
    }

    pub fn is_unlabelled(&self, term: Term) -> bool {
        self.node(term).is_some()
    }

    pub fn form(&self, object: Term) -> Form<'a> {
        match self.node(object) {
            Some(node) if node.is_list => Form::List,
            Some(node) => Form::Brackets(node.facts),
            None if Some(object) == self.nil => Form::List,
            None => Form::Plain,
        }
    }

    /// The members of a [`Form::List`].
    pub fn members(&self, list: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(self.node(list), |cell| self.node(cell.facts[1].object))
            .map(|cell| cell.facts[0].object)
    }

    fn node(&self, term: Term) -> Option<&Node<'a>> {
        if term.kind() == TermKind::Blank { self.nodes.get(&term) } else { None }
    }

    /// Makes a node keep its label, and returns its facts.
    fn label(&mut self, node: Term) -> &'a [Fact] {
        self.nodes.remove(&node).map_or(&[], |node| node.facts)
    }

    /// Walks back from the end of each list, so that a long broken list costs no more than another.
    fn find_lists(&mut self, properties: [Term; 2]) {
        let rest_of = |node: &Node| match node.facts {
            [first, rest] if [first.property, rest.property] == properties => Some(rest.object),
            _ => None,
        };
        let last_cells = self.nodes.iter().filter(|(_, node)| rest_of(node) == self.nil);
        let mut cells: Vec<_> = last_cells.map(|(cell, _)| (*cell, self.nil)).collect();
        while let Some((cell, rest)) = cells.pop() {
            if let Some(node) = self.nodes.get_mut(&cell)
                && rest.is_some()
                && rest_of(node) == rest
                && let Some(parent) = node.parent
            {
                node.is_list = true;
                cells.push((parent, Some(cell)));
            }
        }
    }

    /// Whether the node is written as the rest of a list that starts before it.
    fn continues_list(&self, term: Term) -> bool {
        let parent = self.node(term).and_then(|node| self.node(node.parent?));
        parent.is_some_and(|parent| parent.is_list && parent.facts[1].object == term)
    }

    /// Notes the nodes that are nested in a statement, and labels those that would lie too deep.
    fn place_below(&mut self, statement: &'a [Fact], placed: &mut HashSet<Term>) {
        let mut pending = vec![(statement, 0)];
        while let Some((facts, depth)) = pending.pop() {
            for fact in facts {
                let Some(node) = self.node(fact.object) else { continue };
                let depth = depth + usize::from(!self.continues_list(fact.object));
                placed.insert(fact.object);
                if depth > MAX_DEPTH && !node.facts.is_empty() {
                    pending.push((self.label(fact.object), 0));
                } else {
                    pending.push((node.facts, depth));
                }
            }
        }
    }

    /// A node of the cycle that leads to this one. It is not in the middle of a list.
    fn on_cycle_above(&self, mut term: Term) -> Term {
        let mut seen = HashSet::default();
        while (seen.insert(term) || self.continues_list(term))
            && let Some(parent) = self.node(term).and_then(|node| node.parent)
        {
            term = parent;
        }
        term
    }
}

/// The blank nodes that are in one graph, name none, and are the object of one fact at most.
fn with_one_use(graphs: &[Graph]) -> HashMap<Term, Node<'_>> {
    let mut nodes = HashMap::default();
    for graph in graphs {
        if let Some(node) = used_in(&mut nodes, graph.name, graph.name) {
            node.needs_label = true;
        }
        for facts in graph.descriptions() {
            if let Some(node) = used_in(&mut nodes, facts[0].subject, graph.name) {
                node.facts = facts;
            }
            for fact in facts {
                if let Some(node) = used_in(&mut nodes, fact.object, graph.name) {
                    node.needs_label |= node.parent.replace(fact.subject).is_some();
                }
            }
        }
    }
    nodes.retain(|_, node| !node.needs_label);
    nodes
}

/// Notes that a graph uses a term, if that is a blank node.
fn used_in<'n, 'a>(
    nodes: &'n mut HashMap<Term, Node<'a>>,
    term: Term,
    graph: Term,
) -> Option<&'n mut Node<'a>> {
    if term.kind() != TermKind::Blank {
        return None;
    }
    let new = Node { graph, facts: &[], parent: None, needs_label: false, is_list: false };
    let node = nodes.entry(term).or_insert(new);
    node.needs_label |= node.graph != graph;
    Some(node)
}
