//! Backtracking over the goals of a query.

use std::ops::ControlFlow;

use tacita_logic::Witness;

use crate::index::{Entry, Index};
use crate::query::Match;
use crate::values::Values;

/// What to do with a match, complete or not.
pub enum Verdict<T> {
    /// Extend it.
    Pursue,
    /// Drop it, and all that extend it.
    Drop,
    /// End the search.
    Found(T),
}

/// Where matches are sought.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub facts: &'a Index,
    pub values: &'a dyn Values,
    pub is_usable: &'a dyn Fn(&Entry) -> bool,
    /// Whether to try each fact that gives a goal the same terms, and not only the first. Their
    /// combinations multiply on a high-degree node.
    pub tries_every_image: bool,
}

impl<'a> Search<'a> {
    /// A search of all `facts` for one image of each binding.
    pub fn new(facts: &'a Index, values: &'a dyn Values) -> Self {
        Self { facts, values, is_usable: &|_| true, tries_every_image: false }
    }

    /// The first complete match that extends `start`.
    pub fn first<'q>(self, start: Match<'q>) -> Option<Match<'q>> {
        self.run(start, &mut |found| {
            if found.is_complete() { Verdict::Found(found.clone()) } else { Verdict::Pursue }
        })
    }

    /// Shows `judge` the matches that extend `start`, each before those that extend it.
    pub fn run<'q, T>(
        self,
        start: Match<'q>,
        judge: &mut dyn FnMut(&Match<'q>) -> Verdict<T>,
    ) -> Option<T> {
        start.is_admissible(self.values).then_some(())?;
        self.visit(&start, judge).break_value()
    }

    fn visit<'q, T>(
        self,
        current: &Match<'q>,
        judge: &mut dyn FnMut(&Match<'q>) -> Verdict<T>,
    ) -> ControlFlow<T> {
        match judge(current) {
            Verdict::Found(result) => return ControlFlow::Break(result),
            Verdict::Drop => return ControlFlow::Continue(()),
            Verdict::Pursue => {}
        }
        let Some(goal) = self.next_goal(current) else { return ControlFlow::Continue(()) };
        let (known, mut last) = (current.ends(goal), None);
        for next in self.extensions(current, goal) {
            let ends = next.ends(goal);
            if self.tries_every_image || last.replace(ends) != Some(ends) {
                self.visit(&next, judge)?;
            }
            if !self.tries_every_image && ends == known {
                break;
            }
        }
        ControlFlow::Continue(())
    }

    /// The open goal with the fewest candidates. None if some open goal cannot be met: failing now
    /// saves failing again for each candidate.
    fn next_goal(self, current: &Match<'_>) -> Option<usize> {
        let open = (0..current.chosen.len()).filter(|goal| current.chosen[*goal].is_none());
        let size = |goal: &usize| self.candidates(current, *goal).map(|c| c.1.len()).sum::<usize>();
        let best = open.clone().min_by_key(size)?;
        let mut others = open.filter(|goal| *goal != best && current.ends(*goal) != [None; 2]);
        others.all(|goal| self.extensions(current, goal).next().is_some()).then_some(best)
    }

    fn candidates(
        self,
        current: &Match<'_>,
        goal: usize,
    ) -> impl Iterator<Item = (Witness, &'a [Entry])> {
        let ends = current.ends(goal);
        current.query.witnesses[goal].iter().map(move |&w| (w, self.facts.witnesses(w, ends)))
    }

    fn extensions<'q>(self, current: &Match<'q>, goal: usize) -> impl Iterator<Item = Match<'q>> {
        let extend = move |(witness, entries): (Witness, &'a [Entry])| {
            let usable = entries.iter().filter(move |entry| (self.is_usable)(entry));
            usable.filter_map(move |entry| current.with(goal, *entry, witness))
        };
        let extended = self.candidates(current, goal).flat_map(extend);
        extended.filter(move |next| next.is_admissible(self.values))
    }
}
