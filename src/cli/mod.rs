//! The command line. It is not part of the library's API.

mod cluster;
mod commands;
mod exit;
mod inputs;
mod outputs;
mod project;
mod release;
mod signals;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use exit::Exit;

/// Publish only the part of a knowledge graph that is safe under inference.
#[derive(Parser)]
#[command(name = "tacita", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// How the program is evaluated; both engines give the same output
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Resources")]
    engine: inputs::EngineName,
}

const EXAMPLES: &str = "\
Examples:
  tacita init export/*.ttl --ontology schema.ttl
  tacita publish dump.ttl --ontology schema.ttl --policy rules.policy -o public.ttl

Exit codes:
  0 done   1 a finding   2 wrong usage   3 input refused   4 the environment failed";

/// Runs the command that the arguments of the process ask for.
pub fn main() -> ExitCode {
    let exit = run().unwrap_or_else(|error| {
        terminal::say(&error);
        Exit::from(&error)
    });
    ExitCode::from(exit as u8)
}

fn run() -> tacita_diagnostic::Result<Exit> {
    let arguments = project::complete(Cli::command(), std::env::args_os().collect())?;
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    cli.command.run(Cli::command, &matches)
}
