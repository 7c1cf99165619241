//! Backtracking over the goals of a query.

use std::ops::ControlFlow;

use tacita_logic::{Path, Witness};

use crate::index::{Entry, Index};
use crate::query::Match;

/// What to do with a match, complete or not.
pub enum Verdict<T> {
    /// Extend it.
    Pursue,
    /// Drop it, and all that extend it.
    Drop,
    /// End the search.
    Found(T),
}

/// Completes a match of the goals by its lists, its paths and its tests, on the whole closure.
pub trait Guards {
    /// The facts that a condition is matched on.
    fn closure(&self) -> &Index;
    /// Whether no test fails on the terms that are known.
    fn admits(&self, found: &Match<'_>) -> bool;
    /// The matches that extend this one by the path at a position.
    fn walks<'s, 'q>(
        &'s self,
        found: &'s Match<'q>,
        path: usize,
    ) -> Box<dyn Iterator<Item = Match<'q>> + 's>;
}

/// Where matches are sought.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    /// The facts that images are made of.
    pub facts: &'a Index,
    pub guards: &'a dyn Guards,
    pub is_usable: &'a dyn Fn(&Entry) -> bool,
    /// Whether to try each fact that gives a goal the same terms, and not only the first. Their
    /// combinations multiply on a high-degree node.
    pub tries_every_image: bool,
}

impl<'a> Search<'a> {
    /// A search of all `facts` for one image of each binding.
    pub fn new(facts: &'a Index, guards: &'a dyn Guards) -> Self {
        Self { facts, guards, is_usable: &|_| true, tries_every_image: false }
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
        self.guards.admits(&start).then_some(())?;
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
        if current.chosen.iter().all(Option::is_some) {
            let mut admitted = self.beyond_goals(current).filter(|next| self.guards.admits(next));
            return admitted.try_for_each(|next| self.visit(&next, judge));
        }
        let Some(goal) = self.next_goal(current) else { return ControlFlow::Continue(()) };
        let (known, mut last) = (current.ends(goal), None);
        let tries_every_image = self.tries_every_image && is_in_image(current, goal);
        for next in self.extensions(current, goal) {
            let ends = next.ends(goal);
            if tries_every_image || last.replace(ends) != Some(ends) {
                self.visit(&next, judge)?;
            }
            if !tries_every_image && ends == known {
                break;
            }
        }
        ControlFlow::Continue(())
    }

    /// The matches that add a list or, once there is none, a path with as many known ends as any.
    fn beyond_goals<'s, 'q>(
        self,
        current: &'s Match<'q>,
    ) -> Box<dyn Iterator<Item = Match<'q>> + 's>
    where
        'a: 's,
    {
        if let Some(list) = current.open_list() {
            return Box::new(list.rows().filter_map(|row| current.with_terms(&list.args, row)));
        }
        let paths = current.query.conjunction.paths.iter().enumerate();
        let open = paths.filter(|(at, _)| !current.walked[*at]);
        let unknown =
            |path: &Path| path.variables().filter(|v| current.term((*v).into()).is_none()).count();
        match open.min_by_key(|(_, path)| unknown(path)) {
            Some((at, _)) => self.guards.walks(current, at),
            None => Box::new(std::iter::empty()),
        }
    }

    /// The open goal with the fewest candidates. None if some open goal cannot be met: failing now
    /// saves failing again for each candidate.
    fn next_goal(self, current: &Match<'_>) -> Option<usize> {
        let open = (0..current.chosen.len()).filter(|goal| current.chosen[*goal].is_none());
        let size = |goal: &usize| self.candidates(current, *goal).map(|c| c.1.len()).sum::<usize>();
        let best = open.clone().min_by_key(size)?;
        let mut others = open.filter(|goal| *goal != best && current.ends(*goal) != [None; 3]);
        others.all(|goal| self.extensions(current, goal).next().is_some()).then_some(best)
    }

    fn candidates(
        self,
        current: &Match<'_>,
        goal: usize,
    ) -> impl Iterator<Item = (Witness, &'a [Entry])> {
        let ends = current.ends(goal);
        let facts = if is_in_image(current, goal) { self.facts } else { self.guards.closure() };
        current.query.witnesses[goal].iter().map(move |&w| (w, facts.witnesses(w, &ends)))
    }

    fn extensions<'q>(self, current: &Match<'q>, goal: usize) -> impl Iterator<Item = Match<'q>> {
        let extend = move |(witness, entries): (Witness, &'a [Entry])| {
            let usable = entries
                .iter()
                .filter(move |entry| !is_in_image(current, goal) || (self.is_usable)(entry));
            usable.filter_map(move |entry| current.with(goal, *entry, witness))
        };
        let extended = self.candidates(current, goal).flat_map(extend);
        extended.filter(move |next| self.guards.admits(next))
    }
}

fn is_in_image(current: &Match<'_>, goal: usize) -> bool {
    goal < current.query.conjunction.goals.len()
}
