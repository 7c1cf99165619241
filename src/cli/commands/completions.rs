//! `tacita completions`.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use tacita_diagnostic::Result;
use tacita_rdf::OutputFile;

use crate::cli::{Cli, Exit};

const EXAMPLES: &str = "\
Examples:
  tacita completions bash > ~/.local/share/bash-completion/completions/tacita
  tacita completions fish > ~/.config/fish/completions/tacita.fish";

/// Print a script that completes commands and flags in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        // The generator panics if a write fails, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "tacita", &mut script);
        let mut out = OutputFile::stdout()?;
        out.write_with(|out| out.write_all(&script))?;
        out.commit()?;
        Ok(Exit::Done)
    }
}
