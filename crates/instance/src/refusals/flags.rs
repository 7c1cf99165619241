//! The waivers that each name one import or one line.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use tacita_rdf::Input;

pub(super) const IGNORE_IMPORT: &str = "ignore-import";
pub(super) const IGNORE_AXIOM: &str = "ignore-axiom";

/// What the user has chosen to go on without.
#[derive(Clone, Debug, Default)]
pub struct Ignored {
    /// The IRIs of imports that no file satisfies.
    pub imports: Vec<String>,
    /// The places of axioms that are refused.
    pub axioms: Vec<AxiomLine>,
}

/// A line of an ontology or data file, written `FILE:LINE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AxiomLine {
    /// The name of an input, or any path to its file.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: u64,
}

impl AxiomLine {
    /// The names that the file has in messages. It may be given twice, by different paths.
    pub(super) fn names_among<'a>(&self, inputs: impl Iterator<Item = &'a Input>) -> Vec<Arc<str>> {
        let resolved = self.file.canonicalize().ok();
        let is_meant = |input: &&Input| match input {
            _ if self.file.as_os_str() == &*input.name() => true,
            Input::Path(path) => resolved.is_some() && path.canonicalize().ok() == resolved,
            Input::Stdin => self.file.as_os_str() == "-",
            _ => false,
        };
        inputs.filter(is_meant).map(Input::name).collect()
    }
}

impl FromStr for AxiomLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.rsplit_once(':').map(|(file, line)| (file, line.parse()));
        match parts {
            Some((file, Ok(line @ 1..))) if !file.is_empty() => {
                Ok(Self { file: file.into(), line })
            }
            _ => Err("expected a file and a line, such as schema.ttl:12"),
        }
    }
}

impl fmt::Display for AxiomLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

/// An IRI without what does not tell ontologies apart: its brackets, and a final `#` or `/`.
pub(super) fn ontology_name(iri: &str) -> &str {
    iri.trim_start_matches('<').trim_end_matches('>').trim_end_matches(['#', '/'])
}

/// A flag with its value, fit to be pasted into a shell.
pub(super) fn written(name: &str, value: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+=.,:/@%#".contains(c);
    match value.chars().next() {
        Some('-') if value.chars().all(is_plain) => format!("--{name}={value}"),
        Some(first) if first != '#' && value.chars().all(is_plain) => format!("--{name} {value}"),
        _ => format!("--{name} '{}'", value.replace('\'', r"'\''")),
    }
}
