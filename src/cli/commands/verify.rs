//! `tacita verify`.

use std::io::Write;
use std::num::NonZeroUsize;

use clap::Args;
use tacita_diagnostic::Result;

use crate::cli::exit::Exit;
use crate::cli::inputs::Inputs;
use crate::cli::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  tacita verify public.nt --ontology schema.ttl --policy rules.policy
  tacita verify redacted.ttl --ontology schema.ttl --policy rules.policy --json

Exits with 1 if the data violates the policy.";

/// Say whether the data, as it stands, satisfies the policy
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write JSON, with whole derivations
    #[arg(long)]
    json: bool,
    /// The most violations to list for each rule
    #[arg(long, value_name = "N", default_value = "10")]
    max_violations: NonZeroUsize,
    #[command(flatten)]
    inputs: Inputs,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        let instance = self.inputs.load()?;
        let bar = terminal::progress("verifying", None);
        let verification = tacita_explain::verify(&instance, self.max_violations.get())?;
        drop(bar);
        terminal::print(|out| match self.json {
            true => verification.write_json(out),
            false => out.write_all(verification.to_string().as_bytes()),
        })?;
        if verification.is_satisfied() {
            return Ok(Exit::Done);
        }
        let rules = count(verification.violated_rules().count(), "rule");
        terminal::say(format_args!("the data violates {rules}, so it is not safe to publish"));
        Ok(Exit::Finding)
    }
}
