//! `tacita query`.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use tacita_censor::{Censor, require_censor};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_query::{Query, ResultFormat};
use tacita_rdf::read_text;

use crate::cli::exit::Exit;
use crate::cli::inputs::{Inputs, Search, SemanticsName};
use crate::cli::release::ReleaseArguments;
use crate::cli::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  tacita query dump.nt --ontology schema.ttl --policy rules.policy --query patients.rq
  echo 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }' | tacita query dump.nt --query - --results json";

/// Answer a SPARQL query over the published facts, or with no policy over all
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A SELECT, ASK or CONSTRUCT query; `-` is standard input
    #[arg(long, value_name = "FILE")]
    query: PathBuf,
    /// Which facts of a violation are hidden
    #[arg(long, value_enum, default_value_t)]
    semantics: SemanticsName,
    #[command(flatten)]
    search: Search,
    /// The syntax of the answers; CONSTRUCT always gives N-Triples
    #[arg(long, value_enum, default_value_t)]
    results: FormatName,
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum FormatName {
    #[default]
    Tsv,
    Csv,
    Json,
    Xml,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.check_outputs(&[&self.query], &[])?;
        let options = self.search.options(self.semantics, &self.inputs)?;
        let query = Query::parse(&read_text(&self.query)?)?;

        if self.release.release && self.inputs.policy.is_none() {
            terminal::say(Diagnostic::warning("no policy is given, so the answers hide nothing"));
        }
        let started = Instant::now();
        let instance = self.release.load(&self.inputs)?;
        let bar = terminal::progress("censoring", None);
        let censor =
            require_censor(options.semantics).is_ok().then(|| Censor::new(&instance, &options));
        let censor = censor.transpose()?;
        censor.as_ref().map(Censor::store).transpose()?;
        drop(bar);
        censor.iter().flat_map(Censor::warnings).for_each(terminal::say);

        let (preparation, started) = (started.elapsed(), Instant::now());
        let bar = terminal::progress("answering", None);
        let answers = match &censor {
            Some(censor) => censor.answer(&query)?,
            None => tacita_censor::answer(&instance, &query, &options)?,
        };
        drop(bar);
        answers.warnings.iter().for_each(terminal::say);
        let format = match self.results {
            FormatName::Tsv => ResultFormat::Tsv,
            FormatName::Csv => ResultFormat::Csv,
            FormatName::Json => ResultFormat::Json,
            FormatName::Xml => ResultFormat::Xml,
        };
        answers.check_format(format)?;
        terminal::print(|out| answers.write(format, out))?;
        terminal::say(format_args!(
            "{} in {:.3} s, after {:.2} s to {}",
            count(answers.count(), if query.is_construct() { "triple" } else { "answer" }),
            started.elapsed().as_secs_f64(),
            preparation.as_secs_f64(),
            if censor.is_some() { "read, censor and index" } else { "read" },
        ));
        Ok(Exit::Done)
    }
}
