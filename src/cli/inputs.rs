//! The arguments that every command shares.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use clap::{Args, ValueEnum};
use tacita_censor::{Options, Semantics};
use tacita_compile::Engine;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::{AxiomLine, Instance, Loader, Now};
use tacita_rdf::{Format, Input};

use super::terminal;

/// The files of an instance, and how to read them.
#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs")]
pub struct Inputs {
    /// RDF files, plain or compressed; `-` is standard input
    #[arg(value_name = "DATA")]
    pub data: Vec<PathBuf>,
    /// An OWL 2 or RDFS ontology in RDF; can be repeated
    #[arg(long = "ontology", value_name = "FILE")]
    pub ontologies: Vec<PathBuf>,
    /// The rules, as a .policy or .json file
    #[arg(long, value_name = "FILE")]
    pub policy: Option<PathBuf>,
    /// The syntax of the data [default: by name and content]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Publish asserted facts only, and judge UNLESS on those
    #[arg(long)]
    asserted_only: bool,
    /// The value of NOW() in the policy, such as 2030-01-31T12:00:00Z [default: the start of the run]
    #[arg(long, value_name = "DATETIME", value_parser = now)]
    now: Option<Now>,
    /// Hide facts that contradict the ontology, instead of refusing the data
    #[arg(long)]
    hide_contradictions: bool,
    /// Go on when part of the ontology cannot be honoured; that part can leak
    #[arg(long)]
    allow_unsupported: bool,
    /// Go on without this missing import, whose axioms can leak; can be repeated
    #[arg(long, value_name = "IRI")]
    ignore_import: Vec<String>,
    /// Go on without the axiom that is refused at this line, which can leak; can be repeated
    #[arg(long, value_name = "FILE:LINE")]
    ignore_axiom: Vec<AxiomLine>,
    /// Keep invalid IRIs in the data as they are
    #[arg(long)]
    lenient: bool,
    /// Drop the lines of the data that cannot be read
    #[arg(long)]
    skip_invalid: bool,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", help_heading = "Resources")]
    workers: Option<usize>,
    #[arg(from_global)]
    engine: EngineName,
    /// The longest line or literal
    #[arg(long, value_name = "N", help_heading = "Resources", default_value_t = tacita_rdf::ReadOptions::MAX_LINE_BYTES)]
    max_line_bytes: usize,
    /// The most matches that one rule may list, and subsets of them to compare [default: 5000000 + asserted facts]
    #[arg(long, value_name = "N", help_heading = "Resources")]
    max_images: Option<u64>,
    /// The most derivations by one axiom beyond OWL 2 QL [default: 10000000 + asserted facts]
    #[arg(long, value_name = "N", help_heading = "Resources")]
    max_derivations: Option<u64>,
}

/// The values of `--format` and `--output-format`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum FormatName {
    Nt,
    Nq,
    Ttl,
    Trig,
    Rdf,
    Jsonld,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Nt => Self::NTriples,
            FormatName::Nq => Self::NQuads,
            FormatName::Ttl => Self::Turtle,
            FormatName::Trig => Self::TriG,
            FormatName::Rdf => Self::RdfXml,
            FormatName::Jsonld => Self::JsonLd,
        }
    }
}

/// The values of `--engine`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum EngineName {
    /// A plan with few operators, for speed
    #[default]
    Fused,
    /// One differential collection for each relation: the slow and plain reference
    Collections,
}

/// The values of `--semantics`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum SemanticsName {
    /// Hide each violation that has no smaller one, of any rule, inside it
    #[default]
    Mpv,
    /// Compare violations only within a rule and binding; hides no less
    Ampv,
    /// Start from mpv, and put back every fact that can be published too
    Optimal,
    /// For `query` only: answer over the facts that are in every optimal censor
    Iga,
    /// For `query` only: give the answers that hold in every optimal censor
    Ga,
}

impl From<SemanticsName> for Semantics {
    fn from(name: SemanticsName) -> Self {
        match name {
            SemanticsName::Mpv => Self::Mpv,
            SemanticsName::Ampv => Self::Ampv,
            SemanticsName::Optimal => Self::Optimal,
            SemanticsName::Iga => Self::Iga,
            SemanticsName::Ga => Self::Ga,
        }
    }
}

static DEFAULT_BUDGET: LazyLock<String> =
    LazyLock::new(|| Options::DEFAULT_BUDGET.as_secs().to_string());

/// The flags of the semantics that search.
#[derive(Args, Debug)]
pub struct Search {
    /// Under `optimal`, put back the facts of this class or property first; can be repeated
    #[arg(long, value_name = "NAME")]
    prefer: Vec<String>,
    /// The most time that `optimal`, `iga` and `ga` may search for
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = DEFAULT_BUDGET.as_str())]
    budget: Duration,
}

fn now(text: &str) -> std::result::Result<Now, &'static str> {
    Now::parse(text).ok_or("expected a date and a time such as 2030-01-31T12:00:00Z, or a date")
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

impl Search {
    /// The options for a semantics, unless the flags contradict each other.
    pub fn options(&self, semantics: SemanticsName, inputs: &Inputs) -> Result<Options> {
        let (preferred, budget) = (self.prefer.clone(), self.budget);
        let options = Options { preferred, budget, ..Options::new(semantics.into()) };
        options.check(inputs.asserted_only).map(|()| options)
    }
}

impl Inputs {
    pub fn require_data(&self) -> Result<()> {
        let missing = || {
            Diagnostic::usage("no data is given").remedy("name a file, or `-` for standard input; beside other inputs, a project needs --project")
        };
        self.data.first().map(drop).ok_or_else(missing)
    }

    pub fn require_policy(&self) -> Result<()> {
        let missing = || {
            Diagnostic::usage("no policy is given")
                .remedy("add --policy FILE; beside other inputs, a project needs --project")
        };
        self.policy.as_ref().map(drop).ok_or_else(missing)
    }

    /// Refuses outputs that would overwrite each other, these inputs, or the command's `others`.
    pub fn check_outputs(&self, others: &[&Path], outputs: &[&Path]) -> Result<()> {
        let own =
            self.data.iter().chain(&self.ontologies).chain(&self.policy).map(PathBuf::as_path);
        let inputs: Vec<_> = own.chain(others.iter().copied()).map(Input::path).collect();
        tacita_rdf::check_distinct(&inputs, outputs)
    }

    pub fn loader(&self) -> Loader {
        let mut loader = Loader {
            ontologies: self.ontologies.iter().map(Input::path).collect(),
            policy: self.policy.as_ref().map(Input::path),
            data: self.data.iter().map(Input::path).collect(),
            ..Loader::default()
        };
        loader.theory.hide_contradictions = self.hide_contradictions;
        loader.theory.allow_unsupported = self.allow_unsupported;
        loader.ignored.imports = self.ignore_import.clone();
        loader.ignored.axioms = self.ignore_axiom.clone();
        loader.settings.asserted_only = self.asserted_only;
        loader.settings.now = self.now;
        loader.settings.workers = self.workers.unwrap_or(loader.settings.workers);
        loader.settings.max_images = self.max_images;
        loader.settings.max_derivations = self.max_derivations;
        loader.settings.engine = match self.engine {
            EngineName::Fused => Engine::Fused,
            EngineName::Collections => Engine::Collections,
        };
        loader.reading.lenient = self.lenient;
        loader.reading.skip_invalid = self.skip_invalid;
        loader.reading.max_line_bytes = self.max_line_bytes;
        loader.reading.format = self.format.map(Into::into);
        loader
    }
}

/// Warns of each output of facts that is named as if other tools could read it as XML or JSON.
pub fn warn_of_misleading_names<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>) {
    for name in outputs.into_iter().map(|path| path.to_string_lossy()) {
        let extension = tacita_rdf::extension(&name);
        if name.contains('.') && ["rdf", "owl", "xml", "jsonld", "json"].contains(&&*extension) {
            let warning = Diagnostic::warning(format!("{name} will hold N-Triples"));
            terminal::say(warning.remedy(format!("write .nt in place of .{extension}")));
        }
    }
}

/// Reads the files, with a progress bar, and prints the warnings.
pub fn load(loader: &Loader) -> Result<Instance> {
    load_and_warn(loader, |_| true)
}

/// The same, with only the warnings that pass a test.
pub fn load_and_warn(loader: &Loader, is_shown: impl Fn(&&Diagnostic) -> bool) -> Result<Instance> {
    let bar = terminal::progress("reading", loader.data.iter().map(Input::size).sum());
    let instance = loader.load(&|bytes| bar.set_position(bytes))?;
    drop(bar);
    instance.warnings.iter().filter(is_shown).for_each(terminal::say);
    if let count @ 1.. = instance.waivers.iter().filter(|waiver| waiver.is_individual()).count() {
        terminal::say(format!("waived {} of the ontology", terminal::count(count, "refusal")));
    }
    Ok(instance)
}
