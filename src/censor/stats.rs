//! The figures of a censor.

use itertools::Itertools;
use rayon::prelude::*;
use tacita_logic::{Fact, Origin};

use super::Censor;
use crate::Instance;

/// How many facts went where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The distinct facts in the files.
    pub asserted: usize,
    /// The facts that follow from them.
    pub closure: usize,
    /// The facts of the closure that are hidden.
    pub hidden: usize,
    /// The facts that are published. Axioms that are passed on do not count.
    pub published: usize,
    /// The facts that [`crate::Semantics::Optimal`] publishes and `Mpv` hides. Otherwise 0.
    pub won_back: usize,
    /// The facts newly hidden in each round that hid any.
    pub rounds: Vec<usize>,
    /// Every rule of the policy, and each axiom that hid something. Empty unless
    /// [`crate::CensorOptions::count_rules`] was set.
    pub rules: Vec<RuleStats>,
}

/// What one rule hid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleStats {
    /// The name of the rule, or the text of the axiom.
    pub name: String,
    /// Whether it is an axiom of the ontology.
    pub is_axiom: bool,
    /// The facts that it hid. One that several rules hide in the same round counts for each.
    pub hidden: usize,
}

impl Censor<'_> {
    /// Counts the facts.
    pub fn stats(&self) -> Stats {
        let asserted = self.asserted_count.unwrap_or_else(|| self.instance.count_asserted());
        Stats { asserted, rules: self.rule_stats(), ..self.totals() }
    }

    /// The figures that take no time: all but `asserted` and `rules`.
    pub(crate) fn totals(&self) -> Stats {
        let mut rounds = Vec::new();
        for (_, round) in self.hidden.iter().filter(|(fact, _)| !fact.is_helper()) {
            rounds.resize(rounds.len().max(*round as usize + 1), 0);
            rounds[*round as usize] += 1;
        }
        rounds.retain(|&count| count > 0);
        let published = self.published_count;
        let (closure, hidden) = (self.closure_size, rounds.iter().sum());
        let won_back = self.won_back;
        Stats { asserted: 0, closure, hidden, published, won_back, rounds, rules: Vec::new() }
    }

    fn rule_stats(&self) -> Vec<RuleStats> {
        let Some(causes) = &self.causes else { return Vec::new() };
        let rules = &self.instance.theory.dependencies;
        let is_axiom =
            |rule: usize| !matches!(rules.get(rule).map(|r| &r.origin), Some(Origin::Policy(_)));
        // One axiom can be several rules.
        let first_of_name =
            (0..=rules.len()).rev().map(|r| ((is_axiom(r), self.instance.rule_name(r)), r));
        let first_of_name: foldhash::HashMap<_, _> = first_of_name.collect();
        let merged = (0..=rules.len())
            .map(|r| first_of_name[&(is_axiom(r), self.instance.rule_name(r))])
            .collect_vec();
        let mut counts = vec![0; merged.len()];
        for of_fact in causes.chunk_by(|a, b| a.0 == b.0).filter(|causes| !causes[0].0.is_helper())
        {
            of_fact
                .iter()
                .map(|(_, rule)| merged[*rule as usize])
                .sorted()
                .dedup()
                .for_each(|r| counts[r] += 1);
        }
        let stats = counts.into_iter().enumerate().map(|(rule, hidden)| RuleStats {
            name: self.instance.rule_name(rule).to_owned(),
            is_axiom: is_axiom(rule),
            hidden,
        });
        stats.filter(|rule| !rule.is_axiom || rule.hidden > 0).collect()
    }
}

impl Instance {
    pub(super) fn count_asserted(&self) -> usize {
        self.count_distinct(
            self.facts().filter(|&fact| !fact.is_helper() && self.owns(fact)).collect(),
        )
    }

    pub(super) fn count_distinct(&self, mut facts: Vec<Fact>) -> usize {
        self.pool.install(|| facts.par_sort_unstable());
        facts.dedup();
        facts.len()
    }
}

/// Each fact with the rules that hid it first, in order, from the trace of the relation `hide`.
pub(super) fn causes(trace: &[Vec<u32>]) -> Vec<(Fact, u32)> {
    let rows = trace.iter().flat_map(|chunk| chunk.as_chunks().0);
    let mut changes = rows
        .map(|&[rule, s, p, o, round, change]| {
            ((Fact::from([s, p, o]), round, rule), change.cast_signed())
        })
        .collect_vec();
    changes.par_sort_unstable_by_key(|(key, _)| *key);
    let mut causes = Vec::new();
    for of_fact in changes.chunk_by(|a, b| a.0.0 == b.0.0) {
        // A derivation can be made and taken back within a round.
        let net = of_fact
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|same| same.iter().map(|c| c.1).sum::<i32>() > 0);
        let mut first_round = None;
        let first =
            net.map(|same| same[0].0).take_while(|key| key.1 == *first_round.get_or_insert(key.1));
        causes.extend(first.map(|(fact, _, rule)| (fact, rule)));
    }
    causes
}
