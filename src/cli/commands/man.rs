//! `tacita man`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Command};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::OutputFile;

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
        std::fs::create_dir_all(&self.folder).map_err(|error| {
            Diagnostic::environment(format!(
                "cannot make the folder {}: {error}",
                self.folder.display()
            ))
            .remedy("name a folder that you can write to, and not a file")
        })?;
        let mut definition = definition.disable_help_subcommand(true);
        definition.build();
        for command in std::iter::once(&definition).chain(definition.get_subcommands()) {
            let name = command.get_display_name().unwrap_or(command.get_name());
            let mut page = OutputFile::create(self.folder.join(format!("{name}.1")), false)?;
            page.write_with(|out| write_page(command, out))?;
            page.commit()?;
        }
        Ok(Exit::Done)
    }
}

fn write_page(command: &Command, out: &mut impl Write) -> io::Result<()> {
    // The library would fill the lines of the examples, which could then not be pasted.
    let plain = Man::new(command.clone().after_help(None::<&str>));
    plain.source(concat!("tacita ", env!("CARGO_PKG_VERSION"))).render(out)?;
    let mut rest = Roff::new();
    rest.control("SH", ["EXAMPLES"]).control("nf", []);
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    for line in examples.lines().skip(1) {
        rest.text([roman(line)]);
    }
    rest.control("fi", []);
    if !command.has_subcommands() {
        rest.control("SH", ["SEE ALSO"]).text([roman("tacita(1), which has the exit codes")]);
    }
    rest.to_writer(out)
}
