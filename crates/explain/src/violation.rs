//! Finds violations: those of a rule, and a minimal one that holds a given fact.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_logic::{AxiomId, Fact, Term};

use crate::index::{Entry, Index, NEVER};
use crate::moment::{Moment, Reading};
use crate::query::Match;
use crate::search::{Search, Verdict};
use crate::walk::Hop;
use crate::{Evidence, Rule};

/// An image of a body, under a binding for which no head holds.
#[derive(Clone)]
pub struct Violation<'e> {
    /// The rule.
    pub rule: &'e Rule<'e>,
    /// The terms of its named variables. A helper stands for any term at all.
    pub binding: Vec<Term>,
    /// The facts.
    pub image: Vec<Fact>,
    /// The match, which also has what meets the condition.
    pub(crate) matched: Match<'e>,
}

impl<'e> Violation<'e> {
    fn new(rule: &'e Rule<'e>, binding: Vec<Term>, matched: Match<'e>) -> Self {
        Self { rule, binding, image: matched.facts(), matched }
    }
}

impl Evidence<'_> {
    /// The axioms by which an image matches its body, each with the position of a fact there.
    pub fn matching_axioms(&self, violation: &Violation<'_>) -> Vec<(usize, AxiomId)> {
        violation.rule.cite(self, &violation.binding, &violation.image)
    }

    /// What meets the condition: facts, and links between classes.
    pub(crate) fn condition_of(&self, violation: &Violation<'_>) -> Vec<Hop> {
        let found = &violation.matched;
        let own = found.chosen[found.query.conjunction.goals.len()..].iter().flatten();
        let walked = (0..found.walked.len()).flat_map(|path| self.trail(found, path));
        own.map(|entry| Hop::Fact(entry.fact)).chain(walked).unique().collect()
    }

    /// The first `most` bindings that violate the rule with this number before anything is
    /// hidden, each with a minimal image. `involved` holds the facts of such images.
    pub fn violations(&self, number: usize, involved: &[Fact], most: usize) -> Vec<Violation<'_>> {
        let facts = involved
            .iter()
            .chain(&self.public)
            .filter_map(|fact| self.find(&self.closure, *fact))
            .collect();
        let search = Search::new(&facts, self);
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let Some((position, rule)) = self.rules.all.iter().find_position(|r| r.number == number)
        else {
            return found;
        };
        rule.bodies.iter().filter_map(|body| body.start(&[])).find_map(|start| {
            search.run(start, &mut |current| {
                let binding = current.answer();
                if binding.as_ref().is_some_and(|binding| seen.contains(binding))
                    || self.head_holds(position, current, Moment::Round(1))
                {
                    return Verdict::Drop;
                }
                if let Some(binding) = binding.filter(|_| current.is_complete()) {
                    let least = self.shrink(rule, &binding, current.clone());
                    // An image of public facts alone is set aside.
                    if least.facts().iter().any(|fact| !self.public.contains(fact)) {
                        seen.insert(binding.clone());
                        found.push(Violation::new(rule, binding, least));
                    }
                }
                if found.len() < most { Verdict::Pursue } else { Verdict::Found(()) }
            })
        });
        found
    }

    /// A violation that holds a hidden fact and made it hidden, by a rule that passes a test.
    pub(crate) fn violation_with<'e>(
        &'e self,
        seed: Entry,
        reading: Reading,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Option<Violation<'e>> {
        let moment = reading.moment(seed);
        // Every fact of a minimal violation is public, or hidden by the end of its round.
        let is_usable = |entry: &Entry| match moment {
            Moment::Round(round) => entry.mark <= round || self.public.contains(&entry.fact),
            Moment::Adding(fact) => entry.mark == NEVER || entry.fact == fact,
        };
        let all = Search::new(&self.closure, self);
        let search = Search { is_usable: &is_usable, tries_every_image: true, ..all };
        self.rules.reading(seed.fact.predicate()).iter().find_map(|&position| {
            let rule = Some(&self.rules.all[position]).filter(|rule| is_wanted(rule.number))?;
            let mut judge = |current: &Match<'e>| {
                if self.head_holds(position, current, moment)
                    || (reading == Reading::AcrossRules && self.is_non_minimal(current, moment))
                {
                    return Verdict::Drop;
                }
                match current.answer().filter(|_| current.is_complete()) {
                    Some(binding)
                        if reading == Reading::AcrossRules
                            || self.smaller(rule, &binding, current).is_none() =>
                    {
                        Verdict::Found(Violation::new(rule, binding, current.clone()))
                    }
                    _ => Verdict::Pursue,
                }
            };
            seeded(rule, seed).find_map(|start| search.run(start, &mut judge))
        })
    }

    /// Whether a proper subset of the facts of a match holds a violation of any rule. Public facts
    /// are no part of that comparison.
    fn is_non_minimal(&self, current: &Match<'_>, moment: Moment) -> bool {
        let mut entries = current.entries();
        entries.retain(|entry| !self.public.contains(&entry.fact));
        let rules = entries.iter().flat_map(|entry| self.rules.reading(entry.fact.predicate()));
        let is_violated = |position: usize, facts: &Index| {
            let mut starts = self.rules.all[position].bodies.iter().filter_map(|b| b.start(&[]));
            starts.any(|start| {
                let mut judge = |other: &Match<'_>| match other.is_complete() {
                    true if !self.head_holds(position, other, moment) => Verdict::Found(()),
                    _ => Verdict::Pursue,
                };
                Search::new(facts, self).run(start, &mut judge).is_some()
            })
        };
        maximal_proper_subsets(&entries)
            .any(|facts| rules.clone().unique().any(|at| is_violated(*at, &facts)))
    }

    /// A match of the same rule and binding on some of the facts of this one.
    fn smaller<'r>(
        &self,
        rule: &'r Rule<'_>,
        binding: &[Term],
        current: &Match<'_>,
    ) -> Option<Match<'r>> {
        maximal_proper_subsets(&current.entries()).find_map(|facts| {
            let search = Search::new(&facts, self);
            rule.bodies.iter().find_map(|body| search.first(body.start(binding)?))
        })
    }

    fn shrink<'r>(&self, rule: &'r Rule<'_>, binding: &[Term], mut least: Match<'r>) -> Match<'r> {
        while let Some(smaller) = self.smaller(rule, binding, &least) {
            least = smaller;
        }
        least
    }
}

/// The matches in which a fact meets one goal of a body, and no other goal is met.
fn seeded<'r>(rule: &'r Rule<'_>, seed: Entry) -> impl Iterator<Item = Match<'r>> {
    rule.bodies.iter().flat_map(move |body| {
        let goals = body.image_witnesses().iter().enumerate();
        let places = goals.flat_map(|(goal, kinds)| kinds.iter().map(move |kind| (goal, *kind)));
        let fitting = places.filter(move |(_, kind)| kind.predicate() == seed.fact.predicate());
        fitting.filter_map(move |(goal, kind)| body.start(&[])?.with(goal, seed, kind))
    })
}

/// The non-empty subsets that lack exactly one of these facts.
fn maximal_proper_subsets(entries: &[Entry]) -> impl Iterator<Item = Index> {
    let without = |left: &Entry| entries.iter().filter(|entry| *entry != left).copied().collect();
    entries.iter().filter(|_| entries.len() > 1).map(without)
}
