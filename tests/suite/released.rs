//! Command lines and stored files of released versions keep working.

use crate::support::{read, repository};
use crate::workbench::{HOSPITAL, Workbench};

const RELEASE: &str = "tests/released/6f618ea";
const STREAM: &str = "stream hospital.nt --ontology hospital.ttl --policy hospital.policy \
    --updates updates.rdfp --asserted-only --hide-contradictions --allow-unsupported --lenient \
    --skip-invalid --format nt --semantics ampv --log log.jsonl --checkpoint checkpoint";

/// The files are missing, so a command line that is accepted ends with 4, and any other with 2.
#[test]
fn every_flag_is_accepted() {
    let bench = Workbench::new();
    for line in read(repository(RELEASE).join("commands.txt")).lines() {
        bench.fail(line, 4, &["cannot read"]);
        bench.fail(&format!("{line} --no-such-flag"), 2, &["--no-such-flag"]);
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(bench.succeed(&format!("completions {shell}")).stdout.contains("censor"));
    }
    for flag in ["-h", "--help", "-V", "--version", "help censor"] {
        assert!(bench.succeed(flag).stdout.contains("tacita"));
    }
}

#[test]
fn policies_give_the_same_censor() {
    let bench = Workbench::copy_of(RELEASE);
    for files in [HOSPITAL, "--ontology hospital.ttl --policy hospital.json"] {
        let run = bench.succeed(&format!("censor hospital.nt {files}"));
        assert_eq!(run.stdout, bench.read("censor.nt"));
    }
}

#[test]
fn a_checkpoint_is_resumed() {
    let name = |name| format!("<http://example.org/hospital#{name}>");
    let row = |person, property, object| {
        format!("D {} {} {} .\n", name(person), name(property), name(object))
    };
    let withdrawal = row("eli", "consentsTo", "research");
    let delta = format!("TX .\n{}{withdrawal}TC .\n", row("eli", "affectedBy", "migraine"));
    for deltas in ["deltas.rdfp", "-"] {
        let bench = Workbench::copy_of(RELEASE);
        let (old_deltas, old_log) = (bench.read("deltas.rdfp"), bench.read("log.jsonl"));
        // Only the checkpoint tells that this row does not belong to the transaction before it.
        bench.write("updates.rdfp", bench.read("updates.rdfp") + &withdrawal);
        let run = bench.succeed(&format!("{STREAM} --deltas {deltas}"));
        assert_eq!(bench.read("deltas.rdfp") + &run.stdout, old_deltas + &delta);
        let log = bench.read("log.jsonl");
        let added = log.strip_prefix(&old_log).expect("the old lines stay");
        assert!(added.starts_with(r#"{"transaction":4,"status":"applied","added":0,"removed":2,"#));
    }
}
