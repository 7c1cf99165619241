//! Which rule's hiding set off which.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::rules::{Rules, spread};

/// About the most facts that are traced back. Every rule gets an equal share.
const MAX_TRACED: usize = 30_000;

/// One rule hid what the head of another needed. Both are rows of [`Rules`].
pub struct Trigger {
    pub from: usize,
    pub to: usize,
    /// The traced facts that `to` hid for that reason.
    pub facts: usize,
}

pub struct Triggers {
    /// The most frequent first.
    pub all: Vec<Trigger>,
    pub traced: usize,
    /// The facts hidden after the first round, once for each rule that hid them.
    pub late: usize,
}

impl Triggers {
    /// Traces facts that were hidden after the first round back to the fact that their head lost.
    pub fn new(rules: &Rules<'_>) -> Self {
        let late =
            rules.rows.iter().map(|row| &row.facts[row.facts.partition_point(|h| h.round == 1)..]);
        let late = late.enumerate().filter(|(_, facts)| !facts.is_empty()).collect_vec();
        let total = late.iter().map(|(_, facts)| facts.len()).sum();
        let each = if total <= MAX_TRACED { total } else { MAX_TRACED.div_ceil(late.len()) };
        let sample = late.iter().flat_map(|&(to, facts)| spread(facts, each).map(move |h| (to, h)));
        let pairs = sample.clone().flat_map(|(to, hidden)| {
            let cause = rules.explainer.cause(hidden.fact, hidden.number);
            cause.into_iter().flat_map(|cause| rules.hiding(cause)).map(move |from| (from, to))
        });
        let all = pairs.counts().into_iter().map(|((from, to), facts)| Trigger { from, to, facts });
        let all = all.sorted_by_key(|trigger| (Reverse(trigger.facts), trigger.from, trigger.to));
        Self { all: all.collect(), traced: sample.count(), late: total }
    }
}
