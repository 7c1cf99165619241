//! The command line. It is not part of the library's API.

mod cluster;
mod commands;
mod inputs;
mod records;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use tacita_diagnostic::Kind;

/// Publish only the part of a knowledge graph that is safe under inference.
#[derive(Parser)]
#[command(name = "tacita", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "\
Examples:
  tacita censor dump.nt --ontology schema.ttl --policy rules.policy -o public.nt
  tacita compile --ontology schema.ttl --policy rules.policy

Exit codes:
  0 done   1 a finding   2 wrong usage   3 input refused   4 the environment failed";

/// How a command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done = 0,
    Finding = 1,
    Usage = 2,
    Refused = 3,
    Environment = 4,
}

/// Runs the command that the arguments of the process ask for.
pub fn main() -> ExitCode {
    let exit = Cli::parse().command.run().unwrap_or_else(|error| {
        terminal::say(&error);
        match error.details().kind {
            Kind::Usage => Exit::Usage,
            Kind::Refused | Kind::Warning => Exit::Refused,
            Kind::Environment => Exit::Environment,
        }
    });
    ExitCode::from(exit as u8)
}
