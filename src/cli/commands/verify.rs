//! `tacita verify`.

use std::io::Write;
use std::num::NonZeroUsize;

use clap::Args;
use tacita_diagnostic::{Details, Diagnostic, Result};

use crate::cli::exit::Exit;
use crate::cli::inputs::{self, Inputs};
use crate::cli::release::ReleaseArguments;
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

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        // A release lacks the names that are hidden. Only one that resembles another is suspect.
        let is_expected =
            |warning: &Details| warning.code == Some("W01") && warning.label.is_none();
        let is_shown =
            |warning: &&Diagnostic| !(self.release.release && is_expected(warning.details()));
        let instance = inputs::load_and_warn(&self.release.loader(&self.inputs), is_shown)?;
        let bar = terminal::progress("verifying", None);
        let (verification, warnings) =
            tacita_explain::verify(&instance, self.max_violations.get())?;
        drop(bar);
        warnings.iter().for_each(terminal::say);
        if self.release.release {
            terminal::say(
                "a release lacks the hidden values, so only `tacita publish` can search for their echoes",
            );
        }
        terminal::print(|out| match self.json {
            true => verification.write_json(out),
            false => out.write_all(verification.to_string().as_bytes()),
        })?;
        if verification.is_satisfied() {
            return Ok(Exit::Done);
        }
        let what = if self.release.release { "release" } else { "data" };
        let rules = match verification.violated_rules().count() {
            0 => "the policy".to_owned(),
            rules => count(rules, "rule"),
        };
        terminal::say(format_args!("the {what} violates {rules}, so it is not safe to publish"));
        Ok(Exit::Finding)
    }
}
