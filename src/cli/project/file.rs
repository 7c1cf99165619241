//! Reads a project file, and checks each key against the commands' flags.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command};
use tacita_diagnostic::{Diagnostic, Result};
use toml::{Spanned, Value};

/// Flags that say nothing about a project.
const NO_KEYS: [&str; 4] = ["help", "version", "project", "release"];

pub struct ProjectFile {
    /// The values of each key, with paths from the current folder. A switch that is on has none.
    pub flags: BTreeMap<String, Vec<OsString>>,
}

/// The name of a flag in a project file.
pub fn key_of(flag: &Arg) -> &str {
    flag.get_long().unwrap_or(flag.get_id().as_str())
}

pub fn is_repeatable(flag: &Arg) -> bool {
    matches!(flag.get_action(), ArgAction::Append)
}

/// A flag with its value, as one argument.
pub fn argument(flag: &Arg, value: &OsStr) -> OsString {
    let mut argument = OsString::from(format!("--{}=", key_of(flag)));
    argument.push(value);
    argument
}

impl ProjectFile {
    pub fn read(path: &Path, definition: &Command) -> Result<Self> {
        let source = tacita_rdf::read_text(path)?;
        let table: BTreeMap<Spanned<String>, Value> =
            toml::from_str(&source.text).map_err(|error| {
                Diagnostic::refused(format!("this is not TOML: {}", error.message()))
                    .at(source.place(error.span().unwrap_or_default()))
                    .remedy("write lines such as: data = [\"export/*.ttl\"]")
            })?;
        let commands = definition
            .get_subcommands()
            .filter(|c| c.get_arguments().any(|f| f.get_id() == "project"));
        let known =
            commands.flat_map(|command| command.get_arguments().map(move |flag| (command, flag)));
        let known: Vec<_> = known.filter(|(_, flag)| !NO_KEYS.contains(&key_of(flag))).collect();
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut flags = BTreeMap::new();
        for (key, value) in table {
            let place = source.place(key.span());
            let key = key.into_inner();
            let Some((command, flag)) = known.iter().find(|(_, flag)| key_of(flag) == key) else {
                let keys = known.iter().map(|(_, flag)| key_of(flag));
                let nearest = keys.min_by_key(|other| strsim::levenshtein(other, &key));
                let remedy = match nearest
                    .filter(|other| 2 * strsim::levenshtein(other, &key) <= key.len())
                {
                    Some(nearest) => format!("did you mean `{nearest}`?"),
                    None => {
                        "the keys are the flags of `tacita publish --help` and the other commands"
                            .to_owned()
                    }
                };
                return Err(Diagnostic::refused(format!("`{key}` is no key of a project file"))
                    .at(place)
                    .remedy(remedy));
            };
            let values =
                values(command, flag, value, folder).map_err(|refusal| refusal.at(place))?;
            flags.extend(values.map(|values| (key, values)));
        }
        Ok(Self { flags })
    }
}

/// The values of one key, unless it is a switch that is off.
fn values(
    command: &Command,
    flag: &Arg,
    value: Value,
    folder: &Path,
) -> Result<Option<Vec<OsString>>> {
    let key = key_of(flag);
    let wrong = |expected: &str| {
        Diagnostic::refused(format!("`{key}` takes {expected}")).remedy("correct its value")
    };
    let items = match value {
        Value::Boolean(is_on) if !flag.get_action().takes_values() => {
            return Ok(is_on.then(Vec::new));
        }
        _ if !flag.get_action().takes_values() => return Err(wrong("true or false")),
        Value::Array(items) if is_repeatable(flag) => items,
        one => vec![one],
    };
    let mut values = Vec::new();
    for item in items {
        let text = match item {
            Value::String(text) if text.is_empty() => {
                return Err(wrong("a text that is not empty"));
            }
            Value::String(text) => text,
            Value::Integer(_) | Value::Float(_) => item.to_string(),
            Value::Datetime(time) => time.to_string(),
            _ if is_repeatable(flag) => return Err(wrong("a text, or a list of texts")),
            _ => return Err(wrong("one text or number")),
        };
        let value_name =
            flag.get_value_names().and_then(<[_]>::first).map_or("", |name| name.as_str());
        match value_name {
            "DATA" | "FILE" if is_repeatable(flag) => {
                values.extend(files(folder, &text)?.into_iter().map(Into::into))
            }
            "FILE" | "FILE:LINE" if text != "-" => values.push(folder.join(text).into()),
            _ => values.push(checked(command, flag, text.into())?),
        }
    }
    Ok(Some(values))
}

/// A value that the flag takes.
fn checked(command: &Command, flag: &Arg, value: OsString) -> Result<OsString> {
    match command.clone().try_get_matches_from(["".into(), argument(flag, &value)]) {
        Err(error)
            if matches!(error.kind(), ErrorKind::InvalidValue | ErrorKind::ValueValidation) =>
        {
            let text = error.to_string();
            let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            Err(Diagnostic::refused(cause.split_whitespace().collect::<Vec<_>>().join(" "))
                .remedy("correct it"))
        }
        _ => Ok(value),
    }
}

/// The file with this name, or else those that match it as a glob, sorted.
fn files(folder: &Path, name: &str) -> Result<Vec<PathBuf>> {
    let path = if name == "-" { PathBuf::from(name) } else { folder.join(name) };
    if path.exists() || !name.contains(['*', '?', '[']) {
        return Ok(vec![path]);
    }
    let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(name);
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let paths = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|error| {
        Diagnostic::refused(format!("{name} is no glob: {}", error.msg))
            .remedy("use *, ?, [a-z] and **/")
    })?;
    let failure = |error: glob::GlobError| {
        tacita_rdf::read_failure(&error.path().to_string_lossy().into(), error.error())
    };
    let mut paths: Vec<_> = paths.map(|path| path.map_err(failure)).collect::<Result<_>>()?;
    paths.retain(|path| !path.is_dir());
    if paths.is_empty() {
        return Err(Diagnostic::environment(format!("no file matches {name}"))
            .remedy("paths start from the folder of the project file"));
    }
    Ok(paths)
}
