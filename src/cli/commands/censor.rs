//! `tacita censor`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use tacita_censor::{Censor, Options, Semantics, require_censor, require_rounds};
use tacita_diagnostic::Result;
use tacita_explain::{Explainer, take_evidence};
use tacita_instance::Loader;
use tacita_rdf::{FinishedFile, OutputFile, write_failure};

use crate::cli::cluster::ClusterArguments;
use crate::cli::exit::Exit;
use crate::cli::inputs::{self, Inputs, Search, SemanticsName};
use crate::cli::outputs::{create, fill};
use crate::cli::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  tacita censor dump.nt --ontology schema.ttl --policy rules.policy -o public.nt
  tacita censor dump.ttl.gz --policy rules.policy --asserted-only -o public.nt.zst --hidden secret.nt";

/// Write all that follows from the data and is safe, as sorted N-Triples
///
/// To give out a dump, use `tacita publish`.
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
        require_censor(options.semantics)?;
        let paths =
            [Some(&self.output), self.hidden.as_ref(), self.stats.as_ref(), self.report.as_ref()];
        self.inputs.check_outputs(
            &self.cluster.files(),
            &paths.iter().flatten().map(Path::new).collect::<Vec<_>>(),
        )?;
        if self.cluster.is_on() {
            require_rounds(options.semantics, "be shared between processes")?;
        }
        let options = Options {
            counts_rules: self.stats.is_some(),
            keeps_record: self.report.is_some(),
            ..options
        };
        let mut loader = self.inputs.loader();
        if !self.cluster.writes() {
            loader.processes = self.cluster.connect()?;
            return assist(&loader, &options);
        }
        inputs::warn_of_misleading_names(self.hidden.iter().chain([&self.output]));
        let output = OutputFile::create(&self.output, false)?;
        let (hidden, stats) =
            (create(self.hidden.as_ref(), true)?, create(self.stats.as_ref(), false)?);
        let report = create(self.report.as_ref(), true)?;

        loader.processes = self.cluster.connect()?;
        let instance = inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let mut censor = Censor::new(&instance, &options)?;
        drop(bar);
        instance.superproperty_warnings().iter().chain(&censor.warnings()).for_each(terminal::say);
        censor.cut_off_nodes().filter(|_| !self.cluster.is_on()).iter().for_each(terminal::say);

        let writing = Instant::now();
        let bar = (self.output != Path::new("-")).then(|| terminal::progress("writing", None));
        let mut finished = Vec::from_iter(fill(hidden, |out| censor.write_hidden(out))?);
        finished.extend(fill(Some(output), |out| censor.write_published(out))?);
        censor.phases.push(("write", writing.elapsed()));
        finished.extend(fill(stats, |out| writeln!(out, "{:#}", censor.stats_json()))?);
        let totals = censor.totals();
        if report.is_some() {
            let evidence = &take_evidence(&mut censor)?;
            let explainer = Explainer { censor: &censor, evidence };
            finished.extend(fill(report, |out| tacita_report::write_report(explainer, out))?);
        }
        finished.into_iter().try_for_each(FinishedFile::commit)?;
        instance.processes.finish()?;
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

/// All that a process other than 0 does.
fn assist(loader: &Loader, options: &Options) -> Result<Exit> {
    let instance = inputs::load(loader)?;
    let censor = Censor::new(&instance, options)?;
    censor.write_published(io::sink()).map_err(|error| write_failure("-", &error))?;
    instance.processes.finish().map(|()| Exit::Done)
}
