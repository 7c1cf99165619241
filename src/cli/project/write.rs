//! The text of a new project file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use toml::Value;

use super::file::{is_repeatable, key_of};

/// Fewer files are listed one by one.
const GLOBBED: usize = 4;

/// The flags of a command line, as keys with their values.
pub struct Given(Vec<(String, Value)>);

impl Given {
    /// Those of the command that `matches` are for.
    pub fn new(definition: &Command, matches: &ArgMatches) -> Self {
        let Some((name, matches)) = matches.subcommand() else { return Self(Vec::new()) };
        let flags = definition.find_subcommand(name).into_iter().flat_map(Command::get_arguments);
        let flags = flags.filter(|flag| {
            matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
        });
        let pairs = flags.map(|flag| {
            let raw = matches.get_raw(flag.get_id().as_str()).into_iter().flatten();
            let texts: Vec<_> = raw.map(|text| text.to_string_lossy().into_owned()).collect();
            let value = match texts.first() {
                _ if flag.is_positional() => {
                    as_glob(&texts).map_or(texts.into(), |glob| vec![glob].into())
                }
                _ if is_repeatable(flag) => texts.into(),
                Some(text) if flag.get_action().takes_values() => text.clone().into(),
                _ => true.into(),
            };
            (key_of(flag).to_owned(), value)
        });
        Self(pairs.collect())
    }
}

/// A project file with the given flags and some more. `waivers` are offered in comments.
pub fn project_text(given: &Given, more: &[(&str, &str)], waivers: &[(&str, String)]) -> String {
    let mut text =
        "# The flags of `tacita publish` and the other commands, under their own names.\n"
            .to_owned();
    given.0.iter().for_each(|(key, value)| text += &format!("{key} = {value}\n"));
    for (key, value) in more.iter().filter(|(key, _)| given.0.iter().all(|other| other.0 != *key)) {
        text += &format!("{key} = {}\n", Value::from(*value));
    }
    text += "\n# The echoes that you have read and accept: under these properties, and of values hidden under these.\naccept-echo = []\naccept-echo-of = []\n";
    for key in waivers.iter().map(|waiver| waiver.0).collect::<BTreeSet<_>>() {
        text += "\n# Tacita cannot reason with these. Give or correct them, or remove the `#` to accept the risk.\n";
        let values =
            waivers.iter().filter(|waiver| waiver.0 == key).map(|waiver| Value::from(&*waiver.1));
        let list: String = values.map(|value| format!("    {value},\n")).collect();
        format!("{key} = [\n{list}]").lines().for_each(|line| text += &format!("# {line}\n"));
    }
    text
}

/// The glob for all files of one folder with one ending, if those are just the given ones.
fn as_glob(names: &[String]) -> Option<String> {
    let first = Path::new(names.first().filter(|_| names.len() >= GLOBBED)?);
    // In the current folder, it could come to match the release.
    let folder = first.parent()?.to_str().filter(|folder| !["", "."].contains(folder))?;
    let glob = format!("{}/*.{}", glob::Pattern::escape(folder), first.extension()?.to_str()?);
    let matched: BTreeSet<_> = glob::glob(&glob).ok()?.flatten().collect();
    (matched == names.iter().map(PathBuf::from).collect()).then_some(glob)
}
