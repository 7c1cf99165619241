//! What `stream` writes as it goes: the deltas, the log and the checkpoint.
//!
//! A run is deterministic, so one that resumes replays the updates from their start. Its deltas
//! are compared with those in the file until it has caught up, and only then appended.

mod checkpoint;
mod deltas;
mod fingerprint;
mod log;

use std::path::Path;
use std::time::Instant;

use tacita_diagnostic::Result;
use tacita_rdf::patch::{Update, push_block};

pub use checkpoint::Checkpoint;

use crate::stream::{Outcome, Stream};
use checkpoint::Progress;
use deltas::Deltas;
use log::Log;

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
    pub fn is_replayed(&self, update: &Update) -> bool {
        update.number <= self.resumed.transactions
    }

    /// Whether this run has come as far as the files say.
    pub fn has_caught_up(&self) -> bool {
        self.progress.transactions >= self.resumed.transactions && self.deltas.has_caught_up()
    }

    /// Writes down a group of transactions. The first `passed` will not be tried again.
    pub fn write(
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
                push_block(&mut self.blocks, &dictionary, &changes.removed, &changes.added);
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
    pub fn save(&mut self) -> Result<()> {
        self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.save(self.progress))
    }

    /// Refuses deltas that the updates, all of which have been read, do not account for.
    pub fn check_complete(&self) -> Result<()> {
        self.deltas.check_complete()
    }

    /// Writes the last bytes of each file.
    pub fn finish(mut self) -> Result<()> {
        self.save()?;
        self.deltas.finish()?;
        self.log.map_or(Ok(()), Log::finish)
    }
}

/// Opens what an earlier run may have left.
fn open_if_there(path: &Path) -> Result<Option<std::fs::File>> {
    match std::fs::File::open(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        file => file.map(Some).map_err(|error| unreadable(path, &error)),
    }
}

fn unreadable(path: &Path, error: &std::io::Error) -> tacita_diagnostic::Diagnostic {
    tacita_rdf::read_failure(&path.to_string_lossy().into(), error)
}
