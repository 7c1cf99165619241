//! `tacita compile`.

use std::path::Path;

use clap::Args;
use tacita_compile::{Presence, Wanted, add_images};
use tacita_datalog::Mode;
use tacita_diagnostic::Result;
use tacita_rdf::OutputFile;

use crate::cli::Exit;
use crate::cli::inputs::{Inputs, SemanticsName};
use crate::{CensorOptions, Semantics};

/// Print the Datalog program for an ontology and a policy
///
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
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_policy()?;
        self.inputs.check_outputs(&[], &[Path::new("-")])?;
        let instance = self.inputs.load()?;
        let presence =
            if self.inputs.data.is_empty() { Presence::all() } else { instance.presence() };
        let options = CensorOptions::new(self.semantics.into());
        options.check(&instance)?;
        let mut compiled = match options.semantics {
            Semantics::Iga | Semantics::Ga => {
                instance.compile_images(&presence, Wanted::default())?.0
            }
            semantics => instance.compile(semantics.minimality(), &presence)?,
        };
        if options.semantics == Semantics::Optimal {
            add_images(&mut compiled, &instance.theory, &presence, Wanted::default())?;
        }
        // Planning checks the program, and drops what no output needs.
        crate::run::plan(&mut compiled, Mode::Batch)?;
        let mut out = OutputFile::stdout()?;
        out.write_with(|out| instance.write_program(&compiled.program, out))?;
        out.commit()?;
        Ok(Exit::Done)
    }
}
