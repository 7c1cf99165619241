//! `tacita censor`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use serde_json::json;
use tacita_diagnostic::Result;
use tacita_rdf::{FinishedFile, OutputFile};

use crate::cli::Exit;
use crate::cli::cluster::{self, ClusterArguments};
use crate::cli::inputs::{self, Inputs, Search, SemanticsName};
use crate::cli::terminal::{self, count};
use crate::{Censor, Explainer, Semantics};

/// The version of the format of `--stats`.
const STATS_VERSION: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  tacita censor dump.nt --ontology schema.ttl --policy rules.policy -o public.nt
  tacita censor dump.ttl.gz --policy rules.policy --asserted-only -o public.nt.zst --hidden secret.nt";

/// Write the facts that are safe to publish, as sorted N-Triples
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Where the published facts go; .gz, .bz2, .xz and .zst compress
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Which facts of a violation are hidden
    #[arg(long, value_enum, default_value_t)]
    semantics: SemanticsName,
    #[command(flatten)]
    search: Search,
    /// Also write the hidden facts, to a file that only its owner can read
    #[arg(long, value_name = "FILE")]
    hidden: Option<PathBuf>,
    /// Also write counts and times, as JSON
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Also write an HTML page on what is hidden and why, which only its owner can read
    #[arg(long, value_name = "FILE", conflicts_with = "hosts")]
    report: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    cluster: ClusterArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        let started = Instant::now();
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        let options = self.search.options(self.semantics, &self.inputs)?;
        options.semantics.require_censor()?;
        let paths =
            [Some(&self.output), self.hidden.as_ref(), self.stats.as_ref(), self.report.as_ref()];
        self.inputs.check_outputs(
            &self.cluster.files(),
            &paths.iter().flatten().map(Path::new).collect::<Vec<_>>(),
        )?;
        if self.cluster.is_on() {
            options.semantics.require_rounds("be shared between processes")?;
        }
        let options = options.count_rules(self.stats.is_some()).keep_record(self.report.is_some());
        let mut loader = self.inputs.loader();
        if !self.cluster.writes() {
            return self.cluster.assist_censor(loader, &options);
        }
        inputs::warn_of_misleading_names(self.hidden.iter().chain([&self.output]));
        // An output that cannot be written should not wait for the run.
        let create = |path: &Option<PathBuf>, is_private| {
            path.as_ref().map(|path| OutputFile::create(path, is_private)).transpose()
        };
        let output = OutputFile::create(&self.output, false)?;
        let (hidden, stats) = (create(&self.hidden, true)?, create(&self.stats, false)?);
        let report = create(&self.report, true)?;

        loader.cluster = self.cluster.connect()?;
        let instance = inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let mut censor = Censor::new(&instance, &options)?;
        drop(bar);
        censor.warnings().iter().for_each(terminal::say);

        let writing = Instant::now();
        let bar = (self.output != Path::new("-")).then(|| terminal::progress("writing", None));
        let mut finished = Vec::from_iter(fill(hidden, |out| censor.write_hidden(out))?);
        finished.extend(fill(Some(output), |out| censor.write_published(out))?);
        censor.phases.push(("write", writing.elapsed()));
        finished.extend(fill(stats, |out| write_stats(&censor, out))?);
        let totals = censor.totals();
        if report.is_some() {
            let explainer = Explainer::new(censor, options.semantics)?;
            finished.extend(fill(report, |out| explainer.write_report(out))?);
        }
        finished.into_iter().try_for_each(FinishedFile::commit)?;
        cluster::finish(&instance)?;
        drop(bar);

        let won_back = match options.semantics {
            Semantics::Optimal => format!(", won back {}", count(totals.won_back, "fact")),
            _ => String::new(),
        };
        terminal::say(format_args!(
            "published {}, hid {} of a closure of {} in {}{won_back} ({:.2} s)",
            count(totals.published, "fact"),
            indicatif::HumanCount(totals.hidden as u64),
            indicatif::HumanCount(totals.closure as u64),
            count(totals.rounds.len(), "round"),
            started.elapsed().as_secs_f64(),
        ));
        Ok(Exit::Done)
    }
}

/// Writes a whole file, which does not get its name yet.
fn fill(
    file: Option<OutputFile>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Result<Option<FinishedFile>> {
    file.map(|mut file| file.write_with(write).and_then(|()| file.finish())).transpose()
}

fn write_stats(censor: &Censor<'_>, out: &mut impl Write) -> io::Result<()> {
    let stats = censor.stats();
    let rules = stats
        .rules
        .iter()
        .map(|r| json!({"name": r.name, "axiom": r.is_axiom, "hidden": r.hidden}));
    let seconds =
        censor.phases.iter().map(|(phase, time)| ((*phase).to_owned(), json!(time.as_secs_f64())));
    let document = json!({
        "version": STATS_VERSION,
        "asserted": stats.asserted,
        "closure": stats.closure,
        "hidden": stats.hidden,
        "published": stats.published,
        "won_back": stats.won_back,
        "rounds": stats.rounds,
        "rules": rules.collect::<Vec<_>>(),
        "seconds": seconds.collect::<serde_json::Map<_, _>>(),
    });
    writeln!(out, "{document:#}")
}
