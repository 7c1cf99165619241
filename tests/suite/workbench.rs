//! A temporary folder to run the command in.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::support::{Run, read, repository, tacita};

/// The arguments for the hospital's ontology and policy.
pub const HOSPITAL: &str = "--ontology hospital.ttl --policy hospital.policy";

const PREFIXES: &str = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> \
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ";

/// It starts as a copy of `data/`.
pub struct Workbench(TempDir);

impl Workbench {
    pub fn new() -> Self {
        Self::copy_of("data")
    }

    /// Starts from another folder of the repository.
    pub fn copy_of(folder: &str) -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        copy_folder(&repository(folder), bench.folder());
        bench
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Writes Turtle or a policy, with `:`, `owl:` and `rdfs:` declared on its first line.
    pub fn write_prefixed(&self, name: &str, text: &str) {
        self.write(name, format!("{PREFIXES}{text}"));
    }

    pub fn read(&self, name: &str) -> String {
        read(self.path(name))
    }

    /// The names of all files, in order.
    pub fn names(&self) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(self.folder()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        names.sort();
        names
    }

    /// Runs a command that must succeed.
    pub fn succeed(&self, arguments: &str) -> Run {
        let run = tacita(self.folder(), arguments);
        assert_eq!(run.exit, 0, "{arguments}: {}", run.stderr);
        run
    }

    /// Runs a command that must end with this code and say these things, and leave no new file.
    pub fn fail(&self, arguments: &str, exit: i32, messages: &[&str]) {
        let before = self.names();
        let run = tacita(self.folder(), arguments);
        assert_eq!((run.exit, run.stdout.as_str()), (exit, ""), "{arguments}: {}", run.stderr);
        for message in messages {
            assert!(run.stderr.contains(message), "{arguments}: no {message:?} in {}", run.stderr);
        }
        assert_eq!(self.names(), before, "{arguments}");
    }
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}
