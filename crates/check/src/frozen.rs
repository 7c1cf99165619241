//! A pattern read as facts, with a made-up term for each variable. Whatever matches those facts
//! follows from the pattern.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{
    Arg, Atom, Concept, Conjunction, Goal, Hierarchy, Pattern, Role, Term, Test, Variable,
};

/// Containment is NP-hard. A search that takes more steps finds nothing, and raises no warning.
const MOST_STEPS: usize = 20_000;

/// A pattern, closed under the OWL 2 QL axioms.
pub struct Frozen<'a> {
    hierarchy: &'a Hierarchy,
    members: HashMap<Concept, Vec<[Term; 2]>>,
    edges: HashMap<Term, Vec<[Term; 2]>>,
    tests: HashSet<Test>,
}

type Binding = HashMap<Variable, Term>;

/// The term that stands for an argument.
pub fn freeze(arg: Arg) -> Term {
    match arg {
        Arg::Variable(variable) => Term::fresh_constant(variable.0),
        Arg::Constant(term) => term,
    }
}

impl<'a> Frozen<'a> {
    pub fn new(pattern: &Pattern, hierarchy: &'a Hierarchy) -> Self {
        let tests = pattern.tests.iter().map(|c| c.map(|a| Arg::Constant(freeze(a))));
        let (members, edges) = Default::default();
        let mut this = Self { hierarchy, members, edges, tests: tests.collect() };
        for atom in &pattern.atoms {
            for (concept, member) in Concept::of(atom.predicate()).zip(atom.args()) {
                for broad in hierarchy.concepts_above(concept) {
                    this.members.entry(broad).or_default().push([freeze(member); 2]);
                }
            }
            if let Atom::Property(property, from, to) = *atom {
                for role in hierarchy.roles_above(Role::forward(property)) {
                    let ends = if role.is_inverse { [to, from] } else { [from, to] };
                    this.edges.entry(role.property).or_default().push(ends.map(freeze));
                }
            }
        }
        this
    }

    /// The concepts that hold of any of its terms, in order.
    pub fn concepts(&self) -> Vec<Concept> {
        self.members.keys().copied().filter(|c| !self.hierarchy.is_universal(*c)).sorted().collect()
    }

    /// Whether a rewriting has a match whose answer is accepted. A free variable is `None` there.
    pub fn matches(
        &self,
        rewritings: &[Conjunction],
        accepts: &dyn Fn(&[Option<Term>]) -> bool,
    ) -> bool {
        let steps = Cell::new(0);
        rewritings.iter().any(|rewriting| {
            let is_done = |binding: &Binding| {
                let answer = rewriting.answer.iter().map(|arg| bound(binding, *arg)).collect_vec();
                rewriting.tests.iter().all(|c| self.implies(c, binding)) && accepts(&answer)
            };
            let goals = rewriting.goals.iter().map(|goal| (goal, self.candidates(goal)));
            let goals = goals.sorted_by_key(|(_, candidates)| candidates.len()).collect_vec();
            search(&goals, &Binding::default(), &steps, &is_done)
        })
    }

    /// Whether a rewriting has a match with exactly this answer.
    pub fn entails(&self, rewritings: &[Conjunction], answer: &[Term]) -> bool {
        let ground = |rewriting: &Conjunction| {
            let pairs = || rewriting.answer.iter().zip(answer);
            let given = |arg: Arg| match pairs().find(|(other, _)| **other == arg) {
                Some((Arg::Variable(_), term)) => Arg::Constant(*term),
                _ => arg,
            };
            let fits = pairs().all(|(arg, term)| given(*arg) == Arg::Constant(*term));
            fits.then(|| rewriting.map(given))
        };
        self.matches(&rewritings.iter().filter_map(ground).collect_vec(), &|_| true)
    }

    fn candidates(&self, goal: &Goal) -> Vec<[Term; 2]> {
        let lists = match goal {
            Goal::Member(concepts, _) => concepts.iter().map(|c| self.members.get(c)).collect(),
            Goal::Edge(property, ..) => vec![self.edges.get(property)],
            Goal::Wildcard(_) => Vec::new(),
        };
        lists.into_iter().flatten().flatten().copied().unique().collect()
    }

    fn implies(&self, test: &Test, binding: &Binding) -> bool {
        match test.map(|arg| bound(binding, arg).map_or(arg, Arg::Constant)) {
            // Two variables of the pattern may well be one term.
            Test::Distinct(Arg::Constant(a), Arg::Constant(b))
                if !a.is_helper() && !b.is_helper() =>
            {
                a != b
            }
            other => self.tests.contains(&other),
        }
    }
}

fn bound(binding: &Binding, arg: Arg) -> Option<Term> {
    match arg {
        Arg::Variable(variable) => binding.get(&variable).copied(),
        Arg::Constant(term) => Some(term),
    }
}

fn search(
    goals: &[(&Goal, Vec<[Term; 2]>)],
    binding: &Binding,
    steps: &Cell<usize>,
    is_done: &dyn Fn(&Binding) -> bool,
) -> bool {
    let Some(((goal, candidates), rest)) = goals.split_first() else { return is_done(binding) };
    candidates.iter().any(|terms| {
        let mut binding = binding.clone();
        let fits = |(arg, &term): (Arg, &Term)| match arg {
            Arg::Variable(variable) => *binding.entry(variable).or_insert(term) == term,
            Arg::Constant(constant) => constant == term,
        };
        steps.replace(steps.get() + 1) < MOST_STEPS
            && goal.args().zip(terms).all(fits)
            && search(rest, &binding, steps, is_done)
    })
}
