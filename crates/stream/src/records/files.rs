//! Writes the deltas, the log and the checkpoint in an order that a crash can stop anywhere.

use std::path::Path;
use std::time::Instant;

use tacita_diagnostic::Result;
use tacita_rdf::patch::{Update, push_block};

use super::checkpoint::{Checkpoint, Progress};
use super::deltas::Deltas;
use super::log::Log;
use crate::outcome::Outcome;
use crate::stream::Stream;

/// The files that a stream writes as it goes.
pub struct Records {
    deltas: Deltas,
    log: Option<Log>,
    checkpoint: Option<Checkpoint>,
    /// How far an earlier run is known to have come, and how far this one has.
    resumed: Progress,
    progress: Progress,
    blocks: String,
}

impl Records {
    /// Starts the files, or carries on with those of the run that left the checkpoint.
    pub fn open(
        deltas: &Path,
        log: Option<&Path>,
        mut checkpoint: Option<Checkpoint>,
    ) -> Result<Self> {
        let resumed = checkpoint.as_ref().and_then(Checkpoint::resumed);
        let deltas = Deltas::open(deltas, resumed.map(|progress| progress.deltas))?;
        let resumed = resumed.unwrap_or_default();
        let log = log.map(|path| Log::open(path, resumed.transactions)).transpose()?;
        // Only now, so that no checkpoint ever vouches for the deltas of another run.
        checkpoint.as_mut().map(Checkpoint::begin).transpose()?;
        let (progress, blocks) = Default::default();
        Ok(Self { deltas, log, checkpoint, resumed, progress, blocks })
    }

    /// Whether an earlier run has already dealt with a transaction.
    pub(crate) fn is_replayed(&self, update: &Update) -> bool {
        update.number <= self.resumed.transactions
    }

    /// Whether this run has come as far as the files say.
    pub(crate) fn has_caught_up(&self) -> bool {
        self.progress.transactions >= self.resumed.transactions && self.deltas.has_caught_up()
    }

    /// Writes down a group of transactions. The first `passed` will not be tried again.
    pub(crate) fn write(
        &mut self,
        stream: &Stream,
        group: &[(Update, Outcome)],
        passed: usize,
        read_at: Instant,
    ) -> Result<()> {
        self.blocks.clear();
        for (update, outcome) in &group[..passed] {
            if let Outcome::Applied(changes) = outcome {
                let dictionary = stream.instance.terms.read();
                push_block(
                    &mut self.blocks,
                    &dictionary,
                    &changes.rows.removed,
                    &changes.rows.added,
                );
            }
            // Before its delta: nothing in the updates tells where this transaction ended.
            if let (Some(checkpoint), true) = (&mut self.checkpoint, update.is_cut) {
                checkpoint.cut(update.end)?;
            }
            (self.progress.transactions, self.progress.updates) = (update.number, update.end);
        }
        self.deltas.write(self.blocks.as_bytes())?;
        self.progress.deltas += self.blocks.len() as u64;
        let elapsed = read_at.elapsed();
        self.log.as_mut().map(|log| log.write(group, elapsed)).transpose()?;
        if self.checkpoint.as_ref().is_some_and(Checkpoint::is_due) {
            self.save()?;
        }
        Ok(())
    }

    /// Brings the checkpoint up to date.
    pub(crate) fn save(&mut self) -> Result<()> {
        self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.save(self.progress))
    }

    /// Refuses deltas that the updates, all of which have been read, do not account for.
    pub(crate) fn check_complete(&self) -> Result<()> {
        self.deltas.check_complete()
    }

    /// Writes the last bytes of each file.
    pub fn finish(mut self) -> Result<()> {
        self.save()?;
        self.deltas.finish()?;
        self.log.map_or(Ok(()), Log::finish)
    }
}
