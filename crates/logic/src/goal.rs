//! The atoms of a rewriting.

use std::sync::Arc;

use crate::{Arg, Atom, Concept, Role, Term, Variable, Wildcard};

/// A demand that one fact meets on its own. Such a fact is a *witness* of the goal.
///
/// A goal stands for the union of all that implies it, so a deep hierarchy makes a goal's list of
/// witnesses longer, and does not multiply the rewritings.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Goal {
    /// The term is in one of these concepts, which are sorted.
    Member(Arc<[Concept]>, Arg),
    /// The property leads from the first term to the second.
    Edge(Term, Arg, Arg),
    /// The triple follows, and not from the ontology alone. An end can be [`Term::SOMETHING`].
    Wildcard(Wildcard),
}

impl Goal {
    /// The goal that a property leads from one term to another. One of them, not both, can be
    /// [`Term::SOMETHING`].
    pub(crate) fn edge(property: Term, from: Arg, to: Arg) -> Self {
        let is_inverse = from == Term::SOMETHING.into();
        if !is_inverse && to != Term::SOMETHING.into() {
            return Self::Edge(property, from, to);
        }
        let concept = Concept::Some(Role { property, is_inverse });
        Self::Member(Arc::new([concept]), if is_inverse { to } else { from })
    }

    /// The member, or the two ends, and then the property of a wildcard.
    pub fn args(&self) -> impl Iterator<Item = Arg> + Clone + use<> {
        let args = match *self {
            Self::Member(_, member) => [Some(member), None, None],
            Self::Edge(_, from, to) => [Some(from), Some(to), None],
            Self::Wildcard(wildcard) => wildcard.args().map(Some),
        };
        args.into_iter().flatten()
    }

    /// The variables among the arguments, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        self.args().filter_map(Arg::variable)
    }

    /// The same goal with other arguments.
    pub fn map(&self, mut replace: impl FnMut(Arg) -> Arg) -> Self {
        match self {
            Self::Member(concepts, member) => Self::Member(Arc::clone(concepts), replace(*member)),
            Self::Edge(property, from, to) => Self::edge(*property, replace(*from), replace(*to)),
            Self::Wildcard(wildcard) => Self::Wildcard(wildcard.map(replace)),
        }
    }

    /// The same goal with "something" at each end whose variable is to be forgotten. An edge must
    /// keep one end.
    pub(crate) fn forgetting(&self, is_forgotten: impl Fn(Variable) -> bool) -> Self {
        let end = |arg: Arg| match arg {
            Arg::Variable(variable) if is_forgotten(variable) => Term::SOMETHING.into(),
            _ => arg,
        };
        match self {
            Self::Wildcard(Wildcard { subject, property, object }) => Self::Wildcard(Wildcard {
                subject: end(*subject),
                property: *property,
                object: end(*object),
            }),
            _ => self.map(end),
        }
    }
}

impl From<Atom> for Goal {
    fn from(atom: Atom) -> Self {
        match atom {
            Atom::Class(class, member) => Self::Member(Arc::new([Concept::Class(class)]), member),
            Atom::Property(property, from, to) => Self::Edge(property, from, to),
        }
    }
}
