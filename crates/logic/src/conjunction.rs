//! One rewriting of a pattern.

use std::sync::Arc;

use crate::{Arg, Atom, Concept, Condition, Term, Variable};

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
}

impl Goal {
    /// The member, or the two ends.
    pub fn args(&self) -> impl Iterator<Item = Arg> + Clone + use<> {
        let (first, second) = match *self {
            Self::Member(_, member) => (member, None),
            Self::Edge(_, from, to) => (from, Some(to)),
        };
        std::iter::once(first).chain(second)
    }

    /// The variables among the arguments, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        self.args().filter_map(Arg::variable)
    }

    /// The same goal with other arguments.
    pub fn map(&self, mut replace: impl FnMut(Arg) -> Arg) -> Self {
        match self {
            Self::Member(concepts, member) => Self::Member(Arc::clone(concepts), replace(*member)),
            Self::Edge(property, from, to) => Self::Edge(*property, replace(*from), replace(*to)),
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

/// Goals and conditions over named terms. One witness for each goal makes an image.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conjunction {
    /// What each answer variable of the pattern has become. One that is in no goal is *free*: the
    /// ontology alone says all that is asked of it, so it can be any term.
    pub answer: Vec<Arg>,
    /// The goals. With none, the ontology alone entails the pattern.
    pub goals: Vec<Goal>,
    /// The conditions of the pattern.
    pub conditions: Vec<Condition>,
}

impl Conjunction {
    /// Whether a variable occurs in a goal.
    pub fn binds(&self, variable: Variable) -> bool {
        self.goals.iter().any(|goal| goal.variables().any(|other| other == variable))
    }

    /// The variables of the answer and the conditions that occur in no goal, with repeats.
    pub fn free_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.named_variables().filter(|variable| !self.binds(*variable))
    }

    /// The same conjunction with other arguments.
    pub fn map(&self, replace: impl Fn(Arg) -> Arg + Copy) -> Self {
        Self {
            answer: self.answer.iter().copied().map(replace).collect(),
            goals: self.goals.iter().map(|goal| goal.map(replace)).collect(),
            conditions: self.conditions.iter().map(|condition| condition.map(replace)).collect(),
        }
    }

    /// Puts a term that no fact mentions for each free variable, and drops the filters on those.
    ///
    /// What follows of such a term follows of every term, so a head fails for it if for any.
    pub fn with_fresh_constants(&self) -> Self {
        let is_free = |arg: Arg| arg.variable().filter(|variable| !self.binds(*variable));
        let mut grounded = self.clone();
        grounded.conditions.retain(|c| c.args().into_iter().all(|arg| is_free(arg).is_none()));
        grounded
            .map(|arg| is_free(arg).map_or(arg, |free| Arg::Constant(Term::fresh_constant(free.0))))
    }

    pub(crate) fn named_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        let tested = self.conditions.iter().flat_map(|condition| condition.variables());
        self.answer.iter().filter_map(|arg| arg.variable()).chain(tested)
    }

    pub(crate) fn is_named(&self, variable: Variable) -> bool {
        self.named_variables().any(|named| named == variable)
    }

    /// Makes all of `args` one term, unless two are different constants.
    pub(crate) fn unify(&self, args: &[Arg]) -> Option<(Self, Arg)> {
        let rank = |arg: &Arg| (arg.variable().map(|variable| !self.is_named(variable)), *arg);
        let kept = args.iter().copied().min_by_key(rank)?;
        let can_be_kept = |arg: &Arg| *arg == kept || arg.variable().is_some();
        let unified = self.map(|arg| if args.contains(&arg) { kept } else { arg });
        args.iter().all(can_be_kept).then_some((unified, kept))
    }
}
