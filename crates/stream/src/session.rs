//! Runs updates through a stream and into its records, until they end or it is told to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::patch::Update;

use crate::outcome::Outcome;
use crate::records::Records;
use crate::stream::Stream;
use crate::updates::{Next, Updates};

/// What became of the transactions so far.
#[derive(Default)]
pub struct Totals {
    /// The transactions that stand.
    pub applied: usize,
    /// Those that their writer discarded.
    pub aborted: usize,
    /// Those that were rejected and skipped.
    pub rejected: usize,
    /// The facts that came to be published.
    pub added: usize,
    /// The facts that were withdrawn.
    pub removed: usize,
}

/// One run of `tacita stream`.
pub struct Session<'a> {
    /// The stream.
    pub stream: Stream,
    /// Its files. Only process 0 of a cluster has them.
    pub records: Option<Records>,
    /// Go on after a rejected transaction.
    pub skips_rejected: bool,
    /// The counts so far.
    pub totals: Totals,
    /// Is given each warning as it arises.
    pub warn: &'a dyn Fn(Diagnostic),
}

impl Session<'_> {
    /// Applies transactions until the updates end, one fails, or `stop` is set.
    pub fn follow(&mut self, updates: &mut Updates, stop: &AtomicBool) -> Result<()> {
        loop {
            // In a cluster, a signal to any process stops all of them after the same transaction.
            let is_stopping =
                self.stream.instance.processes.total(stop.load(Ordering::Relaxed).into())? > 0;
            // To stop in a replay would publish facts that the deltas have withdrawn.
            let is_replaying =
                self.records.as_ref().is_some_and(|records| !records.has_caught_up());
            if is_stopping && self.stream.instance.processes.total(is_replaying.into())? == 0 {
                return Ok(());
            }
            match (updates.read()?, &mut self.records) {
                (Next::Group(group, _), _) if group.is_empty() => {}
                (Next::Group(group, read_at), _) => self.apply(group, read_at)?,
                (Next::Quiet, None) if !is_stopping => {}
                (Next::Quiet, Some(records)) if !is_stopping => {
                    records.check_complete().and_then(|()| records.save())?
                }
                (Next::Quiet | Next::End, records) => {
                    return records.as_ref().map_or(Ok(()), Records::check_complete);
                }
            }
        }
    }

    fn apply(&mut self, group: Vec<Update>, read_at: Instant) -> Result<()> {
        let outcomes = self.stream.apply_all(&group, self.skips_rejected);
        let ending = match outcomes.last() {
            Some(Outcome::Rejected(cause)) if !self.skips_rejected => {
                Some(cause.clone().note("--skip-rejected goes on without such transactions"))
            }
            Some(Outcome::Failed(cause)) => Some(cause.clone()),
            _ => None,
        };
        let passed = outcomes.len() - usize::from(ending.is_some());
        let group: Vec<_> = group.into_iter().zip(outcomes).collect();
        if let Some(records) = &mut self.records {
            records.write(&self.stream, &group, passed, read_at)?;
        }
        for (update, outcome) in &group[..passed] {
            match outcome {
                Outcome::Applied(changes) => {
                    self.totals.applied += 1;
                    self.totals.added += changes.rows.added.len();
                    self.totals.removed += changes.rows.removed.len();
                }
                Outcome::Aborted => self.totals.aborted += 1,
                Outcome::Rejected(cause) | Outcome::Failed(cause) => {
                    self.totals.rejected += 1;
                    if self.records.as_ref().is_some_and(|records| !records.is_replayed(update)) {
                        (self.warn)(cause.clone().waived());
                    }
                }
            }
        }
        self.stream.take_warnings().into_iter().for_each(self.warn);
        ending.map_or(Ok(()), Err)
    }
}
