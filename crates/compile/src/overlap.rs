//! Decides, from classes and properties alone, where one image could lie inside another.
//!
//! Wherever none can, all images are minimal, and their facts are found by semijoins. That is what
//! keeps a hub cheap: `?x :p ?a . ?x :q ?b` has an image for each pair, but few facts.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{Conjunction, Predicate, Witness};

use crate::source::Minimality;

/// One rewriting of a body.
pub struct Body<'a> {
    /// The number of its rule.
    pub rule: usize,
    pub rewriting: &'a Conjunction,
    /// The witnesses of each goal.
    pub witnesses: Vec<Vec<Witness>>,
    /// Whether its images have to be listed and compared.
    pub is_listed: bool,
    /// For each goal, whether a public fact can meet it, and so drop out of the image. Empty unless
    /// some body of its rule has such a goal.
    pub public_goals: Vec<bool>,
}

impl<'a> Body<'a> {
    pub fn new(rule: usize, rewriting: &'a Conjunction, witnesses: Vec<Vec<Witness>>) -> Self {
        Self { rule, rewriting, witnesses, is_listed: false, public_goals: Vec::new() }
    }

    /// Whether its images go through `public-facts.dl`.
    pub fn meets_public_facts(&self) -> bool {
        !self.public_goals.is_empty()
    }

    /// The classes and properties whose facts could be all that is left of an image.
    pub fn singleton_predicates(&self) -> HashSet<Predicate> {
        let sets = self.witnesses.iter().map(|goal| goal.iter().map(|w| w.predicate()).collect());
        let is_reduced = self.public_goals.contains(&true);
        sets.reduce(|a: HashSet<_>, b| if is_reduced { &a | &b } else { &a & &b })
            .unwrap_or_default()
    }

    /// Whether the body is like `?x :p ?y . ?x :p ?z`: two goals with the same witnesses, over
    /// named variables only. One fact meets both only if the binding makes them the same goal. Each
    /// witness is then an image on its own, so under `ampv` the larger images add no fact.
    fn is_self_join(&self) -> bool {
        let [first, second] = &self.witnesses[..] else { return false };
        let mut args = self.rewriting.goals.iter().flat_map(|goal| goal.variables());
        first == second
            && first.iter().map(|witness| witness.predicate()).all_unique()
            && args.all(|variable| self.rewriting.answer.contains(&variable.into()))
    }
}

/// Marks the bodies whose images have to be listed.
pub fn mark_listed(bodies: &mut [Body<'_>], minimality: Minimality) {
    match minimality {
        // `singletons.dl` sets single facts aside, which settles all images of two.
        Minimality::AcrossRules => mark_nested(bodies, 2),
        Minimality::PerBinding => {
            for rule in bodies.chunk_by_mut(|a, b| a.rule == b.rule) {
                if !matches!(rule, [only] if only.is_self_join()) {
                    mark_nested(rule, 1);
                }
            }
        }
    }
}

/// Marks each pair of bodies where an image of one, of at least `smallest` facts, could be a proper
/// subset of an image of the other.
fn mark_nested(bodies: &mut [Body<'_>], smallest: usize) {
    if bodies.iter().all(|body| body.witnesses.len() <= smallest) {
        return;
    }
    let (goals, overlaps) = overlapping_goals(bodies);
    for outer in (0..goals.len()).filter(|&outer| goals[outer].len() > smallest) {
        for inner in (0..goals.len()).filter(|&inner| goals[inner].len() >= smallest) {
            // The outer goals that the inner body can do without.
            let mut spare = vec![true; goals[outer].len()];
            let mut covered = 0;
            let is_covered = goals[inner].iter().enumerate().all(|(at, &goal)| {
                let is_optional = bodies[inner].public_goals.get(at) == Some(&true);
                let meeting =
                    goals[outer].iter().positions(|&other| overlaps.contains(&(goal, other)));
                match meeting.at_most_one() {
                    Ok(Some(only)) => spare[only] &= is_optional,
                    Ok(None) => return is_optional,
                    Err(_) => {}
                }
                covered += 1;
                true
            });
            if is_covered && covered >= smallest && spare.contains(&true) {
                bodies[outer].is_listed = true;
                bodies[inner].is_listed = true;
            }
        }
    }
}

/// Numbers the goals of each body, and finds the pairs of goals that one fact could meet.
fn overlapping_goals(bodies: &[Body<'_>]) -> (Vec<Vec<usize>>, HashSet<(usize, usize)>) {
    let mut numbers: HashMap<&[Witness], usize> = HashMap::default();
    let mut by_predicate: HashMap<Predicate, Vec<usize>> = HashMap::default();
    let mut goals = Vec::new();
    for body in bodies {
        let numbered = body.witnesses.iter().map(|witnesses| {
            let next = numbers.len();
            *numbers.entry(witnesses).or_insert_with(|| {
                witnesses
                    .iter()
                    .for_each(|w| by_predicate.entry(w.predicate()).or_default().push(next));
                next
            })
        });
        goals.push(numbered.collect());
    }
    let groups = by_predicate.values().unique();
    let pairs =
        groups.flat_map(|group| group.iter().copied().cartesian_product(group.iter().copied()));
    (goals, pairs.collect())
}
