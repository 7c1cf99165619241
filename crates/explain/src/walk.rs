//! Follows the paths of a condition over the closure.

use indexmap::IndexMap;
use itertools::Itertools;
use tacita_logic::{Arg, Fact, Path, Step, Term, Variable};

use crate::evidence::Evidence;
use crate::index::equal_range;
use crate::query::Match;

/// Why a step can be taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Hop {
    Fact(Fact),
    /// The ontology puts the first class under the second.
    Subclass([Term; 2]),
}

/// Each state with each term that a walk has there, with the position and the hop that led to it.
type Visited = IndexMap<(usize, Term), Option<(usize, Option<Hop>)>, foldhash::fast::RandomState>;

impl Evidence<'_> {
    /// The matches that extend this one by the path at a position.
    pub(crate) fn follow<'q>(
        &self,
        found: &Match<'q>,
        at: usize,
    ) -> impl Iterator<Item = Match<'q>> {
        let path = oriented(found, at);
        let starts = match found.term(path.from) {
            Some(start) => vec![start],
            None => path
                .steps()
                .flat_map(|step| self.hops(step, None))
                .map(|hop| hop.0)
                .unique()
                .collect(),
        };
        starts.into_iter().flat_map(move |start| {
            let ends = self.visit(&path, start, found.term(path.to)).into_keys();
            let ends = ends.filter(|(state, _)| *state == Path::END);
            let extended =
                ends.filter_map(|(_, end)| found.with_terms(&[path.from, path.to], &[start, end]));
            extended.update(|next| next.walked[at] = true).collect_vec()
        })
    }

    /// The hops of a shortest walk for the path at a position of a complete match.
    pub(crate) fn trail(&self, found: &Match<'_>, at: usize) -> Vec<Hop> {
        let path = oriented(found, at);
        let Some((start, end)) = found.term(path.from).zip(found.term(path.to)) else {
            return Vec::new();
        };
        let visited = self.visit(&path, start, Some(end));
        let last = visited.get(&(Path::END, end)).copied().flatten();
        let mut hops = std::iter::successors(last, |(before, _)| visited[*before])
            .filter_map(|(_, hop)| hop)
            .collect_vec();
        if path == found.query.conjunction.paths[at] {
            hops.reverse();
        }
        hops
    }

    /// Searches breadth first, until a walk ends at `target`.
    fn visit(&self, path: &Path, start: Term, target: Option<Term>) -> Visited {
        let (mut visited, mut next) = (Visited::from_iter([((Path::START, start), None)]), 0);
        while let Some((&(state, term), _)) = visited.get_index(next)
            && (state, Some(term)) != (Path::END, target)
        {
            for transition in path.transitions.iter().filter(|transition| transition.from == state)
            {
                let moves = match transition.step {
                    Some(step) => self
                        .hops(step, Some(term))
                        .into_iter()
                        .map(|(_, to, hop)| (to, Some(hop)))
                        .collect(),
                    None => vec![(term, None)],
                };
                for (to, hop) in moves {
                    visited.entry((transition.to, to)).or_insert(Some((next, hop)));
                }
            }
            next += 1;
        }
        visited
    }

    /// The ways to take a step from a term, or from any: where from, where to, and why.
    fn hops(&self, step: Step, from: Option<Term>) -> Vec<(Term, Term, Hop)> {
        let Some(goal) = step.goal(Variable(0).into(), Variable(1).into()) else {
            let all = self.subclass_links(step.is_inverse);
            let own = from.map_or(all, |from| equal_range(all, from, |link| link[0]));
            return own
                .iter()
                .map(|&[from, to]| (from, to, Hop::Subclass(step.oriented(from, to))))
                .collect();
        };
        let [subject, object] = step.oriented(from, None);
        let hops =
            self.meeting(&goal, [subject, object, None]).into_iter().map(|(entry, terms)| {
                let [from, to] = step.oriented(terms[0], terms[1]);
                (from, to, Hop::Fact(entry.fact))
            });
        hops.collect()
    }
}

/// The path, from an end that is known. Fewer terms lie above a code than below the top of its
/// hierarchy, so a variable is the better start.
fn oriented(found: &Match<'_>, at: usize) -> Path {
    let path = &found.query.conjunction.paths[at];
    let rank = |end: Arg| (found.term(end).is_some(), end.variable().is_some());
    if rank(path.to) > rank(path.from) { path.reversed() } else { path.clone() }
}
