//! Rewrites a pattern so that plain matches on facts give its certain answers.
//!
//! Unnamed individuals hang in trees below named ones. In any match, the deepest unnamed
//! individual has only its parent as a neighbour. So its variable can be *folded*: its neighbours
//! become one term, and its goals become the goal that this term has such a child. Folding again
//! and again yields the tree witnesses of the pattern, in every compatible combination.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use itertools::Itertools;

use crate::hierarchy::Reached;
use crate::{Arg, Concept, Conjunction, Goal, Hierarchy, Pattern, Role, Term};
use crate::{Atom, Predicate, Test, Variable, Wildcard};

/// The most rewritings of one pattern.
pub const MAX_REWRITINGS: usize = 5_000;
/// The most ways to name the variable properties and classes beside one unnamed individual.
const MAX_NAMINGS: usize = 20 * MAX_REWRITINGS;

/// A pattern has more than [`MAX_REWRITINGS`] rewritings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyRewritings;

type Cache<K, V> = RefCell<HashMap<K, Rc<Reached<V>>>>;

/// Rewrites patterns over one hierarchy, and remembers what it has looked up there.
pub struct Rewriter<'a> {
    /// The hierarchy.
    pub hierarchy: &'a Hierarchy,
    /// The classes and properties that a wildcard can meet.
    pub(crate) names: Option<Vec<Predicate>>,
    concepts: Cache<Arc<[Concept]>, Concept>,
    roles: Cache<Role, Role>,
}

impl<'a> Rewriter<'a> {
    /// A rewriter that has looked up nothing yet. The witnesses of a wildcard take that of
    /// [`crate::Theory::rewriter`].
    pub fn new(hierarchy: &'a Hierarchy) -> Self {
        Self { hierarchy, names: None, concepts: Cache::default(), roles: Cache::default() }
    }

    pub(crate) fn knowing(self, names: impl Iterator<Item = Predicate>) -> Self {
        Self { names: Some(names.collect()), ..self }
    }

    /// The conjunctions whose matches are the certain answers of a pattern. Variables outside
    /// `answer` and the tests may match unnamed individuals.
    ///
    /// Every minimal set of facts that entails an answer is an image of one of them.
    pub fn rewrite(
        &self,
        pattern: &Pattern,
        answer: &[Variable],
    ) -> Result<Vec<Conjunction>, TooManyRewritings> {
        Ok(self.unfold(pattern, answer)?.iter().map(Conjunction::with_bound_keys).collect())
    }

    /// The same, with the keys of filters as they are written.
    pub(crate) fn unfold(
        &self,
        pattern: &Pattern,
        answer: &[Variable],
    ) -> Result<Vec<Conjunction>, TooManyRewritings> {
        let is_reflexive = |property| self.hierarchy.is_reflexive(property);
        let start = Conjunction {
            answer: answer.iter().map(|&variable| variable.into()).collect(),
            goals: pattern.goals().collect(),
            condition: Vec::new(),
            paths: pattern.paths.iter().map(|path| path.with_loops(is_reflexive)).collect(),
            tests: pattern.tests.clone(),
        };
        let mut found: Reached<Conjunction> = self.simplify(start).into_iter().collect();
        let mut next = 0;
        while let Some(current) = found.get_index(next).cloned() {
            let mut folded = Vec::new();
            for child in current.goals.iter().flat_map(Goal::variables).unique() {
                let namings = self.namings(&current, child)?;
                folded.extend(namings.iter().filter_map(|named| self.fold(named, child)));
            }
            let looped = current.goals.iter().filter_map(|goal| match *goal {
                Goal::Edge(property, from, to) if self.hierarchy.is_reflexive(property) => {
                    Some(current.unify(&[from, to])?.0)
                }
                _ => None,
            });
            found.extend(folded.into_iter().chain(looped).filter_map(|step| self.simplify(step)));
            if found.len() > MAX_REWRITINGS {
                return Err(TooManyRewritings);
            }
            next += 1;
        }
        Ok(found.into_iter().collect())
    }

    /// The demands whose unnamed individuals would match the answer at this position of a
    /// rewriting, if that answer did not have to be named.
    pub fn demands_for_answer(&self, rewriting: &Conjunction, position: usize) -> Vec<Concept> {
        let mut relaxed = rewriting.clone();
        let child = relaxed.answer.remove(position).variable();
        match child.and_then(|child| self.fold(&relaxed, child)?.goals.pop()) {
            Some(Goal::Member(demands, _)) => demands.to_vec(),
            _ => Vec::new(),
        }
    }

    /// The conjunctions in which no wildcard has `child`. Each gives those wildcards a class or
    /// property that an unnamed individual can have.
    fn namings(
        &self,
        conjunction: &Conjunction,
        child: Variable,
    ) -> Result<Vec<Conjunction>, TooManyRewritings> {
        let me = Arg::Variable(child);
        let has_child =
            |goal: &Goal| matches!(goal, Goal::Wildcard(_)) && goal.args().contains(&me);
        let mut all = Vec::from_iter((!conjunction.is_named(child)).then(|| conjunction.clone()));
        for at in conjunction.goals.iter().positions(has_child) {
            let names = self.hierarchy.names_of_unnamed();
            if all.len() * names.len() > MAX_NAMINGS {
                return Err(TooManyRewritings);
            }
            let pairs = all.iter().cartesian_product(&names);
            all = pairs.filter_map(|(open, name)| with_name(open, at, *name, me)).collect();
        }
        Ok(all)
    }

    /// The conjunction for the matches in which `child` is a deepest unnamed individual.
    fn fold(&self, conjunction: &Conjunction, child: Variable) -> Option<Conjunction> {
        if conjunction.is_named(child) {
            return None;
        }
        let me = Arg::Variable(child);
        let mut rest = conjunction.clone();
        let own = rest.goals.extract_if(.., |goal| goal.args().contains(&me)).collect_vec();
        let (mut types, mut edges, mut parents) = (Vec::new(), Vec::new(), Vec::new());
        for goal in &own {
            match *goal {
                Goal::Member(ref concepts, _) => types.push(self.below(concepts)),
                Goal::Edge(_, from, to) if from == to => return None,
                Goal::Edge(property, from, to) => {
                    edges.push(self.roles_below(Role { property, is_inverse: from == me }));
                    parents.push(if from == me { to } else { from });
                }
                Goal::Wildcard(_) => return None,
            }
        }
        let candidates = match edges.first() {
            Some(roles) => roles.iter().copied().collect_vec(),
            None => self.generators_in(types.iter().min_by_key(|below| below.len())?).collect(),
        };
        let fits = |role: &Role| {
            self.hierarchy.is_generator(*role)
                && edges.iter().all(|roles| roles.contains(role))
                && types.iter().all(|below| below.contains(&Concept::Some(role.inverse())))
        };
        let mut demands = candidates.into_iter().filter(fits).map(Concept::Some).collect_vec();
        if demands.is_empty() {
            return None;
        }
        let (mut folded, parent) = if parents.is_empty() {
            demands = self.with_ancestors(demands);
            (rest, me)
        } else {
            rest.unify(&parents)?
        };
        demands.sort_unstable();
        folded.goals.push(Goal::Member(demands.into(), parent));
        Some(folded)
    }

    /// Adds the demands whose unnamed individuals lead, at any depth, to one of these.
    pub(crate) fn with_ancestors(&self, mut demands: Vec<Concept>) -> Vec<Concept> {
        let mut below = self.hierarchy.concepts_below(demands.iter().copied());
        let mut next = 0;
        while let Some(&concept) = below.get_index(next) {
            if let Some(role) = self.hierarchy.generator_of(concept) {
                demands.push(Concept::Some(role));
                self.hierarchy.extend_below(&mut below, Concept::Some(role));
            }
            next += 1;
        }
        demands.into_iter().unique().collect()
    }

    pub(crate) fn generators_in(&self, below: &Reached<Concept>) -> impl Iterator<Item = Role> {
        below.iter().filter_map(|concept| self.hierarchy.generator_of(*concept))
    }

    /// An equivalent conjunction in normal form, or `None` if it cannot hold.
    fn simplify(&self, mut conjunction: Conjunction) -> Option<Conjunction> {
        if conjunction.tests.iter().any(Test::is_false) {
            return None;
        }
        loop {
            conjunction.goals.retain(|goal| !self.is_trivial(goal));
            conjunction.goals.sort_unstable();
            let goals = &conjunction.goals;
            let implied = (0..goals.len()).find(|&weak| {
                (0..goals.len())
                    .any(|other| other != weak && self.implies(&goals[other], &goals[weak]))
            });
            if let Some(weak) = implied {
                conjunction.goals.remove(weak);
            } else if !absorb_leaf(&mut conjunction) {
                return Some(conjunction);
            }
        }
    }

    fn is_trivial(&self, goal: &Goal) -> bool {
        match goal {
            Goal::Member(concepts, _) => concepts.iter().any(|c| self.hierarchy.is_universal(*c)),
            Goal::Edge(property, from, to) => from == to && self.hierarchy.is_reflexive(*property),
            Goal::Wildcard(_) => false,
        }
    }

    /// Whether every witness of `strong` is one of `weak`, which then adds nothing to an image.
    fn implies(&self, strong: &Goal, weak: &Goal) -> bool {
        let ends = |property: Term, from: Arg, to: Arg| {
            let role = Role::forward(property);
            [(role, from, to), (role.inverse(), to, from)].into_iter()
        };
        match (strong, weak) {
            (Goal::Member(narrow, a), Goal::Member(broad, b)) => {
                a == b && narrow.iter().all(|concept| self.below(broad).contains(concept))
            }
            (&Goal::Edge(property, from, to), Goal::Member(broad, member)) => {
                ends(property, from, to).any(|(role, start, _)| {
                    start == *member && self.below(broad).contains(&Concept::Some(role))
                })
            }
            (&Goal::Edge(property, from, to), &Goal::Edge(broad, a, b)) => ends(property, from, to)
                .any(|(role, start, end)| {
                    (start, end) == (a, b) && self.roles_below(Role::forward(broad)).contains(&role)
                }),
            _ => strong == weak,
        }
    }

    pub(crate) fn below(&self, concepts: &Arc<[Concept]>) -> Rc<Reached<Concept>> {
        let search = || Rc::new(self.hierarchy.concepts_below(concepts.iter().copied()));
        Rc::clone(self.concepts.borrow_mut().entry(Arc::clone(concepts)).or_insert_with(search))
    }

    pub(crate) fn roles_below(&self, role: Role) -> Rc<Reached<Role>> {
        let search = || Rc::new(self.hierarchy.roles_below(role));
        Rc::clone(self.roles.borrow_mut().entry(role).or_insert_with(search))
    }
}

/// Gives the wildcard at a position a class or property, if `child` can be an individual there.
fn with_name(open: &Conjunction, at: usize, name: Predicate, child: Arg) -> Option<Conjunction> {
    let wildcard = |all: &Conjunction| match all.goals[at] {
        Goal::Wildcard(wildcard) => Some(wildcard),
        _ => None,
    };
    let Wildcard { property, object, .. } = wildcard(open)?;
    let mut named = match name {
        Predicate::Property(name) => open.unify(&[property, name.into()])?.0,
        Predicate::Class(_) if object == child => return None,
        Predicate::Class(class) => {
            let typed = open.unify(&[property, Term::TYPE.into()])?.0;
            let object = Some(wildcard(&typed)?.object).filter(|o| *o != Term::SOMETHING.into());
            typed.unify(&[object.unwrap_or(class.into()), class.into()])?.0
        }
    };
    let Wildcard { subject, object, .. } = wildcard(&named)?;
    named.goals[at] = match name {
        Predicate::Property(property) => Goal::edge(property, subject, object),
        Predicate::Class(class) => Atom::Class(class, subject).into(),
    };
    Some(named)
}

/// Turns an edge to a variable that occurs nowhere else into a goal on its other end. That goal
/// covers named and unnamed successors alike, so the commonest existential needs no second rewriting.
fn absorb_leaf(conjunction: &mut Conjunction) -> bool {
    let uses = conjunction.goals.iter().flat_map(Goal::variables).counts();
    let leaf = conjunction.goals.iter().enumerate().find_map(|(index, goal)| {
        let ends = match *goal {
            Goal::Member(..) => return None,
            Goal::Edge(_, from, to) => [to, from],
            Goal::Wildcard(wildcard) => [wildcard.object, wildcard.subject],
        };
        let mut variables = ends.into_iter().filter_map(Arg::variable);
        let leaf = variables.find(|v| uses[v] == 1 && !conjunction.is_named(*v))?;
        Some((index, goal.forgetting(|variable| variable == leaf)))
    });
    leaf.map(|(index, goal)| conjunction.goals[index] = goal).is_some()
}
