//! Where results go, and what happens when they cannot.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{command, run};
use crate::workbench::{HOSPITAL, Workbench};

fn censor(flags: &str) -> String {
    format!("censor hospital.nt {HOSPITAL} {flags}")
}

#[test]
fn files_and_standard_streams_carry_the_same_bytes() {
    let bench = Workbench::new();
    let expected = bench.succeed(&censor("")).stdout;
    assert!(expected.lines().is_sorted() && expected.contains("#dora>"));
    let to_file = bench.succeed(&censor("-o out.nt"));
    assert_eq!((to_file.stdout.as_str(), bench.read("out.nt")), ("", expected.clone()));
    assert_eq!(to_file.stderr.lines().count(), 1, "{}", to_file.stderr);
    for name in ["hospital.nt", "hospital.ttl", "hospital.policy"] {
        let arguments = censor("").replace(name, "-");
        let mut piped = command(bench.folder());
        piped.args(arguments.split_whitespace()).stdin(File::open(bench.path(name)).unwrap());
        assert_eq!(run(&mut piped).stdout, expected, "{arguments}");
    }
}

#[test]
fn an_output_is_compressed_by_its_name() {
    let bench = Workbench::new();
    let expected = bench.succeed(&censor("")).stdout;
    let written = |name: &str| {
        bench.succeed(&censor(&format!("-o {name}")));
        File::open(bench.path(name)).unwrap()
    };
    let decoders: [Box<dyn Read>; 4] = [
        Box::new(flate2::read::GzDecoder::new(written("out.nt.gz"))),
        Box::new(bzip2::read::BzDecoder::new(written("out.nt.bz2"))),
        Box::new(liblzma::read::XzDecoder::new(written("out.nt.xz"))),
        Box::new(zstd::Decoder::new(written("out.nt.zst")).unwrap()),
    ];
    for decoder in decoders {
        assert_eq!(std::io::read_to_string(decoder).unwrap(), expected);
    }
}

#[test]
fn an_output_named_for_another_syntax_gets_a_warning() {
    let bench = Workbench::new();
    for (name, warns) in [("o.jsonld", true), ("o.RDF.gz", true), ("o.ttl", false), ("owl", false)]
    {
        let said = bench.succeed(&censor(&format!("-o {name}"))).stderr;
        assert_eq!(said.contains(&format!("{name} will hold N-Triples")), warns, "{said}");
    }
}

#[test]
fn hidden_facts_are_for_their_owner_only() {
    let bench = Workbench::new();
    let mode = |name| bench.path(name).metadata().unwrap().permissions().mode() & 0o777;
    bench.succeed(&censor("-o out.nt --hidden hidden.nt"));
    assert_eq!(mode("hidden.nt"), 0o600);
    for name in ["out.nt", "hidden.nt"] {
        fs::set_permissions(bench.path(name), PermissionsExt::from_mode(0o664)).unwrap();
    }
    bench.succeed(&censor("-o out.nt --hidden hidden.nt"));
    assert_eq!((mode("out.nt"), mode("hidden.nt")), (0o664, 0o600));
}

#[test]
fn the_stats_count_what_was_written() {
    let bench = Workbench::new();
    bench.succeed(&censor("-o out.nt --hidden hidden.nt --stats stats.json"));
    let stats: Value = serde_json::from_str(&bench.read("stats.json")).unwrap();
    let [asserted, published, hidden] =
        ["hospital.nt", "out.nt", "hidden.nt"].map(|name| bench.read(name).lines().count());
    let counts = ["asserted", "published", "hidden", "closure"].map(|key| stats[key].clone());
    assert_eq!(counts, [asserted, published, hidden, published + hidden].map(Value::from));
    assert_eq!(stats["rounds"], json!([hidden - 1, 1]));
    let guardians = json!({"name": "guardians-of-minors-only", "axiom": false, "hidden": 1});
    assert_eq!(stats["rules"][3], guardians);
    assert!(stats["version"] == 1 && stats["seconds"]["dataflow"].is_f64(), "{stats}");
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let bench = Workbench::new();
    let data = bench.read("hospital.nt");
    symlink("hospital.nt", bench.path("soft.nt")).unwrap();
    fs::hard_link(bench.path("hospital.nt"), bench.path("hard.nt")).unwrap();
    for flags in [
        "-o hospital.nt",
        "-o ./hospital.ttl",
        "-o soft.nt",
        "--hidden hard.nt",
        "--stats hospital.policy",
        "-o new.nt --hidden ./new.nt",
        "--hidden -",
        "--hidden /dev/stdout",
    ] {
        bench.fail(&censor(flags), 2, &["would overwrite"]);
    }
    let appended = File::options().append(true).open(bench.path("hospital.nt")).unwrap();
    let arguments = censor("");
    let ended = run(command(bench.folder()).args(arguments.split_whitespace()).stdout(appended));
    assert_eq!((ended.exit, bench.read("hospital.nt")), (2, data));
}

#[test]
fn an_output_that_cannot_be_made_is_found_before_the_data_is_read() {
    let bench = Workbench::new();
    for output in ["nowhere/out.nt", ".", &"long".repeat(100)] {
        bench.fail(&format!("censor missing.nt {HOSPITAL} -o {output}"), 4, &["cannot write"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_leaves_every_old_file_as_it_was() {
    let bench = Workbench::new();
    bench.write("old.nt", "old");
    for flags in [
        "-o /dev/full --hidden old.nt",
        "-o old.nt --hidden /dev/full",
        "-o old.nt --hidden new.nt --stats /dev/full",
    ] {
        bench.fail(&censor(flags), 4, &["/dev/full", "the disk is full"]);
        assert_eq!(bench.read("old.nt"), "old");
    }
}

#[test]
fn a_closed_pipe_is_reported() {
    let bench = Workbench::new();
    for arguments in [censor(""), format!("compile {HOSPITAL}"), "completions zsh".to_owned()] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = run(command(bench.folder()).args(arguments.split_whitespace()).stdout(writer));
        assert!(ended.exit == 4 && ended.stderr.contains("pipe was closed"), "{ended:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_nothing_behind() {
    let bench = Workbench::new();
    bench.write("old.nt", "old");
    let before = bench.names();
    let arguments = format!("censor - {HOSPITAL} -o old.nt --hidden hidden.nt");
    let mut starting = command(bench.folder());
    let mut child = starting.args(arguments.split(' ')).stdin(Stdio::piped()).spawn().unwrap();
    // That is more than a pipe holds, so the run has opened its outputs and is reading.
    let data = bench.read("hospital.nt").repeat(500);
    child.stdin.as_mut().unwrap().write_all(data.as_bytes()).unwrap();
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_eq!((bench.names(), bench.read("old.nt")), (before, "old".to_owned()));
}

#[test]
fn each_command_gets_a_man_page_with_its_flags() {
    let bench = Workbench::new();
    bench.succeed("man pages/man1");
    assert!(bench.read("pages/man1/tacita.1").contains("tacita\\-censor(1)"));
    let page = bench.read("pages/man1/tacita-censor.1");
    for part in
        [".TH tacita-censor 1", "\\-\\-hidden", "\\-\\-engine", ".nf\n  tacita censor dump.nt"]
    {
        assert!(page.contains(part), "no {part} in {page}");
    }
    bench.fail("man hospital.nt", 4, &["hospital.nt", "not a file"]);
}
