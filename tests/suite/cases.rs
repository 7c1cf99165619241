//! The folders in `tests/cases`, `tests/language` and `tests/releases`, each with its exact results.

use std::path::Path;

use serde::Deserialize;

use crate::support::{command, folders, read, repository, run, tacita};

#[derive(Deserialize)]
struct Case {
    args: Vec<String>,
    exit: i32,
    lines: Option<OneOrMany<usize>>,
    #[serde(default)]
    stderr: Vec<String>,
    #[serde(default)]
    contains: Vec<String>,
    #[serde(default)]
    absent: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> OneOrMany<T> {
    fn all(&self) -> &[T] {
        match self {
            Self::One(one) => std::slice::from_ref(one),
            Self::Many(many) => many,
        }
    }
}

/// Makes the runs that `case.json` describes, with some more arguments, and checks how they end.
pub fn run_case(folder: &Path, more: &[&str]) {
    let cases: OneOrMany<Case> = serde_json::from_str(&read(folder.join("case.json"))).unwrap();
    for case in cases.all() {
        let ended = run(command(folder).args(&case.args).args(more));
        assert_eq!(ended.exit, case.exit, "{folder:?}: {}", ended.stderr);
        if let Some(bounds) = case.lines.as_ref().map(OneOrMany::all) {
            let count = ended.stdout.lines().count();
            assert!(
                (bounds[0]..=bounds[bounds.len() - 1]).contains(&count),
                "{folder:?}: {count} lines"
            );
        } else if case.contains.is_empty() && case.absent.is_empty() {
            let expected =
                if case.exit == 0 { read(folder.join("expected.nt")) } else { String::new() };
            assert_eq!(ended.stdout, expected, "{folder:?}");
        }
        for (parts, is_there) in [(&case.contains, true), (&case.absent, false)] {
            parts.iter().for_each(|part| {
                assert_eq!(ended.stdout.contains(part), is_there, "{folder:?}: {part}")
            });
        }
        for part in &case.stderr {
            let is_said = ended.stderr.to_lowercase().contains(&part.to_lowercase());
            assert!(is_said, "{folder:?}: no {part:?} in {}", ended.stderr);
        }
    }
}

#[test]
fn every_kind_of_release_gives_its_result() {
    for case in folders(&repository("tests/releases")) {
        for more in [&["--workers=1"], &["--workers=3"]] {
            run_case(&case, more);
        }
    }
}

#[test]
fn every_construct_of_the_language_gives_its_result() {
    for case in folders(&repository("tests/language")) {
        for more in [&["--workers=1"], &["--workers=4"], &["--engine=collections"]] {
            run_case(&case, more);
        }
    }
}

#[test]
fn every_case_gives_its_results() {
    for case in folders(&repository("tests/cases")) {
        for (flag, expected) in [
            ("", "mpv.nt"),
            ("--semantics ampv", "ampv.nt"),
            ("--asserted-only", "asserted-only.nt"),
        ] {
            for policy in ["rules.policy", "policy.json"] {
                for (workers, engine) in [(1, ""), (4, ""), (2, "--engine collections")] {
                    let arguments = format!(
                        "censor data.nt --ontology ontology.ttl --policy {policy} --workers {workers} {engine} {flag}"
                    );
                    let run = tacita(&case, &arguments);
                    assert_eq!(run.exit, 0, "{case:?}: {arguments}: {}", run.stderr);
                    assert_eq!(run.stdout, read(case.join(expected)), "{case:?}: {arguments}");
                }
            }
        }
    }
}
