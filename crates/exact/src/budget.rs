//! The time that a search may take.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use itertools::Itertools;
use rayon::prelude::*;

use crate::Circuit;

/// When a search gives up.
#[derive(Clone, Copy, Debug)]
pub struct Deadline(Option<Instant>);

/// The deadline has passed.
pub struct OutOfTime;

/// The part that had taken the most time when the deadline passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooHard {
    /// How many facts it has.
    pub facts: usize,
    /// How many requirements tie them together.
    pub requirements: usize,
    /// The rules of those requirements, in order.
    pub rules: Vec<usize>,
}

impl Deadline {
    /// The deadline that is this far from now.
    pub fn after(budget: Duration) -> Self {
        Self(Instant::now().checked_add(budget))
    }

    pub(crate) fn has_passed(self) -> bool {
        self.0.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn check(self) -> Result<(), OutOfTime> {
        if self.has_passed() { Err(OutOfTime) } else { Ok(()) }
    }
}

impl TooHard {
    pub(crate) fn of(part: &Circuit) -> Self {
        let rules = part.requirements.iter().map(|requirement| requirement.rule as usize);
        Self {
            facts: part.facts().count(),
            requirements: part.requirements.len(),
            rules: rules.sorted().dedup().collect(),
        }
    }
}

/// Solves all jobs in parallel. Once time is up every job fails, so the slowest takes the blame.
pub fn solve_all<J: Send, T: Send>(
    jobs: Vec<J>,
    solve: impl Fn(J) -> Result<T, TooHard> + Sync,
) -> Result<Vec<T>, TooHard> {
    let timed = |job| {
        let started = Instant::now();
        solve(job).map_err(|part| (started.elapsed(), part))
    };
    let results: Vec<_> = jobs.into_par_iter().with_max_len(1).map(timed).collect();
    let (solved, failed): (Vec<_>, Vec<_>) = results.into_iter().partition_result();
    let slowest = failed.into_iter().min_by_key(|(time, _)| Reverse(*time));
    slowest.map_or(Ok(solved), |(_, part)| Err(part))
}
