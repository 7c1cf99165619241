//! `tacita stream`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use tacita_cluster::digest;
use tacita_diagnostic::Result;
use tacita_instance::{Instance, Lifetime};
use tacita_rdf::{Format, OutputFile};
use tacita_stream::{Checkpoint, Records, Session, Stream, Totals, Updates};

use crate::cli::cluster::ClusterArguments;
use crate::cli::exit::Exit;
use crate::cli::inputs::{self, FormatName, Inputs, SemanticsName};
use crate::cli::release::ReleaseArguments;
use crate::cli::signals::stop_on_signals;
use crate::cli::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  tacita stream dump.nt --ontology schema.ttl --policy rules.policy --updates changes.rdfp
  tacita stream dump.nt --policy rules.policy --updates changes.rdfp --follow \\
      --initial public.nt --deltas public.rdfp --checkpoint run.checkpoint";

/// Keep the published facts current under updates in RDF Patch
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("release", |flag| flag.conflicts_with("hosts")))]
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
    /// With --release, the syntax of those two [default: by their names, or else nt or nq]
    #[arg(long, ignore_case = true, value_name = "FORMAT", requires = "release")]
    output_format: Option<FormatName>,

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
    release: ReleaseArguments,
    #[command(flatten)]
    cluster: ClusterArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        let started = Instant::now();
        self.check()?;
        let (mut loader, semantics) = (self.release.loader(&self.inputs), self.semantics.into());
        let writes = self.cluster.writes();
        let is_pipe = writes && !self.updates.is_file();
        loader.lifetime = match &self.checkpoint {
            _ if self.follow || is_pipe => Lifetime::Following,
            Some(_) => Lifetime::Resumable,
            None => Lifetime::Once,
        };
        let open = |path: &PathBuf| Checkpoint::open(path, &loader, semantics, &self.updates);
        let checkpoint = self.checkpoint.as_ref().filter(|_| writes).map(open).transpose()?;
        let mut updates = if writes {
            Updates::open(&self.updates, self.follow, &loader.reading)?
        } else {
            Updates::relayed(&self.updates, self.follow, &loader.reading)
        };
        loader.processes = self.cluster.connect()?;
        if let Some(cluster) = loader.processes.cluster() {
            let flags =
                [self.follow, self.skip_rejected, self.initial.is_some(), self.output.is_some()];
            cluster.agree(&[("their flags", digest(&format!("{flags:?}")))])?;
        }
        updates
            .join(&loader.processes, checkpoint.as_ref().map_or(&[], |earlier| &earlier.cuts))?;

        let instance = inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let stream = Stream::new(instance, semantics)?;
        drop(bar);
        let stop = stop_on_signals()?;
        self.write(&stream, self.initial.as_deref())?;
        let records = writes
            .then(|| Records::open(&self.deltas, self.log.as_deref(), checkpoint))
            .transpose()?;
        let (skips_rejected, warn) = (self.skip_rejected, &terminal::say);
        let mut session =
            Session { stream, records, skips_rejected, totals: Totals::default(), warn };
        session.stream.take_warnings().iter().for_each(terminal::say);

        let followed = session.follow(&mut updates, &stop);
        let Session { stream, records, totals, .. } = session;
        stream.warning_totals().for_each(terminal::say);
        followed.and(records.map_or(Ok(()), Records::finish))?;
        self.write(&stream, self.output.as_deref())?;
        loader.processes.finish()?;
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
        self.inputs.check_outputs(
            &[self.cluster.files(), self.release.files(), vec![&self.updates]].concat(),
            &outputs,
        )?;
        if !self.cluster.writes() {
            return Ok(());
        }
        if !self.release.release {
            inputs::warn_of_misleading_names(self.initial.iter().chain(&self.output));
        }
        if let Some(checkpoint) = &self.checkpoint {
            let records = self.log.iter().map(PathBuf::as_path);
            Checkpoint::check_paths(
                checkpoint,
                &Vec::from_iter([&*self.deltas].into_iter().chain(records)),
            )?;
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

    /// Writes the published facts as they are now.
    fn write(&self, stream: &Stream, path: Option<&Path>) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        if !self.cluster.writes() {
            let written = stream.write_published(std::io::sink());
            return written.map_err(|error| tacita_rdf::write_failure("-", &error));
        }
        let (facts, graphs) = (stream.sorted(), stream.graphs());
        let asked = if self.release.release {
            self.output_format.map(Into::into)
        } else {
            Some(Format::NTriples)
        };
        let (format, loss) =
            Instance::output_format(asked, &path.to_string_lossy(), !graphs.is_empty());
        loss.iter().for_each(terminal::say);
        stream.instance.check_format(&facts, &graphs, format)?;
        let mut file = OutputFile::create(path, false)?;
        file.write_with(|out| stream.instance.write(&facts, &graphs, format, out))?;
        file.commit()
    }
}
