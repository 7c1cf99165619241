//! `tacita explain`.

use std::io::Write;

use clap::Args;
use tacita_censor::{Censor, Options, require_censor};
use tacita_diagnostic::Result;
use tacita_explain::{Explainer, parse_fact, take_evidence};

use crate::cli::exit::Exit;
use crate::cli::inputs::{Inputs, Search, SemanticsName};
use crate::cli::terminal;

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
        require_censor(options.semantics)?;
        let instance = self.inputs.load()?;
        let fact = parse_fact(&instance, "--fact", &self.fact)?;
        let bar = terminal::progress("explaining", None);
        let mut censor = Censor::new(&instance, &Options { keeps_record: true, ..options })?;
        let evidence = &take_evidence(&mut censor)?;
        let explanation = Explainer { censor: &censor, evidence }.explain(fact);
        drop(bar);
        terminal::print(|out| match self.json {
            true => explanation.write_json(out),
            false => out.write_all(explanation.to_string().as_bytes()),
        })?;
        Ok(Exit::Done)
    }
}
