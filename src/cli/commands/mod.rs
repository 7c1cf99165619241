//! One file for each command.

mod censor;
mod check;
mod compile;
mod completions;
mod explain;
mod query;
mod serve;
mod stream;
mod verify;

use clap::Subcommand;
use tacita_diagnostic::Result;

use super::Exit;

#[derive(Subcommand)]
pub enum Command {
    Censor(censor::Arguments),
    Stream(stream::Arguments),
    Query(query::Arguments),
    Serve(serve::Arguments),
    Check(check::Arguments),
    Verify(verify::Arguments),
    Explain(explain::Arguments),
    Compile(compile::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Result<Exit> {
        match self {
            Self::Censor(arguments) => arguments.run(),
            Self::Stream(arguments) => arguments.run(),
            Self::Query(arguments) => arguments.run(),
            Self::Serve(arguments) => arguments.run(),
            Self::Check(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Explain(arguments) => arguments.run(),
            Self::Compile(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run(),
        }
    }
}
