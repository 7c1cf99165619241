//! `tacita publish`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use tacita_censor::{Censor, Options, require_rounds};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_explain::take_evidence;
use tacita_instance::Instance;
use tacita_rdf::{FinishedFile, OutputFile};
use tacita_release::{Accept, Release};
use tacita_report::{Output, write_release_report};

use crate::cli::exit::Exit;
use crate::cli::inputs::{self, FormatName, Inputs, SemanticsName};
use crate::cli::outputs::{create, fill};
use crate::cli::release::ReleaseArguments;
use crate::cli::terminal::{self, count};

/// So many fit on the screen that the findings leave.
const CAUTIONS_BESIDE_FINDINGS: usize = 3;

const EXAMPLES: &str = "\
Examples:
  tacita publish dump.ttl --ontology schema.ttl --policy rules.policy -o public.ttl --report report.html
  tacita publish --accept-echo dcterms:issued

Exits with 1, and writes no release, if there is a finding.";

/// Write a release: the data less its secrets, in the form in which it came
///
/// It first searches the release for echoes: published terms that repeat a hidden fact. That finds
/// likely slips, and is no guarantee.
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("release", |flag| flag.hide(true)))]
pub struct Arguments {
    /// Where the release goes; its name gives the syntax, and .gz, .bz2, .xz and .zst compress
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    /// The syntax of the release [default: by its name, or else nt, or nq if there are graphs]
    #[arg(long, ignore_case = true, value_name = "FORMAT")]
    output_format: Option<FormatName>,

    /// Accept the echoes with this property in their path; can be repeated; `all` skips the search
    #[arg(long, value_name = "PROPERTY")]
    accept_echo: Vec<String>,

    /// Accept the echoes of what is hidden with this property in its path; can be repeated
    #[arg(long, value_name = "PROPERTY")]
    accept_echo_of: Vec<String>,

    /// Which facts of a violation are hidden: mpv or ampv
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    semantics: SemanticsName,

    /// Treat a warning as a finding
    #[arg(long)]
    deny_warnings: bool,

    /// Also write the hidden facts, to a file that only its owner can read
    #[arg(long, value_name = "FILE")]
    hidden: Option<PathBuf>,

    /// Also write counts and all findings as JSON, to a file that only its owner can read
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,

    /// Also write the HTML page to sign, which only its owner can read
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(mut self) -> Result<Exit> {
        let started = Instant::now();
        self.check()?;
        let has_report = self.report.is_some();
        let start = if has_report { OutputFile::create_with_digest } else { OutputFile::create };
        let file = start(&self.output, false)?;
        let [hidden, stats, report] =
            [&self.hidden, &self.stats, &self.report].map(|path| create(path.as_ref(), true));
        let (hidden, stats, report) = (hidden?, stats?, report?);

        self.release.release = true;
        let mut loader = self.release.loader(&self.inputs);
        loader.reading.with_digest = has_report;
        let instance = inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let options = Options {
            keeps_record: has_report,
            counts_closure: stats.is_some(),
            ..Options::new(self.semantics.into())
        };
        let accept = self.accept_echo.iter().fold(Accept::none(), Accept::under);
        let mut release = Release::new(
            &instance,
            &options,
            &self.accept_echo_of.iter().fold(accept, Accept::of),
        )?;
        drop(bar);

        let (name, Censor { published, graphs, .. }) =
            (self.output.to_string_lossy(), &release.censor);
        let (format, loss) =
            Instance::output_format(self.output_format.map(Into::into), &name, !graphs.is_empty());
        let warnings = [release.censor.warnings(), Vec::from_iter(loss.clone())].concat();
        warnings.iter().for_each(terminal::say);
        let findings = release.gravest_findings();
        findings.iter().for_each(terminal::say);
        if findings.is_empty() {
            release.cautions.iter().for_each(terminal::say);
        } else {
            let lines = release
                .cautions
                .iter()
                .map(|caution| Diagnostic::caution(&caution.details().message));
            lines.take(CAUTIONS_BESIDE_FINDINGS).for_each(terminal::say);
        }
        let is_denied = self.deny_warnings && instance.warnings.len() + warnings.len() > 0;
        let file = Some(file).filter(|_| findings.is_empty() && !is_denied);
        if file.is_some() {
            instance.check_format(published, graphs, format)?;
        }

        let writing = Instant::now();
        let bar = (name != "-").then(|| terminal::progress("writing", None));
        let mut finished = Vec::from_iter(fill(hidden, |out| release.censor.write_hidden(out))?);
        let file = fill(file, |out| instance.write(published, graphs, format, out))?;
        release.censor.phases.push(("write", writing.elapsed()));
        finished.extend(fill(stats, |out| writeln!(out, "{:#}", release.stats_json()))?);
        let output = file.as_ref().map(|file| Output {
            name: name.to_string(),
            sha256: file.sha256(),
            warning: loss.map(|loss| loss.details().message.clone()),
        });
        if has_report {
            let evidence = take_evidence(&mut release.censor)?;
            finished.extend(fill(report, |out| {
                write_release_report(&release, &evidence, output.as_ref(), out)
            })?);
        }
        finished.into_iter().chain(file).try_for_each(FinishedFile::commit)?;
        drop(bar);
        if output.is_none() {
            terminal::say(self.refusal(&release));
            return Ok(Exit::Finding);
        }
        terminal::say(format_args!(
            "{} ({:.2} s)",
            summary(&release),
            started.elapsed().as_secs_f64()
        ));
        Ok(Exit::Done)
    }

    /// Finds the mistakes that should not wait for the data to be read.
    fn check(&self) -> Result<()> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        require_rounds(self.semantics.into(), "make a release")?;
        let secret =
            [&self.hidden, &self.stats, &self.report].into_iter().flatten().map(PathBuf::as_path);
        if secret.clone().any(OutputFile::is_stdout) {
            let cause = "--hidden, --stats and --report quote secrets, so they cannot go to standard output";
            return Err(Diagnostic::usage(cause).remedy("name a file"));
        }
        let outputs: Vec<&Path> = secret.chain([&*self.output]).collect();
        inputs::warn_of_misleading_names(&self.hidden);
        self.inputs.check_outputs(&self.release.files(), &outputs)
    }

    /// The last line of a run that writes no release.
    fn refusal(&self, release: &Release<'_>) -> String {
        let (all, shown) = (release.findings().len(), release.gravest_findings().len());
        let rest = match self.report.as_ref().or(self.stats.as_ref()) {
            _ if all == shown => String::new(),
            Some(path) => format!(", which {} lists", path.display()),
            None => ", which --report FILE would list".to_owned(),
        };
        match all {
            0 => "no release was written, because of --deny-warnings".to_owned(),
            _ => format!("no release was written: {}{rest}", count(all, "finding")),
        }
    }
}

fn summary(release: &Release<'_>) -> String {
    let totals = release.censor.totals();
    let number = |count: usize| indicatif::HumanCount(count as u64);
    let mut text = format!(
        "published {}, and hid {}",
        count(totals.published, "fact"),
        number(release.withheld.len())
    );
    for (count, what) in
        [(totals.cut_off, "went with a blank node"), (totals.replaced, "got a new value")]
    {
        if count > 0 {
            text += &format!("; {} {what}", number(count));
        }
    }
    text
}
