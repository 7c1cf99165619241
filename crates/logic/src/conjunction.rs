//! One rewriting of a pattern, or of a body together with its condition.

use itertools::Itertools;

use crate::{Arg, Goal, Path, Term, Test, Variable};

/// Goals and tests over named terms. One witness for each of [`Self::goals`] makes an image.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conjunction {
    /// What each answer variable of the pattern has become. One that nothing binds is *free*: the
    /// ontology alone says all that is asked of it, so it can be any term.
    pub answer: Vec<Arg>,
    /// The goals. With none, the ontology alone entails the pattern.
    pub goals: Vec<Goal>,
    /// The goals of the rule's condition. They must be met too, and are in no image.
    pub condition: Vec<Goal>,
    /// The paths of the condition.
    pub paths: Vec<Path>,
    /// The tests of the pattern and of the condition.
    pub tests: Vec<Test>,
}

impl Conjunction {
    /// Whether a variable occurs in a goal, a path or a list.
    pub fn binds(&self, variable: Variable) -> bool {
        self.anchored_variables()
            .chain(self.paths.iter().flat_map(Path::variables))
            .contains(&variable)
    }

    /// The variables of the answer and the tests that nothing binds, with repeats.
    pub fn free_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.named_variables().filter(|variable| !self.binds(*variable))
    }

    /// The same conjunction with other arguments.
    pub fn map(&self, replace: impl Fn(Arg) -> Arg + Copy) -> Self {
        let all = |goals: &[Goal]| goals.iter().map(|goal| goal.map(replace)).collect();
        Self {
            answer: self.answer.iter().copied().map(replace).collect(),
            goals: all(&self.goals),
            condition: all(&self.condition),
            paths: self.paths.iter().map(|path| path.map(replace)).collect(),
            tests: self.tests.iter().map(|test| test.map(replace)).collect(),
        }
    }

    /// Puts a term that no fact mentions for each free variable, and drops the filters on those.
    ///
    /// What follows of such a term follows of every term, so a head fails for it if for any.
    pub fn with_fresh_constants(&self) -> Self {
        let is_free = |arg: Arg| arg.variable().filter(|variable| !self.binds(*variable));
        let mut grounded = self.clone();
        grounded.tests.retain(|test| test.args().into_iter().all(|arg| is_free(arg).is_none()));
        grounded
            .map(|arg| is_free(arg).map_or(arg, |free| Arg::Constant(Term::fresh_constant(free.0))))
    }

    /// The same conjunction for any data: with no condition, and with no list to bind a variable.
    pub fn unconditional(&self) -> Self {
        let tests = self.tests.iter().filter(|test| test.list().is_none()).cloned().collect();
        Self { answer: self.answer.clone(), goals: self.goals.clone(), tests, ..Self::default() }
    }

    /// The variables that a goal or a list binds, with repeats.
    pub(crate) fn anchored_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        let listed = self.tests.iter().filter_map(Test::list).flat_map(|list| &list.args);
        let goals = self.goals.iter().chain(&self.condition);
        goals.flat_map(Goal::variables).chain(listed.filter_map(|arg| arg.variable()))
    }

    fn named_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        let args = self.answer.iter().copied().chain(self.tests.iter().flat_map(Test::args));
        args.filter_map(Arg::variable).chain(self.paths.iter().flat_map(Path::variables))
    }

    pub(crate) fn is_named(&self, variable: Variable) -> bool {
        self.named_variables().any(|named| named == variable)
    }

    /// Takes the variables that rewriting has removed out of the keys of its filters.
    pub(crate) fn with_bound_keys(&self) -> Self {
        let mut narrowed = self.clone();
        for operand in narrowed.tests.iter_mut().flat_map(Test::operands_mut) {
            operand.keep_in_key(|v| self.binds(v) || self.answer.contains(&v.into()));
        }
        narrowed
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
