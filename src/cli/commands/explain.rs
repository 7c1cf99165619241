//! `tacita explain`.

use std::io::Write;

use clap::Args;
use tacita_diagnostic::Result;
use tacita_rdf::OutputFile;

use crate::cli::inputs::{Inputs, Search, SemanticsName};
use crate::cli::{Exit, terminal};

const EXAMPLES: &str = "\
Examples:
  tacita explain dump.nt --ontology schema.ttl --policy rules.policy --fact ':ann a :Minor'
  tacita explain dump.nt --policy rules.policy --fact ':ann :age 17' --json";

/// Say why a fact is hidden or published
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The fact, in Turtle, with the prefixes of the policy and the files
    #[arg(long, value_name = "S P O")]
    fact: String,
    /// Which facts of a violation are hidden
    #[arg(long, value_enum, default_value_t)]
    semantics: SemanticsName,
    #[command(flatten)]
    search: Search,
    /// Write JSON, with nothing left out
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        let options = self.search.options(self.semantics, &self.inputs)?;
        options.semantics.require_censor()?;
        let instance = self.inputs.load()?;
        let fact = instance.parse_fact("--fact", &self.fact)?;
        let bar = terminal::progress("explaining", None);
        let explainer = instance.explainer(options).map_err(|e| e.0)?;
        let explanation = explainer.explain_fact(fact);
        drop(bar);
        let mut out = OutputFile::stdout()?;
        out.write_with(|out| match self.json {
            true => explanation.write_json(out),
            false => out.write_all(explanation.to_string().as_bytes()),
        })?;
        out.commit()?;
        Ok(Exit::Done)
    }
}
