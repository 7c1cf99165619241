//! The censors of OWL2Bench.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::{command, run};
use crate::universities::{expected, file, sizes, unpacked};
use crate::workbench::Workbench;

fn succeed(bench: &Workbench, arguments: &str, data: &Path, [ontology, policy]: [&str; 2]) {
    let mut starting = command(bench.folder());
    starting.args(arguments.split(' ')).arg(data);
    let ended =
        run(starting.arg("--ontology").arg(file(ontology)).arg("--policy").arg(file(policy)));
    assert_eq!(ended.exit, 0, "{arguments}: {ended:?}");
}

fn stats(bench: &Workbench) -> Value {
    serde_json::from_str(&bench.read("stats.json")).unwrap()
}

/// The expected digests are of text that keeps the `\u` escapes of the data, which a few names at
/// 50 universities have. Canonical N-Triples writes the characters themselves.
fn sha256(path: &Path) -> String {
    let mut hash = Sha256::new();
    for line in BufReader::new(File::open(path).unwrap()).lines().map(Result::unwrap) {
        let escape =
            |c: char| if c.is_ascii() { c.into() } else { format!("\\u{:04X}", u32::from(c)) };
        hash.update(if line.is_ascii() { line } else { line.chars().map(escape).collect() });
        hash.update("\n");
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[ignore = "needs outside data"]
fn the_published_results_are_reproduced() {
    let bench = Workbench::new();
    for size in sizes() {
        for (semantics, policy) in [("mpv", "rules.policy"), ("ampv", "policy.json")] {
            let arguments = format!("censor -o out.nt --stats stats.json --semantics {semantics}");
            succeed(&bench, &arguments, &unpacked(size), ["paper-ontology.ttl", policy]);
            let (stats, expected) = (stats(&bench), expected(size));
            let context = format!("{semantics} on {size}");
            for key in ["asserted", "closure"] {
                assert_eq!(stats[key], expected[key], "{key} of {context}");
            }
            for key in ["hidden", "rounds"] {
                assert_eq!(stats[key], expected[semantics][key], "{key} of {context}");
            }
            assert_eq!(sha256(&bench.path("out.nt")), expected[semantics]["sha256"], "{context}");
        }
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_full_ontology_gives_a_censor_that_is_verified() {
    let (bench, files) = (Workbench::new(), ["full-ontology.owl", "rules.policy"]);
    succeed(&bench, "censor -o out.nt --stats stats.json", &unpacked(5), files);
    let stats = stats(&bench);
    assert!(stats["hidden"].as_u64() > Some(0), "{stats}");
    assert!(stats["closure"].as_u64() > expected(5)["closure"].as_u64(), "{stats}");
    succeed(&bench, "verify", &bench.path("out.nt"), files);
}
