//! `tacita completions`.

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;
use tacita_diagnostic::Result;

use crate::cli::exit::Exit;
use crate::cli::terminal;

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
    pub(super) fn run(self, mut definition: Command) -> Result<Exit> {
        // The generator panics if a write fails, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "tacita", &mut script);
        terminal::print(|out| out.write_all(&script))?;
        Ok(Exit::Done)
    }
}
