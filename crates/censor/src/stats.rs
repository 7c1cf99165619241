//! The figures of a censor.

use foldhash::HashSet;
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::json;
use tacita_compile::jobs::{Hiding, NewFact};
use tacita_instance::Instance;
use tacita_logic::{Fact, Origin};

use crate::censor::Censor;

/// The version of the format of `--stats`.
const STATS_VERSION: u32 = 1;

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
    /// The hidden facts in whose place a `REPLACE` publishes another.
    pub replaced: usize,
    /// In a release, the hidden facts that went only with a blank node that is cut off. It is 0
    /// unless `CensorOptions::count_rules` was set.
    pub cut_off: usize,
    /// The facts newly hidden in each round that hid any.
    pub rounds: Vec<usize>,
    /// Every rule of the policy, and each axiom that hid something. Empty unless
    /// `CensorOptions::count_rules` was set.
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
        let asserted = self.asserted_count.unwrap_or_else(|| count_asserted(self.instance));
        Stats { asserted, rules: self.rule_stats(), ..self.totals() }
    }

    /// The figures that take no time: all but `asserted` and `rules`.
    pub fn totals(&self) -> Stats {
        let mut rounds = Vec::new();
        for (_, round) in self.hidden.iter().filter(|(fact, _)| !fact.is_helper()) {
            rounds.resize(rounds.len().max(*round as usize + 1), 0);
            rounds[*round as usize] += 1;
        }
        rounds.retain(|&count| count > 0);
        let published = self.published_count;
        let (closure, hidden) = (self.closure_size, rounds.iter().sum());
        let (won_back, replaced) =
            (self.won_back, self.replaced().map(|new| new.old).dedup().count());
        Stats {
            asserted: 0,
            closure,
            hidden,
            published,
            won_back,
            replaced,
            cut_off: self
                .hidden
                .iter()
                .filter(|h| h.0.subject.is_blank() && !h.0.is_helper() && self.is_cut_off(h.0))
                .count(),
            rounds,
            rules: Vec::new(),
        }
    }

    /// The new facts that are published in place of a hidden one, sorted.
    pub fn replaced(&self) -> impl Iterator<Item = &NewFact> {
        let hidden =
            self.hidden.iter().map(|hidden| hidden.0).filter(|_| !self.replacements.is_empty());
        let hidden: HashSet<Fact> = hidden.collect();
        self.replacements
            .iter()
            .filter(move |one| hidden.contains(&one.old) && !hidden.contains(&one.new))
    }

    /// [`Self::stats`], the waivers and the time of each phase, as `--stats` has them.
    pub fn stats_json(&self) -> serde_json::Value {
        let stats = self.stats();
        let rules = stats
            .rules
            .iter()
            .map(|r| json!({"name": r.name, "axiom": r.is_axiom, "hidden": r.hidden}));
        let seconds = self
            .phases
            .iter()
            .map(|(phase, time)| ((*phase).to_owned(), json!(time.as_secs_f64())));
        let waivers = self.instance.waivers.iter().map(|waiver| {
            let cause = waiver.cause.details();
            let place = cause.place.as_ref().map(ToString::to_string);
            json!({"flag": waiver.flag, "place": place, "message": cause.message})
        });
        json!({
            "version": STATS_VERSION,
            "asserted": stats.asserted,
            "closure": stats.closure,
            "hidden": stats.hidden,
            "published": stats.published,
            "won_back": stats.won_back,
            "replaced": stats.replaced,
            "cut_off": stats.cut_off,
            "rounds": stats.rounds,
            "rules": rules.collect::<Vec<_>>(),
            "waivers": waivers.collect::<Vec<_>>(),
            "seconds": seconds.collect::<serde_json::Map<_, _>>(),
        })
    }

    fn rule_stats(&self) -> Vec<RuleStats> {
        let Some(causes) = &self.causes else { return Vec::new() };
        let rules = &self.instance.theory.dependencies;
        let is_axiom =
            |rule: usize| !matches!(rules.get(rule).map(|r| &r.origin), Some(Origin::Policy(_)));
        // One axiom can be several rules, and so can a rule with alternatives.
        let first_of_name =
            (0..=rules.len()).rev().map(|r| ((is_axiom(r), self.instance.theory.rule_name(r)), r));
        let first_of_name: foldhash::HashMap<_, _> = first_of_name.collect();
        let merged = (0..=rules.len())
            .map(|r| first_of_name[&(is_axiom(r), self.instance.theory.rule_name(r))])
            .collect_vec();
        let mut counts = vec![0; merged.len()];
        for of_fact in causes.chunk_by(|a, b| a.0 == b.0).filter(|causes| !causes[0].0.is_helper())
        {
            of_fact
                .iter()
                .filter_map(|(_, rule)| merged.get(*rule as usize).copied())
                .sorted()
                .dedup()
                .for_each(|r| counts[r] += 1);
        }
        let counts = counts.into_iter().enumerate().filter(|(rule, _)| merged[*rule] == *rule);
        let stats = counts.map(|(rule, hidden)| RuleStats {
            name: self.instance.theory.rule_name(rule).to_owned(),
            is_axiom: is_axiom(rule),
            hidden,
        });
        stats.filter(|rule| !rule.is_axiom || rule.hidden > 0).collect()
    }
}

pub(crate) fn count_asserted(instance: &Instance) -> usize {
    let facts = instance.censored_facts();
    let own = facts.filter(|&fact| !fact.is_helper() && instance.processes.owns(fact));
    count_distinct(instance, own.collect())
}

pub(crate) fn count_distinct(instance: &Instance, mut facts: Vec<Fact>) -> usize {
    instance.pool.install(|| facts.par_sort_unstable());
    facts.dedup();
    facts.len()
}

/// Each fact with each rule that hid it in the first round in which any did, in order.
pub(crate) fn causes(mut changes: Vec<Hiding>) -> Vec<(Fact, u32)> {
    changes.par_sort_unstable_by_key(|change| (change.fact, change.round, change.rule));
    let mut causes = Vec::new();
    for of_fact in changes.chunk_by(|a, b| a.fact == b.fact) {
        let by_rule = of_fact.chunk_by(|a, b| (a.round, a.rule) == (b.round, b.rule));
        let net = by_rule.filter(|same| same.iter().map(|c| c.change).sum::<i32>() > 0);
        let mut first_round = None;
        let first =
            net.map(|same| same[0]).take_while(|c| c.round == *first_round.get_or_insert(c.round));
        causes.extend(first.map(|hiding| (hiding.fact, hiding.rule)));
    }
    causes
}
