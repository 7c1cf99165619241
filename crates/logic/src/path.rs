//! Property paths that repeat or skip a step, as finite automata.

use std::sync::Arc;

use crate::{Arg, Goal, Term, Variable, Wildcard};

/// Some walk over named terms that the automaton accepts leads from one term to the other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    /// The term at [`Self::START`].
    pub from: Arg,
    /// The term at [`Self::END`].
    pub to: Arg,
    /// The automaton. No transition leads to its start, and none from its end.
    pub transitions: Arc<[Transition]>,
    /// The path as it is written.
    pub text: Arc<str>,
}

/// A move from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    /// The state before.
    pub from: usize,
    /// With none, the walk stays at its term.
    pub step: Option<Step>,
    /// The state after.
    pub to: usize,
}

/// A move from one term to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    /// What connects them.
    pub link: Link,
    /// Whether it is followed from object to subject.
    pub is_inverse: bool,
}

/// What a step follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Link {
    /// A fact of this property.
    Property(Term),
    /// A class fact.
    Type,
    /// A pair of [`crate::Hierarchy::subclass_links`].
    Subclass,
}

impl Path {
    /// The first state.
    pub const START: usize = 0;
    /// The accepting state.
    pub const END: usize = 1;

    /// The variables among its ends.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        [self.from, self.to].into_iter().filter_map(Arg::variable)
    }

    /// The steps of all transitions.
    pub fn steps(&self) -> impl Iterator<Item = Step> + '_ {
        self.transitions.iter().filter_map(|transition| transition.step)
    }

    /// The same path between other terms.
    pub fn map(&self, replace: impl Fn(Arg) -> Arg) -> Self {
        Self { from: replace(self.from), to: replace(self.to), ..self.clone() }
    }

    /// The same demand, to be followed from the other end.
    pub fn reversed(&self) -> Self {
        let state = |state| match state {
            Self::START => Self::END,
            Self::END => Self::START,
            inner => inner,
        };
        let transitions = self.transitions.iter().map(|transition| Transition {
            from: state(transition.to),
            step: transition.step.map(|step| Step { is_inverse: !step.is_inverse, ..step }),
            to: state(transition.from),
        });
        Self { from: self.to, to: self.from, transitions: transitions.collect(), ..self.clone() }
    }

    /// Lets a walk stay where it is along a reflexive property, whose loops are no facts.
    pub(crate) fn with_loops(&self, is_reflexive: impl Fn(Term) -> bool) -> Self {
        let can_stay = |step: Step| matches!(step.link, Link::Property(p) if is_reflexive(p));
        let loops = self.transitions.iter().filter(|t| t.step.is_some_and(can_stay));
        let loops = loops.map(|transition| Transition { step: None, ..*transition });
        Self {
            transitions: self.transitions.iter().copied().chain(loops).collect(),
            ..self.clone()
        }
    }

    /// Whether it leads from every term to itself.
    pub(crate) fn can_be_empty(&self) -> bool {
        let mut reached = vec![Self::START];
        let is_new = |t: &&Transition, reached: &[usize]| {
            t.step.is_none() && reached.contains(&t.from) && !reached.contains(&t.to)
        };
        while let Some(next) = self.transitions.iter().find(|t| is_new(t, &reached)) {
            reached.push(next.to);
        }
        reached.contains(&Self::END)
    }
}

impl Step {
    /// The subject and the object of its link, for a move between these terms.
    pub fn oriented<T>(self, from: T, to: T) -> [T; 2] {
        if self.is_inverse { [to, from] } else { [from, to] }
    }

    /// The goal that it leads from one term to another, unless only the ontology can say so.
    pub fn goal(self, from: Arg, to: Arg) -> Option<Goal> {
        let [subject, object] = self.oriented(from, to);
        match self.link {
            Link::Property(property) => Some(Goal::edge(property, subject, object)),
            Link::Type => {
                Some(Goal::Wildcard(Wildcard { subject, property: Term::TYPE.into(), object }))
            }
            Link::Subclass => None,
        }
    }
}
