//! `tacita man`.

use std::path::PathBuf;

use clap::{Args, Command};
use tacita_diagnostic::Result;
use tacita_rdf::write_failure;

use crate::cli::exit::Exit;

/// Write a man page for each command
#[derive(Args)]
#[command(after_help = "Example:\n  tacita man ~/.local/share/man/man1")]
pub struct Arguments {
    /// Where the pages go; it is made if it is not there
    folder: PathBuf,
}

impl Arguments {
    pub(super) fn run(self, definition: Command) -> Result<Exit> {
        let written = std::fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(definition, &self.folder));
        written.map_err(|error| write_failure(&self.folder.to_string_lossy(), &error))?;
        Ok(Exit::Done)
    }
}
