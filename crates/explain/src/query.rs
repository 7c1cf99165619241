//! A rewriting that is ready to be matched, and a match in the making.

use itertools::Itertools;
use tacita_logic::{Arg, Conjunction, Fact, Goal, List, Rewriter, Term, Variable, Witness};

use crate::index::{Ends, Entry, Index};

/// A rewriting, with the kinds of fact that meet each of its goals.
pub struct Query {
    pub conjunction: Conjunction,
    /// For each goal of the body and then of the condition, nearest first.
    pub witnesses: Vec<Vec<Witness>>,
    /// The arguments that must not be literals.
    pub individuals: Vec<Arg>,
    width: usize,
}

impl Query {
    /// Nothing, if `facts` have no witness for some goal.
    pub fn new(conjunction: Conjunction, rewriter: &Rewriter<'_>, facts: &Index) -> Option<Self> {
        let present = |goal| {
            let witnesses = rewriter.witnesses_among(goal, |name| facts.has(name));
            (!witnesses.is_empty()).then_some(witnesses)
        };
        let goals = conjunction.goals.iter().chain(&conjunction.condition);
        let witnesses = goals.clone().map(present).collect::<Option<_>>()?;
        let variables = (goals.flat_map(Goal::variables))
            .chain(conjunction.paths.iter().flat_map(|path| path.variables()))
            .chain(conjunction.tests.iter().flat_map(|test| test.variables()));
        let width = variables.chain(conjunction.free_variables()).map(|v| v.0 as usize + 1).max();
        Some(Self { conjunction, witnesses, individuals: Vec::new(), width: width.unwrap_or(0) })
    }

    /// The goal at a position of [`Self::witnesses`].
    pub fn goal(&self, at: usize) -> &Goal {
        let Conjunction { goals, condition, .. } = &self.conjunction;
        goals.get(at).unwrap_or_else(|| &condition[at - goals.len()])
    }

    /// The witnesses of the goals that make an image.
    pub fn image_witnesses(&self) -> &[Vec<Witness>] {
        &self.witnesses[..self.conjunction.goals.len()]
    }

    /// The match that has met no goal yet, and whose answer starts with these terms. A free
    /// variable that gets none stands for any term.
    pub fn start(&self, answer: &[Term]) -> Option<Match<'_>> {
        let chosen = vec![None; self.witnesses.len()];
        let mut start = Match {
            query: self,
            terms: vec![None; self.width],
            chosen,
            walked: vec![false; self.conjunction.paths.len()],
        };
        let mut pairs = self.conjunction.answer.iter().zip(answer);
        pairs.all(|(arg, term)| start.bind(*arg, *term)).then_some(())?;
        for Variable(free) in self.conjunction.free_variables() {
            start.terms[free as usize].get_or_insert(Term::fresh_constant(free));
        }
        Some(start)
    }
}

/// Terms for some variables of a query, and facts for some of its goals.
#[derive(Clone)]
pub struct Match<'q> {
    pub query: &'q Query,
    terms: Vec<Option<Term>>,
    pub chosen: Vec<Option<Entry>>,
    /// Whether each path has been followed.
    pub walked: Vec<bool>,
}

impl<'q> Match<'q> {
    pub fn term(&self, arg: Arg) -> Option<Term> {
        match arg {
            Arg::Constant(term) => Some(term),
            Arg::Variable(variable) => *self.terms.get(variable.0 as usize)?,
        }
    }

    /// Gives an argument a term, unless it has another.
    pub fn bind(&mut self, arg: Arg, term: Term) -> bool {
        match arg {
            Arg::Constant(constant) => constant == term,
            Arg::Variable(variable) => *self.terms[variable.0 as usize].get_or_insert(term) == term,
        }
    }

    /// This match with a fact for one more goal, if they agree.
    pub fn with(&self, goal: usize, entry: Entry, witness: Witness) -> Option<Self> {
        let mut next = self.clone();
        let mut pairs = self.query.goal(goal).args().zip(entry.ends(witness)?);
        next.chosen[goal] = Some(entry);
        pairs.all(|(arg, term)| next.bind(arg, term)).then_some(next)
    }

    /// This match with terms for some arguments, if they agree.
    pub fn with_terms(&self, args: &[Arg], terms: &[Term]) -> Option<Self> {
        let mut next = self.clone();
        args.iter().zip(terms).all(|(arg, term)| next.bind(*arg, *term)).then_some(next)
    }

    /// What is known of the arguments of a goal.
    pub fn ends(&self, goal: usize) -> Ends {
        let mut known = self.query.goal(goal).args().map(|arg| self.term(arg));
        std::array::from_fn(|_| known.next().flatten())
    }

    /// A list that has a variable with no term yet.
    pub fn open_list(&self) -> Option<&'q List> {
        let mut lists = self.query.conjunction.tests.iter().filter_map(|test| test.list());
        lists.find(|list| list.args.iter().any(|arg| self.term(*arg).is_none()))
    }

    pub fn is_complete(&self) -> bool {
        self.chosen.iter().all(Option::is_some)
            && !self.walked.contains(&false)
            && self.open_list().is_none()
    }

    /// The terms of the answer, once all are known.
    pub fn answer(&self) -> Option<Vec<Term>> {
        self.query.conjunction.answer.iter().map(|arg| self.term(*arg)).collect()
    }

    /// The distinct facts that have been chosen for the image.
    pub fn entries(&self) -> Vec<Entry> {
        self.chosen[..self.query.conjunction.goals.len()]
            .iter()
            .flatten()
            .copied()
            .unique_by(|e| e.fact)
            .collect()
    }

    pub fn facts(&self) -> Vec<Fact> {
        self.entries().iter().map(|entry| entry.fact).collect()
    }
}
