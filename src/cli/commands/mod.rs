//! One file for each command.

mod censor;
mod compile;

use clap::Subcommand;
use tacita_diagnostic::Result;

use super::Exit;

#[derive(Subcommand)]
pub enum Command {
    Censor(censor::Arguments),
    Compile(compile::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Result<Exit> {
        match self {
            Self::Censor(arguments) => arguments.run(),
            Self::Compile(arguments) => arguments.run(),
        }
    }
}
