//! The arguments that make a command work on the release.

use std::path::{Path, PathBuf};

use clap::Args;
use tacita_diagnostic::Result;
use tacita_instance::{Instance, Key, Loader};

use super::inputs::{self, Inputs};

#[derive(Args, Debug)]
#[command(next_help_heading = "Release")]
pub struct ReleaseArguments {
    /// A file of flags [default: tacita.toml, if no data, ontology or policy is given]
    #[arg(long, value_name = "FILE")]
    project: Option<PathBuf>,

    /// Work on the release that `tacita publish` writes; a project file implies it
    #[arg(long)]
    pub release: bool,

    /// Replace what follows this prefix in each IRI by a keyed hash; can be repeated
    #[arg(long, value_name = "PREFIX", requires = "key_file")]
    pseudonymise: Vec<String>,

    /// The secret key for --pseudonymise, of 16 bytes or more
    #[arg(long, value_name = "FILE", requires = "pseudonymise")]
    key_file: Option<PathBuf>,
}

impl ReleaseArguments {
    /// The files that no output may overwrite.
    pub fn files(&self) -> Vec<&Path> {
        self.project.iter().chain(&self.key_file).map(PathBuf::as_path).collect()
    }

    pub fn loader(&self, inputs: &Inputs) -> Loader {
        let mut loader = inputs.loader();
        loader.settings.release = self.release;
        loader.pseudonymised.clone_from(&self.pseudonymise);
        loader.key = self.key_file.clone().map(Key::File);
        loader
    }

    /// Reads the files, with a progress bar, and prints the warnings.
    pub fn load(&self, inputs: &Inputs) -> Result<Instance> {
        inputs::load(&self.loader(inputs))
    }
}
