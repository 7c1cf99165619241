//! A small instance for the tests of `stream`, and a handle on the running command.

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::support::{Run, command, tacita};

const PREFIXES: &str = "\
    PREFIX : <x:>
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";
const ONTOLOGY: &str = ":Minor owl:disjointWith :Adult . :in a owl:TransitiveProperty .";
const POLICY: &str = "\
    RULE consent HIDE { ?x :has ?d } UNLESS { ?x :consents :yes }
    RULE secret HIDE { ?x :in :secret }";
const ARGUMENTS: &str = "stream d.trig --ontology o.ttl --policy p.policy --workers 1";

/// Spells out `:name`, `a`, `owl:name` and `rdf:name`, and makes a line of each part between `|`.
pub fn long(text: &str) -> String {
    let word = |word: &str| match word.split_once(':') {
        Some(("", name)) => format!("<x:{name}>"),
        Some(("owl", name)) => format!("<http://www.w3.org/2002/07/owl#{name}>"),
        Some(("rdf", name)) => format!("<http://www.w3.org/1999/02/22-rdf-syntax-ns#{name}>"),
        _ if word == "a" => "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>".to_owned(),
        _ => word.to_owned(),
    };
    let line =
        |line: &str| line.split_whitespace().map(word).collect::<Vec<_>>().join(" ") + " .\n";
    text.split('|').filter(|line| !line.trim().is_empty()).map(line).collect()
}

/// A folder with an ontology, a policy, data, and the updates `u`.
pub struct Folder(TempDir);

impl Folder {
    /// The data is TriG, and the updates are as [`long`] takes them.
    pub fn new(data: &str, updates: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in [("o.ttl", ONTOLOGY), ("p.policy", POLICY), ("d.trig", data)] {
            folder.write(name, format!("{PREFIXES}{text}\n"));
        }
        folder.write("u", long(updates));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn append(&self, name: &str, text: &str) {
        let mut file = fs::File::options().append(true).open(self.path(name)).unwrap();
        file.write_all(text.as_bytes()).unwrap();
    }

    /// The content of a file, or nothing if it is not there.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// The transaction, status and counts of each line of the file `log`.
    pub fn log(&self) -> Vec<String> {
        let brief = |line: &str| {
            let entry: serde_json::Value = serde_json::from_str(line).unwrap();
            assert!(entry["micros"].is_u64(), "{line}");
            let status = entry["status"].as_str().unwrap();
            format!("{} {status} +{} -{}", entry["transaction"], entry["added"], entry["removed"])
        };
        self.read("log").lines().map(brief).collect()
    }

    pub fn run(&self, flags: &str) -> Run {
        tacita(self.0.path(), &format!("{ARGUMENTS} {flags}"))
    }

    /// The deltas of the updates `u`, from a run that succeeds.
    pub fn deltas(&self, flags: &str) -> String {
        let run = self.run(&format!("--updates u {flags}"));
        assert_eq!(run.exit, 0, "{}", run.stderr);
        run.stdout
    }

    pub fn start(&self, flags: &str) -> Running {
        let mut command = command(self.0.path());
        command.args(ARGUMENTS.split(' ').chain(flags.split_whitespace()));
        Running(command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    pub fn wait_for(&self, name: &str, content: &str) {
        wait_until(|| self.read(name) == content, || format!("{name} holds {}", self.read(name)));
    }
}

pub fn wait_until(mut is_done: impl FnMut() -> bool, failure: impl Fn() -> String) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_done() {
        assert!(Instant::now() < deadline, "{}", failure());
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Dropping it sends SIGKILL.
pub struct Running(pub Child);

impl Running {
    /// The exit code and standard error, once it has ended.
    pub fn end(mut self) -> (Option<i32>, String) {
        wait_until(|| self.0.try_wait().unwrap().is_some(), || "it does not end".to_owned());
        let mut stderr = String::new();
        self.0.stderr.take().unwrap().read_to_string(&mut stderr).unwrap();
        (self.0.wait().unwrap().code(), stderr)
    }

    /// Sends a signal, upon which it must exit with 0.
    pub fn stop(self, signal: &str) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let (exit, stderr) = self.end();
        assert_eq!(exit, Some(0), "{stderr}");
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// Asserts how a run ended, and what its message holds.
#[track_caller]
pub fn assert_ends(run: &Run, exit: i32, parts: &[&str]) {
    assert_eq!(run.exit, exit, "{}", run.stderr);
    for part in parts {
        assert!(run.stderr.contains(part), "no `{part}` in {}", run.stderr);
    }
}
