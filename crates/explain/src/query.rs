//! A rewriting that is ready to be matched, and a match in the making.

use itertools::Itertools;
use tacita_logic::{Arg, Condition, Conjunction, Fact, Goal, Rewriter, Term, Variable, Witness};

use crate::index::{Entry, Index};
use crate::values::Values;

/// A rewriting, with the kinds of fact that meet each of its goals.
pub struct Query {
    pub conjunction: Conjunction,
    /// For each goal, nearest first.
    pub witnesses: Vec<Vec<Witness>>,
    /// The arguments that must not be literals.
    pub individuals: Vec<Arg>,
    width: usize,
}

impl Query {
    /// Nothing, if `facts` have no witness for some goal.
    pub fn new(conjunction: Conjunction, rewriter: &Rewriter<'_>, facts: &Index) -> Option<Self> {
        let present = |goal| {
            let mut witnesses = rewriter.witnesses(goal);
            witnesses.retain(|witness| facts.has(witness.predicate()));
            (!witnesses.is_empty()).then_some(witnesses)
        };
        let witnesses = conjunction.goals.iter().map(present).collect::<Option<_>>()?;
        let variables = conjunction.goals.iter().flat_map(Goal::variables);
        let width = variables.chain(conjunction.free_variables()).map(|v| v.0 as usize + 1).max();
        Some(Self { conjunction, witnesses, individuals: Vec::new(), width: width.unwrap_or(0) })
    }

    /// The match that has met no goal yet, and whose answer starts with these terms. A free
    /// variable that gets none stands for any term.
    pub fn start(&self, answer: &[Term]) -> Option<Match<'_>> {
        let chosen = vec![None; self.witnesses.len()];
        let mut start = Match { query: self, terms: vec![None; self.width], chosen };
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
}

impl Match<'_> {
    pub fn term(&self, arg: Arg) -> Option<Term> {
        match arg {
            Arg::Constant(term) => Some(term),
            Arg::Variable(variable) => self.terms[variable.0 as usize],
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
        let mut pairs = self.query.conjunction.goals[goal].args().zip(entry.ends(witness)?);
        next.chosen[goal] = Some(entry);
        pairs.all(|(arg, term)| next.bind(arg, term)).then_some(next)
    }

    /// What is known of the arguments of a goal; a single one comes twice.
    pub fn ends(&self, goal: usize) -> [Option<Term>; 2] {
        match self.query.conjunction.goals[goal] {
            Goal::Member(_, member) => [self.term(member); 2],
            Goal::Edge(_, from, to) => [self.term(from), self.term(to)],
        }
    }

    /// Whether no condition fails on the terms that are known.
    pub fn is_admissible(&self, values: &dyn Values) -> bool {
        let holds =
            |condition: &Condition| match (condition, condition.args().map(|a| self.term(a))) {
                (Condition::Filter(id, ..), [Some(a), Some(b)]) => values.passes(*id, a, b),
                (Condition::Distinct(..), [Some(a), Some(b)]) => a != b,
                _ => true,
            };
        !self.query.individuals.iter().any(|arg| self.term(*arg).is_some_and(Term::is_literal))
            && self.query.conjunction.conditions.iter().all(holds)
    }

    pub fn is_complete(&self) -> bool {
        self.chosen.iter().all(Option::is_some)
    }

    /// The terms of the answer, once all are known.
    pub fn answer(&self) -> Option<Vec<Term>> {
        self.query.conjunction.answer.iter().map(|arg| self.term(*arg)).collect()
    }

    /// The distinct facts that have been chosen.
    pub fn entries(&self) -> Vec<Entry> {
        self.chosen.iter().flatten().copied().unique_by(|e| e.fact).collect()
    }

    pub fn facts(&self) -> Vec<Fact> {
        self.entries().iter().map(|entry| entry.fact).collect()
    }
}
