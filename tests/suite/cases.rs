//! The folders in `tests/cases` and `tests/language`, each with its exact results.

use std::path::Path;

use serde::Deserialize;

use crate::support::{command, folders, read, repository, run, tacita};

#[derive(Deserialize)]
struct Case {
    args: Vec<String>,
    exit: i32,
    lines: Option<usize>,
    #[serde(default)]
    stderr: Vec<String>,
    #[serde(default)]
    contains: Vec<String>,
}

/// Makes the run that `case.json` describes, with some more arguments, and checks how it ends.
pub fn run_case(folder: &Path, more: &[&str]) {
    let case: Case = serde_json::from_str(&read(folder.join("case.json"))).unwrap();
    let ended = run(command(folder).args(&case.args).args(more));
    assert_eq!(ended.exit, case.exit, "{folder:?}: {}", ended.stderr);
    match (case.exit, case.lines) {
        (_, Some(lines)) => assert_eq!(ended.stdout.lines().count(), lines, "{folder:?}"),
        _ if !case.contains.is_empty() => {
            assert!(case.contains.iter().all(|part| ended.stdout.contains(part)), "{ended:?}");
        }
        (0, _) => assert_eq!(ended.stdout, read(folder.join("expected.nt")), "{folder:?}"),
        _ => assert_eq!(ended.stdout, "", "{folder:?}"),
    }
    for part in case.stderr {
        let is_said = ended.stderr.to_lowercase().contains(&part.to_lowercase());
        assert!(is_said, "{folder:?}: no {part:?} in {}", ended.stderr);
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
