//! What the tests share.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use tacita::{Censor, Engine, Input, Loader, Semantics};
use tacita_oracle::Instance;

/// How a run of the command ended.
#[derive(Debug)]
pub struct Run {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Whether `TACITA_ENGINE=collections` asks for all tests to use that engine.
fn uses_collections() -> bool {
    match std::env::var("TACITA_ENGINE").as_deref() {
        Ok("collections") => true,
        Ok("fused") | Err(_) => false,
        Ok(other) => panic!("TACITA_ENGINE is fused or collections, not {other}"),
    }
}

/// A loader with no files, for the engine under test.
pub fn new_loader() -> Loader {
    Loader::new().engine(if uses_collections() { Engine::Collections } else { Engine::Fused })
}

/// The `tacita` command with the engine under test, to be run in `folder`.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tacita"));
    command.current_dir(folder);
    if uses_collections() {
        command.arg("--engine=collections");
    }
    command
}

/// Runs `tacita` in `folder`, with arguments that are separated by spaces.
pub fn tacita(folder: &Path, arguments: &str) -> Run {
    run(command(folder).args(arguments.split_whitespace()))
}

pub fn run(command: &mut Command) -> Run {
    command.output().unwrap().into()
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            exit: output.status.code().unwrap(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path in the folder of outside data, which `TACITA_TEST_DATA` names.
pub fn outside_data(path: &str) -> PathBuf {
    repository(&std::env::var("TACITA_TEST_DATA").unwrap_or_else(|_| "../shared".into())).join(path)
}

/// The folders in a folder. There must be some.
pub fn folders(parent: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(parent).unwrap().map(|entry| entry.unwrap().path());
    let mut folders: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    folders.sort();
    assert!(!folders.is_empty(), "no cases in {}", parent.display());
    folders
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The files of a random instance, on one worker.
pub fn loader(instance: &Instance) -> Loader {
    new_loader()
        .ontology(Input::text("ontology.ttl", instance.ontology_turtle()))
        .policy(Input::text("rules.policy", instance.policy_text()))
        .data(Input::text("data.nt", instance.data_ntriples()))
        .workers(1)
}

pub fn semantics(is_ampv: bool) -> Semantics {
    if is_ampv { Semantics::Ampv } else { Semantics::Mpv }
}

pub fn published(censor: &Censor<'_>) -> String {
    let mut bytes = Vec::new();
    censor.write_published(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// How many [`seeds`] there are.
pub fn seed_count(count: u64) -> u64 {
    seeds(count).count() as u64
}

/// The seeds of a property test. `TACITA_SEEDS=1000..50000` asks for others. The `collections`
/// engine is slow, so it gets a tenth of a long range.
pub fn seeds(count: u64) -> Range<u64> {
    let count = if uses_collections() { count.min(120).max(count / 10) } else { count };
    let Ok(asked) = std::env::var("TACITA_SEEDS") else { return 0..count };
    let (first, end) = asked.split_once("..").expect("TACITA_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}
