//! A random walk through the chase, written down as a pattern that matches along it.

use itertools::Itertools;

use super::vocabulary::Draw;
use crate::reasoner::chase::{Chase, NodeId};
use crate::{Argument, Atom, Fact, Pattern, Term, Variable};

/// More variables than this in one pattern would make its images too many to list.
const MOST_VARIABLES: usize = 5;

/// An argument of the pattern, and the node that it matches.
pub(super) type Stop = (Argument, NodeId);

pub(super) struct Walk<'a, 'b, 'c> {
    draw: &'a mut Draw<'b>,
    chase: &'a mut Chase<'c>,
    pub(super) stops: Vec<Stop>,
    pub(super) atoms: Vec<Atom<Argument>>,
    first_variable: Variable,
    pub(super) next_variable: Variable,
}

impl<'a, 'b, 'c> Walk<'a, 'b, 'c> {
    /// A walk that goes on from `stops`, and numbers its own variables from `first_variable`.
    pub(super) fn new(
        draw: &'a mut Draw<'b>,
        chase: &'a mut Chase<'c>,
        stops: Vec<Stop>,
        first_variable: Variable,
    ) -> Self {
        Self {
            draw,
            chase,
            stops,
            atoms: Vec::new(),
            first_variable,
            next_variable: first_variable,
        }
    }

    /// Adds an atom that matches the fact.
    pub(super) fn cover(&mut self, fact: Fact) {
        let atom = fact.map(|term| {
            let node = self.chase.node(term);
            self.argument(node)
        });
        self.push(atom);
    }

    /// Adds atoms until there are `length`, or there seem to be no more. There is at least one.
    pub(super) fn continue_to(&mut self, length: usize) {
        for _ in 0..4 * length {
            if self.atoms.len() >= length {
                break;
            }
            if !self.stops.is_empty() && !self.draw.chance(6) {
                self.step();
            } else if let Some(&fact) = self.draw.rng.choice(&self.chase.facts)
                && self.has_room()
            {
                self.cover(fact);
            }
        }
        if self.atoms.is_empty() {
            let subject = self.stops.first().map(|&(argument, _)| argument);
            let subject = subject.unwrap_or_else(|| Argument::Named(self.variable()));
            self.atoms.push(Atom::class(self.draw.class(), subject));
        }
    }

    /// Changes one predicate, so that the pattern may no longer match where it was drawn.
    pub(super) fn mutate(&mut self) {
        let position = self.draw.rng.usize(..self.atoms.len());
        let atom = &mut self.atoms[position];
        atom.predicate =
            if atom.object.is_some() { self.draw.property() } else { self.draw.class() };
    }

    fn step(&mut self) {
        let latest = self.stops[self.stops.len() - 1];
        let (from, id) = if self.draw.chance(50) { latest } else { self.draw.pick(&self.stops) };
        self.chase.visit(id);
        let nodes = &self.chase.nodes;
        let node = &nodes[usize::from(id)];
        let mut edges: Vec<_> = node.edges.iter().map(|&(edge, _)| edge).collect();
        let is_unnamed = |&(target, _): &(NodeId, _)| nodes[usize::from(target)].term.is_none();
        if edges.iter().any(is_unnamed) && self.draw.chance(50) {
            edges.retain(is_unnamed);
        } else if self.draw.chance(45) {
            edges.clear();
        }
        if let Some((target, role)) = self.draw.rng.choice(edges) {
            if self.has_room() || self.stops.iter().any(|&(_, id)| id == target) {
                let to = self.argument(target);
                self.push(role.atom(from, to));
            }
        } else if let Some(&(class, _)) = self.draw.rng.choice(&node.classes) {
            self.push(Atom::class(class, from));
        }
    }

    /// What stands for a node: mostly what stood for it before, or else something new.
    fn argument(&mut self, id: NodeId) -> Argument {
        let known =
            self.stops.iter().find(|&&(_, other)| other == id).map(|&(argument, _)| argument);
        if let Some(argument) = known
            && (!self.has_room() || self.draw.chance(60))
        {
            return argument;
        }
        let argument = match self.chase.nodes[usize::from(id)].term {
            Some(term @ Term::Iri(_)) if self.draw.chance(8) => Argument::Constant(term),
            Some(term) if term.is_literal() && self.draw.chance(25) => {
                Argument::Constant(self.draw.respelt(term))
            }
            Some(_) if self.draw.chance(75) => Argument::Named(self.variable()),
            None if self.draw.chance(5) => Argument::Named(self.variable()),
            _ => Argument::Existential(self.variable()),
        };
        self.stops.push((argument, id));
        argument
    }

    fn push(&mut self, atom: Atom<Argument>) {
        if !self.atoms.contains(&atom) {
            self.atoms.push(atom);
        }
    }

    fn has_room(&self) -> bool {
        self.next_variable - self.first_variable < MOST_VARIABLES
    }

    fn variable(&mut self) -> Variable {
        self.next_variable += 1;
        self.next_variable - 1
    }
}

/// The facts that the atoms of a head were drawn from.
pub(super) fn supports(head: &Pattern, stops: &[Stop], chase: &Chase) -> Vec<Fact> {
    let term = |argument| {
        let &(_, id) = stops.iter().find(|&&(other, _)| other == argument)?;
        chase.nodes[usize::from(id)].term
    };
    let drawn = head.atoms.iter().map(|atom| atom.map(term)).collect_vec();
    let was_drawn = |fact: &Fact| drawn.contains(&fact.map(|term| Some(term.canonical())));
    chase.facts.iter().copied().filter(was_drawn).collect()
}
