//! The folders in `tests/cases`, each with its exact results.

use crate::support::{folders, read, repository, tacita};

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
