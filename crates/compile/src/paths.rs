//! Compiles the paths of a condition, each as one relation for each state of its automaton.
//!
//! A path is followed from the end of which more is known. If the rule has no other use for that
//! end, the walk forgets where it started, and so visits each term once.

use itertools::Itertools;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{Path, Step, Transition, Variable};

use crate::conjunct::{Conjunct, ConjunctKind, Walk, literals};
use crate::guards::GuardCompiler;
use crate::syntax::{arg, holds, name, variable};

impl GuardCompiler<'_> {
    /// Adds the paths to the guards. Those of `given` can start a path too. `needed` has the
    /// variables that the rest of the rule uses.
    pub fn paths(
        &mut self,
        paths: &[Path],
        guards: &mut Vec<Conjunct>,
        given: &[Conjunct],
        needed: &[Variable],
    ) {
        let mut waiting = paths.to_vec();
        while let Some((at, walk)) = cheapest(&waiting, guards, given, needed) {
            waiting.remove(at);
            if !walk.keeps_start {
                guards.retain(|guard| !walk.starts.contains(guard));
            }
            let mut walks = self.builder.walks.iter();
            let known = walks.find(|(facts, other, _)| (*facts, other) == (self.facts, &walk));
            let relation = known.map(|known| known.2.clone()).unwrap_or_else(|| self.walk(&walk));
            let args = walk.keeps_start.then_some(walk.path.from).into_iter().chain([walk.path.to]);
            guards.push(Conjunct::new(
                ConjunctKind::Join,
                holds(&relation, args.clone().map(arg)),
                args,
            ));
        }
    }

    /// Adds the rules of a walk, and returns the relation of its last state.
    fn walk(&mut self, walk: &Walk) -> String {
        let last =
            walk.path.transitions.iter().map(|t| t.from.max(t.to)).max().unwrap_or(Path::END);
        let width = usize::from(walk.keeps_start) + 1;
        let states = (0..=last).map(|_| self.view("state", width)).collect_vec();
        let at = |state: usize, start: Expr, term: Expr| {
            Atom::new(&states[state], walk.keeps_start.then_some(start).into_iter().chain([term]))
        };
        let first = arg(walk.path.from);
        let bodies = if walk.starts.is_empty() && walk.path.from.variable().is_some() {
            walk.path
                .steps()
                .unique()
                .map(|step| vec![self.step(step, &first, &Expr::Any)])
                .collect()
        } else {
            vec![literals(&walk.starts)]
        };
        self.builder.comment(format!("The terms that the path {} leads to.", walk.path.text));
        for body in bodies {
            self.builder.rule(
                at(Path::START, first.clone(), first.clone()),
                body,
                Some(self.limit),
            );
        }
        for &Transition { from, step, to } in walk.path.transitions.iter() {
            let (here, there) = (name("Here"), name(if step.is_some() { "There" } else { "Here" }));
            let mut body = vec![Literal::Holds(at(from, name("Start"), here.clone()))];
            body.extend(step.map(|step| self.step(step, &here, &there)));
            self.builder.rule(at(to, name("Start"), there), body, Some(self.limit));
        }
        self.builder.walks.push((self.facts, walk.clone(), states[Path::END].clone()));
        states[Path::END].clone()
    }

    fn step(&mut self, step: Step, from: &Expr, to: &Expr) -> Literal {
        let ends = [Variable(0), Variable(1)];
        let Some(goal) = step.goal(ends[0].into(), ends[1].into()) else {
            if self.builder.table("subclass").is_empty() {
                let links = self.resolver.rewriter.hierarchy.subclass_links();
                self.builder.table("subclass").extend(links.iter().flatten().map(|class| class.0));
            }
            return holds("subclass", step.oriented(from.clone(), to.clone()));
        };
        let mut goal = self.builder.broadest_goal(self.facts, self.resolver, &goal);
        for expr in &mut goal.args {
            if let Some(end) = ends.iter().position(|end| variable(*end) == *expr) {
                expr.clone_from([from, to][end]);
            }
        }
        goal.met()
    }
}

/// The walk to make next, with the position of its path. If nothing anchors any path, that is the
/// first, which the rewriter counts on.
fn cheapest(
    waiting: &[Path],
    guards: &[Conjunct],
    given: &[Conjunct],
    needed: &[Variable],
) -> Option<(usize, Walk)> {
    let walks = waiting.iter().enumerate().flat_map(|(at, path)| {
        let others = waiting.iter().enumerate().filter(move |(other, _)| *other != at);
        let needed = needed.iter().copied().chain(others.flat_map(|(_, other)| other.variables()));
        [path.clone(), path.reversed()].map(|path| {
            let needed = needed.clone().chain(path.to.variable()).collect_vec();
            let (rank, walk) = start(path, guards, given, &needed);
            let is_loose = rank == Start::Anywhere;
            ((is_loose.then_some(at), walk.keeps_start, rank), (at, walk))
        })
    });
    walks.min_by_key(|(cost, _)| *cost).map(|(_, walk)| walk)
}

/// Where a walk starts, from the fewest terms to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Constant,
    Condition,
    Body,
    Anywhere,
}

fn start(
    path: Path,
    guards: &[Conjunct],
    given: &[Conjunct],
    needed: &[Variable],
) -> (Start, Walk) {
    let Some(first) = path.from.variable() else {
        return (Start::Constant, Walk { path, starts: Vec::new(), keeps_start: false });
    };
    let (mut reached, mut starts) = (vec![first], Vec::new());
    let mut others = guards.to_vec();
    while let Some(at) = others.iter().position(|other| match other.binds() {
        true => other.variables.iter().any(|variable| reached.contains(variable)),
        false => !starts.is_empty() && other.is_within(&reached),
    }) {
        reached.extend(&others[at].variables);
        starts.push(others.remove(at));
    }
    let used = needed.iter().chain(others.iter().flat_map(|other| &other.variables));
    let keeps_start = used.into_iter().any(|variable| reached.contains(variable));
    let mut rank = Start::Condition;
    if starts.is_empty() {
        starts = given.iter().filter(|goal| goal.variables.contains(&first)).cloned().collect();
        rank = if starts.is_empty() { Start::Anywhere } else { Start::Body };
    }
    (rank, Walk { path, starts, keeps_start })
}
