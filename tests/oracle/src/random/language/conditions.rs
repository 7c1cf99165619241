//! The sides of `WHEN`, with their repetitions and their tests on the class hierarchy.

use itertools::Itertools;

use super::{Block, Draft, named};
use crate::random::walk::Stop;
use crate::reasoner::hierarchy::Concept;
use crate::{Argument, Link, Path, Pattern, Repetition, Role, Term};

const REPETITIONS: [Repetition; 5] = [
    Repetition::OnceOrMore,
    Repetition::OnceOrMore,
    Repetition::Any,
    Repetition::Any,
    Repetition::AtMostOnce,
];

impl Draft<'_, '_, '_> {
    /// The sides of a condition, and the stops that a head may use.
    pub(super) fn condition(&mut self) -> (Vec<Pattern>, Vec<Stop>) {
        let given = self.given.clone();
        let first = self.side(given.clone());
        let (mut sides, mut stops) = (vec![first.pattern], named(first.stops));
        if self.draw.chance(30) {
            // A variable of the first side that the second one takes up is bound by both.
            let from = if self.draw.chance(50) { &stops } else { &given };
            let second = self.side(from.clone()).pattern;
            stops.retain(|stop| given.contains(stop) || second.arguments().contains(&stop.0));
            sides.push(second);
        }
        (sides, stops)
    }

    fn side(&mut self, given: Vec<Stop>) -> Block {
        let features = self.draw.features;
        let mut side = Block { stops: given, ..Block::default() };
        if self.draw.chance(75) && self.add_subclass_test(&mut side) {
            return side;
        }
        self.list_a_new_variable(&mut side);
        let repeats = features.paths && self.draw.chance(45);
        if !repeats || self.draw.chance(25) {
            self.add_walk(&mut side, 0);
        }
        if repeats && self.add_repetition(&mut side).is_none() {
            self.add_walk(&mut side, 0);
        }
        if features.variable_predicates && self.draw.chance(30) {
            self.open_an_atom(&mut side);
        }
        if self.draw.chance(70) {
            self.add_subclass_test(&mut side);
        }
        side
    }

    /// Walks on from the side's stops, less the first `skipped`.
    fn add_walk(&mut self, side: &mut Block, skipped: usize) {
        let (length, mutated) = (self.draw.pick(&[1, 1, 1, 2, 2, 3]), self.draw.chance(8));
        let more = self.walk(side.stops.split_off(skipped), |walk| {
            walk.continue_to(length);
            if mutated {
                walk.mutate();
            }
        });
        side.pattern = side.pattern.and(&more.pattern);
        side.stops.extend(more.stops);
    }

    /// Adds a path from one of the stops, if possible to where no single step leads.
    fn add_repetition(&mut self, side: &mut Block) -> Option<()> {
        let starts = self.anchors(side);
        let mut best = None;
        for _ in 0..8 {
            let ((from, start), step) =
                (self.draw.rng.choice(starts.iter().copied())?, self.step(2));
            let path = step.clone().repeated(self.draw.pick(&REPETITIONS));
            let (near, reached) = (self.scope.pairs(&step), self.scope.pairs(&path));
            let ends =
                reached.into_iter().filter(|&(a, _)| a == start).map(|(_, b)| b).collect_vec();
            let far =
                ends.iter().copied().filter(|&end| end != start && !near.contains(&(start, end)));
            let far = self.draw.rng.choice(far.collect_vec()).filter(|_| self.draw.chance(85));
            if let Some(end) = far.or_else(|| self.draw.rng.choice(ends)) {
                best = Some((from, path, end));
            }
            if far.is_some() {
                break;
            }
        }
        let (from, path, end) = best?;
        let known = starts.iter().find(|&&(_, term)| term == end).filter(|_| self.draw.chance(50));
        let to = match known {
            Some(&(argument, _)) => argument,
            None if !matches!(end, Term::Blank(_)) && self.draw.chance(50) => {
                Argument::Constant(end)
            }
            None => {
                let to = if self.draw.chance(30) {
                    self.blank()
                } else {
                    Argument::Named(self.variable(end))
                };
                side.stops.push((to, self.chase.node(end)));
                if self.draw.chance(70) {
                    self.add_walk(side, side.stops.len() - 1);
                }
                to
            }
        };
        side.pattern.links.push(match self.draw.chance(15) {
            true => Link::new(to, path.inverted(), from),
            false => Link::new(from, path, to),
        });
        Some(())
    }

    /// The stops at named terms that the body or the side binds. A path that starts elsewhere
    /// could range over every term there is.
    fn anchors(&self, side: &Block) -> Vec<(Argument, Term)> {
        let is_bound =
            |stop: &&Stop| self.given.contains(stop) || side.pattern.arguments().contains(&stop.0);
        side.stops.iter().filter(is_bound).filter_map(|&s| Some((s.0, self.term_at(s)?))).collect()
    }

    /// What a repetition repeats.
    fn step(&mut self, depth: usize) -> Path {
        match if depth == 0 { 9 } else { self.draw.rng.u8(..12) } {
            0 | 1 => self.step(depth - 1).or(self.step(depth - 1)),
            2 | 3 => self.step(depth - 1).then(self.step(depth - 1)),
            4 => self.step(depth - 1).repeated(self.draw.pick(&REPETITIONS)),
            _ => {
                let edges = self.setting.closure.iter().filter(|fact| fact.object.is_some());
                let property = self.draw.rng.choice(edges.map(|fact| fact.predicate).collect_vec());
                let property = property.unwrap_or_else(|| self.draw.property());
                Role { property, inverse: self.draw.chance(25) }.into()
            }
        }
    }

    /// Relates a class to another one: the value of a variable, or a class of one.
    fn add_subclass_test(&mut self, side: &mut Block) -> bool {
        let (features, ontology) = (self.draw.features, self.setting.ontology);
        // Whether a superclass of `owl:Thing` is above a class that no axiom puts under it is open.
        if !ontology.hierarchy.classes_above(Concept::Thing).is_empty() {
            return false;
        }
        let mut path = Path::SubClassOf;
        if self.draw.chance(20) {
            path = if self.draw.chance(60) { path.inverted() } else { path.or(self.step(0)) };
        }
        if features.paths && self.draw.chance(70) {
            path = path.repeated(self.draw.pick(&REPETITIONS));
        }
        if features.paths && self.may_open() && self.draw.chance(12) {
            path = Path::Type.then(path);
        }
        let pairs = self.scope.pairs(&path);
        let stops = self.anchors(side).into_iter().cartesian_product(&pairs);
        let ways = stops.filter(|&((from, term), &(start, end))| {
            matches!(from, Argument::Named(_)) && term == start && self.draw.is_class(end)
        });
        let ways = ways.collect_vec();
        let Some(((from, _), &(_, end))) = self.draw.rng.choice(ways) else {
            return false;
        };
        let to = match self.draw.rng.u8(..10) {
            0 => self.blank(),
            1 | 2 => self.stop(end, side),
            _ => Argument::Constant(end),
        };
        side.pattern.links.push(Link::new(from, path, to));
        true
    }
}
