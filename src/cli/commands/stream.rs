//! `tacita stream`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use clap::Args;
use signal_hook::consts::{SIGINT, SIGTERM};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::OutputFile;
use tacita_rdf::patch::Update;

use crate::cli::Exit;
use crate::cli::cluster::{self, ClusterArguments};
use crate::cli::inputs::{self, Inputs, SemanticsName};
use crate::cli::records::{Checkpoint, Records};
use crate::cli::terminal::{self, count};
use crate::stream::updates::{Next, Updates};
use crate::stream::{Outcome, Stream};

const EXAMPLES: &str = "\
Examples:
  tacita stream dump.nt --ontology schema.ttl --policy rules.policy --updates changes.rdfp
  tacita stream dump.nt --policy rules.policy --updates changes.rdfp --follow \\
      --initial public.nt --deltas public.rdfp --checkpoint run.checkpoint";

/// Keep the published facts current under updates in RDF Patch
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The transactions: a file, a named pipe, or `-` for standard input
    #[arg(long, value_name = "FILE")]
    updates: PathBuf,
    /// Wait for more updates, until SIGINT or SIGTERM
    #[arg(long)]
    follow: bool,
    /// Which facts of a violation are hidden: mpv or ampv
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    semantics: SemanticsName,
    /// Where the changes to the published facts go, as RDF Patch
    #[arg(long, value_name = "FILE", default_value = "-")]
    deltas: PathBuf,
    /// Also write the published facts before any update
    #[arg(long, value_name = "FILE")]
    initial: Option<PathBuf>,
    /// Also write the published facts at exit
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a line of JSON for each transaction, to a file that only its owner can read
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Record progress, so that the same command carries on after a crash
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Go on after a rejected transaction
    #[arg(long)]
    skip_rejected: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    cluster: ClusterArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        let started = Instant::now();
        self.check()?;
        let (mut loader, semantics) = (self.inputs.loader(), self.semantics.into());
        let writes = self.cluster.writes();
        let open = |path: &PathBuf| Checkpoint::open(path, &loader, semantics, &self.updates);
        let checkpoint = self.checkpoint.as_ref().filter(|_| writes).map(open).transpose()?;
        let mut updates = if writes {
            Updates::open(&self.updates, self.follow, &loader.reading)?
        } else {
            Updates::relayed(&self.updates, self.follow, &loader.reading)
        };
        let mut cuts: Vec<u64> =
            checkpoint.iter().flat_map(|checkpoint| checkpoint.cuts.clone()).collect();
        loader.cluster = self.cluster.connect()?;
        if let Some(cluster) = &loader.cluster {
            let flags =
                [self.follow, self.skip_rejected, self.initial.is_some(), self.output.is_some()];
            cluster.agree(&[("their flags", crate::cluster::digest(&format!("{flags:?}")))])?;
            let bytes =
                cluster.broadcast(cuts.iter().flat_map(|cut| cut.to_le_bytes()).collect())?;
            cuts = bytes.as_chunks().0.iter().map(|cut| u64::from_le_bytes(*cut)).collect();
        }
        updates.cluster = loader.cluster.clone();
        updates.repeat_cuts(cuts);

        let instance = inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let stream = Stream::new(instance, semantics)?;
        drop(bar);
        let stop = stop_on_signals()?;
        write_published(&stream, self.initial.as_deref(), writes)?;
        let records = writes
            .then(|| Records::open(&self.deltas, self.log.as_deref(), checkpoint))
            .transpose()?;
        let skips_rejected = self.skip_rejected;
        let mut run = Run { stream, records, skips_rejected, totals: Totals::default() };
        run.stream.take_warnings().iter().for_each(terminal::say);

        let followed = run.follow(&mut updates, &stop);
        let Run { stream, records, totals, .. } = run;
        stream.notices.totals().for_each(terminal::say);
        followed.and(records.map_or(Ok(()), Records::finish))?;
        write_published(&stream, self.output.as_deref(), writes)?;
        cluster::finish(&stream.instance)?;
        terminal::say(format_args!(
            "applied {} ({} aborted, {} rejected), which published {} and withdrew {} ({:.2} s)",
            count(totals.applied, "transaction"),
            totals.aborted,
            totals.rejected,
            count(totals.added, "fact"),
            indicatif::HumanCount(totals.removed as u64),
            started.elapsed().as_secs_f64(),
        ));
        // Freeing the indexes of a large dataflow one by one would only delay the exit.
        std::mem::forget(stream);
        Ok(Exit::Done)
    }

    /// Finds the mistakes that should not wait for the data to be read.
    fn check(&self) -> Result<()> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        Stream::check_semantics(self.semantics.into())?;
        let optional = [&self.initial, &self.output, &self.log, &self.checkpoint];
        let outputs = optional.into_iter().flatten().chain([&self.deltas]);
        let outputs: Vec<_> = outputs.map(PathBuf::as_path).collect();
        self.inputs
            .check_outputs(&[self.cluster.files(), vec![&self.updates]].concat(), &outputs)?;
        if !self.cluster.writes() {
            return Ok(());
        }
        inputs::warn_of_misleading_names(self.initial.iter().chain(&self.output));
        if let Some(checkpoint) = &self.checkpoint {
            let mut resumed = [checkpoint, &self.deltas].into_iter().chain(&self.log);
            if let Some(path) =
                resumed.find(|path| tacita_rdf::is_packed(&path.to_string_lossy(), &[]))
            {
                let cause =
                    format!("--checkpoint cannot carry on with the compressed {}", path.display());
                return Err(Diagnostic::usage(cause).remedy("write it as plain text"));
            }
            if checkpoint.as_os_str() == "-" || checkpoint.metadata().is_ok_and(|m| !m.is_file()) {
                return Err(
                    Diagnostic::usage("--checkpoint must name a file").remedy("give a path")
                );
            }
        }
        // Opening a pipe for a trial would tell its reader that the output is over.
        let mut files = outputs
            .iter()
            .filter(|path| path.metadata().map_or(true, |m| m.is_file() || m.is_dir()));
        files.try_for_each(|path| match path.to_str() {
            Some("-") => Ok(()),
            _ => OutputFile::create(path, true).map(drop),
        })
    }
}

/// A flag that SIGINT and SIGTERM set.
pub(super) fn stop_on_signals() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&stop))
            .map_err(|error| Diagnostic::environment(format!("cannot handle signals: {error}")))?;
    }
    Ok(stop)
}

fn write_published(stream: &Stream, path: Option<&Path>, writes: bool) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    if !writes {
        return stream
            .write_published(std::io::sink())
            .map_err(|error| tacita_rdf::write_failure("-", &error));
    }
    let mut file = OutputFile::create(path, false)?;
    file.write_with(|out| stream.write_published(out))?;
    file.commit()
}

#[derive(Default)]
struct Totals {
    applied: usize,
    aborted: usize,
    rejected: usize,
    added: usize,
    removed: usize,
}

struct Run {
    stream: Stream,
    /// Only process 0 of a cluster has them.
    records: Option<Records>,
    skips_rejected: bool,
    totals: Totals,
}

impl Run {
    fn follow(&mut self, updates: &mut Updates, stop: &AtomicBool) -> Result<()> {
        loop {
            // In a cluster, a signal to any process stops all of them after the same transaction.
            let is_stopping = self.stream.instance.total(stop.load(Ordering::Relaxed).into())? > 0;
            // To stop in a replay would publish facts that the deltas have withdrawn.
            let is_replaying =
                self.records.as_ref().is_some_and(|records| !records.has_caught_up());
            if is_stopping && self.stream.instance.total(is_replaying.into())? == 0 {
                return Ok(());
            }
            match (updates.next()?, &mut self.records) {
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
                    self.totals.added += changes.added.len();
                    self.totals.removed += changes.removed.len();
                }
                Outcome::Aborted => self.totals.aborted += 1,
                Outcome::Rejected(cause) | Outcome::Failed(cause) => {
                    self.totals.rejected += 1;
                    if self.records.as_ref().is_some_and(|records| !records.is_replayed(update)) {
                        terminal::say(cause.clone().waived());
                    }
                }
            }
        }
        self.stream.take_warnings().iter().for_each(terminal::say);
        ending.map_or(Ok(()), Err)
    }
}
