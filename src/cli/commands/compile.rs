//! `tacita compile`.

use std::path::Path;

use clap::Args;
use tacita_diagnostic::Result;

use crate::cli::exit::Exit;
use crate::cli::inputs::{Inputs, SemanticsName};
use crate::cli::release::ReleaseArguments;
use crate::cli::terminal;

/// Print the Datalog program for an ontology and a policy
///
/// The rules of the policy come first, each under its text, and then the fixed rules, file by file.
/// With data, rules over classes and properties that it lacks are left out, as in `censor`.
///
/// For `optimal` it prints the program of `mpv`, with the images that the search reads as further
/// outputs. For `iga` and `ga` it prints those images alone, to which a query adds its own.
#[derive(Args)]
#[command(after_help = "Example:\n  tacita compile --ontology schema.ttl --policy rules.policy")]
pub struct Arguments {
    /// Which facts of a violation are hidden
    #[arg(long, value_enum, default_value_t)]
    semantics: SemanticsName,
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_policy()?;
        self.inputs.check_outputs(&self.release.files(), &[Path::new("-")])?;
        let instance = self.release.load(&self.inputs)?;
        let program = tacita_censor::program(&instance, self.semantics.into())?;
        terminal::print(|out| instance.write_program(&program, out))?;
        Ok(Exit::Done)
    }
}
