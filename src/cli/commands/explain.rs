//! `tacita explain`.

use std::io::Write;

use clap::Args;
use tacita_censor::{Censor, Options, require_censor};
use tacita_diagnostic::Result;
use tacita_explain::{Explainer, asked_facts, take_evidence};

use crate::cli::exit::Exit;
use crate::cli::inputs::{Inputs, Search, SemanticsName};
use crate::cli::release::ReleaseArguments;
use crate::cli::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  tacita explain dump.nt --ontology schema.ttl --policy rules.policy --fact ':ann a :Minor'
  tacita explain dump.nt --policy rules.policy --fact ':ann ?p ?o' --json";

/// Say why a fact is hidden or published
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The fact, in Turtle with the prefixes of the files, or a line of --hidden; ?variables make it a pattern
    #[arg(long, value_name = "S P O")]
    fact: String,
    /// Which facts of a violation are hidden
    #[arg(long, value_enum, default_value_t)]
    semantics: SemanticsName,
    #[command(flatten)]
    search: Search,
    /// The most facts to explain for a pattern
    #[arg(long, value_name = "N", default_value_t = 20)]
    max_facts: usize,

    /// Write a line of JSON for each fact, with nothing left out
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        let options = self.search.options(self.semantics, &self.inputs)?;
        require_censor(options.semantics)?;
        let instance = self.release.load(&self.inputs)?;
        let bar = terminal::progress("explaining", None);
        let options = Options { keeps_record: true, keeps_findings: true, ..options };
        let mut censor = Censor::new(&instance, &options)?;
        let facts = asked_facts(&censor, "--fact", &self.fact)?.into_facts();
        let evidence = &take_evidence(&mut censor)?;
        let explainer = Explainer { censor: &censor, evidence };
        let explanations: Vec<_> =
            facts.iter().take(self.max_facts).map(|f| explainer.explain(*f)).collect();
        drop(bar);
        censor.findings().iter().for_each(terminal::say);
        terminal::print(|out| {
            explanations.iter().try_for_each(|explanation| match self.json {
                true => explanation.write_json(&mut *out),
                false => out.write_all(explanation.to_string().as_bytes()),
            })
        })?;
        match facts.len() - explanations.len() {
            0 if facts.is_empty() => terminal::say("no hidden or published fact matches"),
            0 => {}
            rest => terminal::say(format_args!(
                "{} left out; --max-facts explains more",
                count(rest, "fact")
            )),
        }
        Ok(Exit::Done)
    }
}
