//! One file for each command.

mod censor;
mod check;
mod compile;
mod completions;
mod explain;
mod init;
mod man;
mod publish;
mod query;
#[cfg(feature = "serve")]
mod serve;
mod stream;
mod verify;

use clap::{ArgMatches, Subcommand};
use tacita_diagnostic::Result;

use super::exit::Exit;
use super::project::Given;

#[derive(Subcommand)]
pub enum Command {
    Init(init::Arguments),
    Publish(publish::Arguments),
    Censor(censor::Arguments),
    Stream(stream::Arguments),
    Query(query::Arguments),
    #[cfg(feature = "serve")]
    Serve(serve::Arguments),
    Check(check::Arguments),
    Verify(verify::Arguments),
    Explain(explain::Arguments),
    Compile(compile::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

impl Command {
    /// `definition` gives all commands and flags, for the commands that describe them.
    pub(super) fn run(
        self,
        definition: fn() -> clap::Command,
        matches: &ArgMatches,
    ) -> Result<Exit> {
        match self {
            Self::Init(arguments) => arguments.run(&Given::new(&definition(), matches)),
            Self::Publish(arguments) => arguments.run(),
            Self::Censor(arguments) => arguments.run(),
            Self::Stream(arguments) => arguments.run(),
            Self::Query(arguments) => arguments.run(),
            #[cfg(feature = "serve")]
            Self::Serve(arguments) => arguments.run(),
            Self::Check(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Explain(arguments) => arguments.run(),
            Self::Compile(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run(definition()),
            Self::Man(arguments) => arguments.run(definition()),
        }
    }
}
