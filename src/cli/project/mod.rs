//! `tacita.toml`: flags under their own names.
//!
//! The file becomes further arguments, so it takes just what the commands take, and they check it.

mod file;
mod write;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use tacita_diagnostic::{Diagnostic, Result};

use file::{ProjectFile, key_of};
pub use write::{Given, project_text};

/// The file that a command looks for in the current folder.
pub const DEFAULT_NAME: &str = "tacita.toml";

/// The arguments of the process, with those that its project file adds.
pub fn complete(mut definition: Command, mut arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    definition.build();
    // A required flag may be in the file. The second reading reports all mistakes.
    let matches =
        definition.clone().ignore_errors(true).try_get_matches_from(&arguments).unwrap_or_default();
    let Some((name, matches)) = matches.subcommand() else { return Ok(arguments) };
    let has_project =
        |command: &&Command| command.get_arguments().any(|flag| flag.get_id() == "project");
    let Some(command) = definition.find_subcommand(name).filter(has_project) else {
        return Ok(arguments);
    };
    let Some(path) = find(matches) else { return Ok(arguments) };
    let mut file = ProjectFile::read(&path, &definition)?;
    file.flags.insert("project".to_owned(), vec![path.clone().into()]);
    file.flags.insert("release".to_owned(), Vec::new());
    if name != "publish" {
        let output = file.flags.remove("output");
        if name == "verify" && !is_given(matches, "data") {
            let missing = Diagnostic::usage(format!("{} has no output to verify", path.display()));
            file.flags.insert(
                "data".to_owned(),
                output.ok_or(missing.remedy("name the release's file"))?,
            );
            file.flags.remove("format");
            let format = file.flags.remove("output-format");
            file.flags.extend(format.map(|format| ("format".to_owned(), format)));
        }
    }

    let at = arguments.iter().position(|argument| argument == name).unwrap_or_default() + 1;
    for flag in command.get_arguments().filter(|flag| !is_given(matches, flag.get_id().as_str())) {
        let Some(values) = file.flags.remove(key_of(flag)) else { continue };
        if flag.is_positional() {
            let separator =
                (!arguments.iter().any(|argument| argument == "--")).then(|| "--".into());
            arguments.extend(separator.into_iter().chain(values));
        } else if !flag.get_action().takes_values() {
            arguments.insert(at, format!("--{}", key_of(flag)).into());
        } else {
            arguments.splice(at..at, values.iter().map(|value| file::argument(flag, value)));
        }
    }
    Ok(arguments)
}

fn is_given(matches: &ArgMatches, id: &str) -> bool {
    matches.value_source(id) == Some(ValueSource::CommandLine)
}

/// The project file of a command that can have one.
fn find(matches: &ArgMatches) -> Option<PathBuf> {
    let named = matches.get_one::<PathBuf>("project").cloned();
    let has_inputs = || ["data", "ontologies", "policy"].iter().any(|id| is_given(matches, id));
    let default = Path::new(DEFAULT_NAME);
    named.or_else(|| (!has_inputs() && default.exists()).then(|| default.to_owned()))
}
