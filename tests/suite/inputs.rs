//! The awkward inputs and the W3C's tests of N-Triples, through the command.

use std::path::PathBuf;

use itertools::Itertools;

use crate::cases::run_case;
use crate::support::{Run, command, folders, outside_data, read, repository, run};

#[test]
#[ignore = "needs outside data"]
fn every_awkward_input_has_its_outcome() {
    folders(&outside_data("inputs")).iter().for_each(|folder| run_case(folder, &[]));
}

/// Each file of a folder, censored under a policy that hides none of it.
fn w3c(folder: &str) -> Vec<(PathBuf, Run)> {
    let entries = std::fs::read_dir(outside_data("w3c").join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let runs = paths.filter(|path| path.extension().unwrap() == "nt").map(|path| {
        let arguments = "censor --format nt --workers 1 --policy hospital.policy".split(' ');
        let ended = run(command(&repository("data")).args(arguments).arg(&path));
        (path, ended)
    });
    let runs = runs.collect_vec();
    assert!(runs.len() > 20);
    runs
}

#[test]
#[ignore = "needs outside data"]
fn the_w3c_tests_pass() {
    for (path, ended) in w3c("valid") {
        let is_triple = |line: &&str| line.trim_start().starts_with(['<', '_']);
        let triples = read(&path).lines().filter(is_triple).count();
        assert_eq!((ended.exit, ended.stdout.lines().count()), (0, triples), "{path:?}");
    }
    for (path, ended) in w3c("invalid") {
        assert_eq!((ended.exit, ended.stdout.as_str()), (3, ""), "{path:?}");
    }
    for (path, ended) in w3c("canonical") {
        let expected = read(path.with_extension("expected"));
        assert_eq!(ended.stdout, expected.split_inclusive('\n').sorted().join(""), "{path:?}");
    }
}
