//! The canonical model of some facts under the QL axioms, with the origin of every atom.
//!
//! In QL an atom follows from one fact or from none, so the chase of a subset of the facts is the
//! part of this one that the subset is a source of. Unnamed individuals form trees that may be
//! endless, so a node gets its children only when a search visits it.

use std::mem;

use super::hierarchy::{Concept, Hierarchy};
use super::set::Set;
use crate::{Fact, Facts, Name, Role, Term};

pub(crate) type NodeId = u16;

/// Why an atom holds.
#[derive(Clone)]
pub(crate) enum Source {
    /// The ontology says it of everything.
    Ontology,
    /// Any one of these facts implies it.
    AnyOf(Set),
}

impl Source {
    fn merge(&mut self, other: &Self) {
        match (&mut *self, other) {
            (Self::AnyOf(facts), Self::AnyOf(more)) => facts.add_all(more),
            _ => *self = Self::Ontology,
        }
    }
}

fn record<K: PartialEq>(atoms: &mut Vec<(K, Source)>, key: K, source: &Source) {
    match atoms.iter_mut().find(|(other, _)| *other == key) {
        Some((_, known)) => known.merge(source),
        None => atoms.push((key, source.clone())),
    }
}

#[derive(Default)]
pub(crate) struct Node {
    /// Its canonical term, unless it is unnamed.
    pub(crate) term: Option<Term>,
    pub(crate) classes: Vec<(Name, Source)>,
    pub(crate) edges: Vec<((NodeId, Role), Source)>,
    /// The existential restrictions whose witnesses are yet to be made.
    pending: Vec<(usize, Source)>,
}

pub(crate) struct Chase<'a> {
    hierarchy: &'a Hierarchy,
    /// The facts that a [`Set`] numbers.
    pub(crate) facts: Vec<Fact>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) named: Vec<NodeId>,
    /// One parentless copy of each kind of unnamed individual, however deep it lies. A match that
    /// touches no named term fits below one of these.
    pub(crate) detached: Vec<NodeId>,
}

impl<'a> Chase<'a> {
    pub(crate) fn new(hierarchy: &'a Hierarchy, facts: &Facts) -> Self {
        let mut chase = Self {
            hierarchy,
            facts: facts.iter().copied().collect(),
            nodes: Vec::new(),
            named: Vec::new(),
            detached: Vec::new(),
        };
        for (position, fact) in facts.iter().enumerate() {
            let source = Source::AnyOf(Set::from_iter([position]));
            let subject = chase.node(fact.subject);
            if let Some(object) = fact.object {
                let (object, role) = (chase.node(object), Role::new(fact.predicate));
                chase.link(subject, role, object, &source);
                chase.label(subject, Concept::Subject(role), &source);
                chase.label(object, Concept::Subject(role.inverted()), &source);
            } else {
                chase.label(subject, Concept::Class(fact.predicate), &source);
            }
        }
        chase.detach_witnesses();
        chase
    }

    fn detach_witnesses(&mut self) {
        let (mut tops, mut kinds) = (Vec::new(), Vec::new());
        for (number, source) in self.nodes.iter().flat_map(|node| &node.pending) {
            record(&mut tops, *number, source);
        }
        tops.extend(
            self.hierarchy
                .witnesses_below(Concept::Thing)
                .into_iter()
                .map(|n| (n, Source::Ontology)),
        );
        for (top, source) in tops {
            for number in self.hierarchy.witnesses_below(Concept::Demands(top)) {
                record(&mut kinds, number, &source);
            }
        }
        for (number, source) in kinds {
            let witness = self.witness(number, &source);
            self.detached.push(witness);
        }
    }

    /// The node of a term, which is made if the term is new.
    pub(crate) fn node(&mut self, term: Term) -> NodeId {
        let term = Some(term.canonical());
        let known = self.named.iter().copied().find(|&id| self.nodes[usize::from(id)].term == term);
        known.unwrap_or_else(|| {
            let id = self.make(term);
            self.named.push(id);
            id
        })
    }

    /// A node with all of its edges.
    pub(crate) fn visit(&mut self, id: NodeId) -> &Node {
        for (number, source) in mem::take(&mut self.nodes[usize::from(id)].pending) {
            let child = self.witness(number, &source);
            self.link(id, self.hierarchy.existentials[number], child, &source);
        }
        &self.nodes[usize::from(id)]
    }

    pub(crate) fn everything(&self) -> Set {
        (0..self.facts.len()).collect()
    }

    pub(crate) fn facts_in(&self, set: &Set) -> Facts {
        set.members().map(|position| self.facts[position]).collect()
    }

    /// The positions of those of `facts` that the chase was built from.
    pub(crate) fn set_of(&self, facts: &Facts) -> Set {
        facts.iter().filter_map(|fact| self.facts.binary_search(fact).ok()).collect()
    }

    fn witness(&mut self, number: usize, source: &Source) -> NodeId {
        let id = self.make(None);
        self.label(id, Concept::Witness(number), source);
        id
    }

    fn make(&mut self, term: Option<Term>) -> NodeId {
        assert!(
            self.nodes.len() < usize::from(NodeId::MAX),
            "the chase is too large for the model"
        );
        let id = self.nodes.len() as NodeId;
        let loops = self.hierarchy.reflexive.iter().map(|&role| ((id, role), Source::Ontology));
        self.nodes.push(Node { term, edges: loops.collect(), ..Node::default() });
        self.label(id, Concept::Thing, &Source::Ontology);
        id
    }

    fn label(&mut self, id: NodeId, concept: Concept, source: &Source) {
        let node = &mut self.nodes[usize::from(id)];
        for &implied in self.hierarchy.above(concept).iter() {
            match implied {
                Concept::Class(name) => record(&mut node.classes, name, source),
                Concept::Demands(number) => record(&mut node.pending, number, source),
                _ => {}
            }
        }
    }

    fn link(&mut self, from: NodeId, role: Role, to: NodeId, source: &Source) {
        for &role in self.hierarchy.roles_above(role).iter() {
            record(&mut self.nodes[usize::from(from)].edges, (to, role), source);
            record(&mut self.nodes[usize::from(to)].edges, (from, role.inverted()), source);
        }
    }
}
