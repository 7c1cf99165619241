//! Following files and pipes, signals, and carrying on after a crash.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::process::Command;
use std::time::Duration;

use crate::stream_support::{Folder, assert_ends, long, wait_until};

const RESUMABLE: &str = "--updates u --deltas deltas --checkpoint c --log log --initial i -o o";

fn added(fact: &str) -> String {
    long(&format!("TX | A {fact} | TC"))
}

#[test]
fn a_half_written_row_waits_and_a_signal_writes_the_output() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::new("", "A :a :p :b");
        let running = folder.start("--updates u --follow --deltas deltas -o o");
        folder.wait_for("deltas", &added(":a :p :b"));
        folder.append("u", "TX .\nA <x:a> <x:p> <x:");
        std::thread::sleep(Duration::from_millis(250));
        folder.append("u", "c> .\nTC .\nTX .\nA <x:a> <x:p> <x:unfinished> .\n");
        folder.wait_for("deltas", &(added(":a :p :b") + &added(":a :p :c")));
        running.stop(signal);
        assert_eq!(folder.read("o"), long(":a :p :b | :a :p :c"));
    }
}

#[test]
fn a_truncated_or_replaced_file_is_an_error() {
    let longer = long("A :x :p :y | A :x :p :z | A :x :p :w");
    for cause in ["truncated", "replaced", "rewritten"] {
        let folder = Folder::new("", "A :a :p :b");
        let running = folder.start("--updates u --follow --deltas deltas -o o");
        folder.wait_for("deltas", &added(":a :p :b"));
        folder.write("new", &longer);
        let mut file = fs::File::options().write(true).open(folder.path("u")).unwrap();
        match cause {
            "truncated" => file.set_len(3).unwrap(),
            "replaced" => fs::rename(folder.path("new"), folder.path("u")).unwrap(),
            _ => file.write_all(longer.as_bytes()).unwrap(),
        }
        let (exit, stderr) = running.end();
        assert!(exit == Some(3) && stderr.contains(cause), "{exit:?} {stderr}");
        assert_eq!(folder.read("deltas"), added(":a :p :b"));
        assert!(!folder.path("o").exists());
    }
}

#[test]
fn a_named_pipe_outlives_its_writers_and_standard_input_does_not() {
    let folder = Folder::new("", "");
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    let running = folder.start("--updates pipe --follow --deltas deltas");
    let mut expected = String::new();
    for fact in [":a :p :b", ":a :p :c"] {
        folder.append("pipe", &long(&format!("A {fact}")));
        expected += &added(fact);
        folder.wait_for("deltas", &expected);
    }
    running.stop("TERM");

    let mut running = folder.start("--updates - --follow --deltas deltas -o o");
    let mut stdin = running.0.stdin.take().unwrap();
    stdin.write_all(added(":a :p :d").as_bytes()).unwrap();
    folder.wait_for("deltas", &added(":a :p :d"));
    drop(stdin);
    assert_eq!((running.end().0, folder.read("o")), (Some(0), long(":a :p :d")));
}

#[test]
fn fifty_kills_change_no_byte() {
    let mut rng = fastrand::Rng::with_seed(3);
    let transactions = (0..250).map(|n| {
        let rows = (0..rng.usize(1..4)).map(|_| {
            let (code, person) = (["A", "A", "D"][rng.usize(..3)], rng.usize(..6));
            let rest = [":consents :yes", ":has :flu", &format!(":p :fresh{n}"), "a :Minor"];
            format!("{code} :p{person} {} |", rest[rng.usize(..4)])
        });
        let rows: String = rows.collect();
        let end =
            ["TA", "A :p0 a :Adult | A :p0 a :Minor | TC"].get(rng.usize(..40)).unwrap_or(&"TC");
        long(&format!("TX | {rows} {end}"))
    });
    let updates: String = transactions.collect();
    let flags = format!("{RESUMABLE} --skip-rejected");
    let [calm, shaken] = [(); 2].map(|()| Folder::new(":p1 :has [] . :p2 :has [] .", ""));
    calm.write("u", &updates);
    assert_ends(&calm.run(&flags), 0, &[]);

    let mut lengths = std::collections::BTreeSet::new();
    for (kill, piece) in updates.as_bytes().chunks(updates.len().div_ceil(50)).enumerate() {
        let before = shaken.read("deltas").len();
        shaken.append("u", str::from_utf8(piece).unwrap());
        let mut running = shaken.start(&format!("{flags} --follow"));
        // Half of the kills wait for new deltas, so that they do not all fall into the start-up.
        if kill % 2 == 1 {
            wait_until(
                || shaken.read("deltas").len() > before,
                || format!("no progress at {kill}"),
            );
        }
        std::thread::sleep(Duration::from_micros(
            rng.u64(..[60_000, 5_000, 20_000, 150_000][kill % 4]),
        ));
        assert!(running.0.try_wait().unwrap().is_none(), "{:?}", running.end());
        drop(running);
        let deltas = shaken.read("deltas");
        assert!(calm.read("deltas").starts_with(&deltas));
        lengths.insert(deltas.len());
    }
    assert!(lengths.len() > 20);
    assert_ends(&shaken.run(&flags), 0, &[]);
    for file in ["deltas", "i", "o"] {
        assert_eq!(shaken.read(file), calm.read(file), "{file}");
    }
    assert_eq!(shaken.log(), calm.log());
}

#[test]
fn a_resumed_run_repeats_pauses_and_completes_torn_files() {
    let folder = Folder::new("", "A :a :p :b");
    let running = folder.start(&format!("{RESUMABLE} --follow"));
    folder.wait_for("deltas", &added(":a :p :b"));
    drop(running);
    folder.append("u", &long("A :a :p :c"));
    assert_ends(&folder.run(RESUMABLE), 0, &[]);
    folder.append("u", &long("A :a :p :d"));
    for torn in ["deltas", "log"] {
        let text = folder.read(torn);
        folder.write(torn, &text[..text.len() - 9]);
    }
    assert_ends(&folder.run(RESUMABLE), 0, &[]);
    assert_eq!(folder.read("deltas"), [":a :p :b", ":a :p :c", ":a :p :d"].map(added).concat());
    assert_eq!(folder.log(), [1, 2, 3].map(|n| format!("{n} applied +1 -0")));
    assert!(!folder.read("c").contains("x:a"));
}

#[test]
fn a_rejected_transaction_can_be_corrected_and_a_pipe_gets_only_new_deltas() {
    let folder = Folder::new("", "TX | A :a :p :b | TC | A :a :p");
    let flags = "--updates u --checkpoint c --log log";
    assert_ends(&folder.run(flags), 3, &["transaction 2"]);
    folder.write("u", long("TX | A :a :p :b | TC | A :a :p :c"));
    assert_eq!(folder.run(flags).stdout, added(":a :p :c"));
    assert_eq!(folder.log(), ["1 applied +1 -0", "2 applied +1 -0"]);
}

#[test]
fn a_changed_file_is_named() {
    let folder = Folder::new(":k :p :v .", "TX | A :a :p :b | TC");
    assert_ends(&folder.run(RESUMABLE), 0, &[]);
    for (file, old, new, cause) in [
        ("d.trig", ":v", ":w", "d.trig"),
        ("o.ttl", ":Adult", ":Old", "o.ttl"),
        ("p.policy", ":yes", ":no", "p.policy"),
        ("u", "x:b", "x:c", "updates that were applied have changed"),
        ("u", "TC .\n", "", "updates that were applied have changed"),
        ("deltas", "x:b", "x:c", "deltas that the updates do not give"),
        ("deltas", "TC .\n", "TC .\nTX .\n", "deltas that the updates do not give"),
        ("c", "\"version\":1", "\"version\":2", "version 2"),
        ("c", "options", "", "damaged"),
    ] {
        let text = folder.read(file);
        folder.write(file, text.replace(old, new));
        let deltas = folder.read("deltas");
        assert_ends(&folder.run(RESUMABLE), 3, &[cause]);
        assert_eq!(folder.read("deltas"), deltas);
        folder.write(file, text);
    }
    assert_ends(&folder.run(&format!("{RESUMABLE} --asserted-only")), 3, &["options differ"]);
    assert_ends(&folder.run(RESUMABLE), 0, &[]);
    assert_eq!(folder.read("deltas"), added(":a :p :b"));
}
