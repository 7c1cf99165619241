//! Several processes on loopback, against one.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Stdio};

use tacita_oracle::{Features, Instance};
use tempfile::TempDir;

use crate::support::{Run, command, read, repository, seeds, tacita};

const FILES: &str = "data.nt --ontology ontology.ttl --policy rules.policy";

/// A folder with a hosts file for `size` processes, a secret, and the hospital example.
fn folder(size: usize) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let listeners: Vec<_> = (0..size).map(|_| TcpListener::bind("127.0.0.1:0").unwrap()).collect();
    let hosts: String =
        listeners.iter().map(|l| format!("{}\n", l.local_addr().unwrap())).collect();
    write(&folder, "hosts", hosts);
    write(&folder, "secret", "sixteen characters or more\n");
    for (name, example) in [("data.nt", "nt"), ("ontology.ttl", "ttl"), ("rules.policy", "policy")]
    {
        write(&folder, name, read(repository(&format!("data/hospital.{example}"))));
    }
    folder
}

fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) {
    std::fs::write(folder.path().join(name), content).unwrap();
}

fn start(folder: &Path, process: usize, arguments: &str) -> Child {
    let secret = if arguments.contains("--secret-file") { "" } else { "--secret-file secret" };
    let arguments = format!("{arguments} --hosts hosts {secret} --process {process}");
    let mut command = command(folder);
    command.args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn wait(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

/// Runs each command line as one process.
fn together(folder: &TempDir, arguments: &[&str]) -> Vec<Run> {
    let started = arguments.iter().enumerate().map(|(n, line)| start(folder.path(), n, line));
    started.collect::<Vec<_>>().into_iter().map(wait).collect()
}

/// The same command alone and on `size` processes ends alike, and writes the same files.
fn agrees(folder: &TempDir, size: usize, arguments: &str, files: &[&str]) -> Run {
    let take = |name: &&str| {
        let path = folder.path().join(name);
        let text = std::fs::read_to_string(&path).ok();
        std::fs::remove_file(path).ok();
        text.map(|text| text.split("\"seconds\"").next().unwrap().to_owned())
    };
    let alone = tacita(folder.path(), arguments);
    let expected: Vec<_> = files.iter().map(take).collect();
    let runs = together(folder, &vec![arguments; size]);
    assert!(runs.iter().all(|run| run.exit == alone.exit), "{arguments}: {alone:?}, but {runs:#?}");
    assert_eq!(runs[0].stdout, alone.stdout, "{arguments}");
    assert!(runs[1..].iter().all(|run| run.stdout.is_empty()));
    assert_eq!(files.iter().map(take).collect::<Vec<_>>(), expected, "{arguments}");
    alone
}

#[test]
fn random_instances_and_updates_give_the_same_bytes() {
    for seed in seeds(24) {
        let features = if seed % 8 < 4 { Features::ALL } else { Features::LANGUAGE };
        let (size, instance) = (2 + seed as usize % 3, Instance::random(seed, features.large()));
        let (folder, mut rng) = (folder(size), fastrand::Rng::with_seed(seed));
        write(&folder, "data.nt", instance.data_ntriples());
        write(&folder, "ontology.ttl", instance.ontology_turtle());
        write(&folder, "rules.policy", instance.policy_text());
        let patch: String =
            (0..20).map(|_| instance.random_transaction(&mut rng).patch()).collect();
        write(&folder, "updates.rdfp", patch);
        let flag =
            ["", "--semantics ampv", "--asserted-only", "--hide-contradictions"][seed as usize % 4];
        let flag = if instance.replaces() { "--asserted-only" } else { flag };
        let common = format!("{FILES} {flag} --workers {}", 1 + seed % 2);
        let censor = format!("censor {common} --hidden hidden.nt --stats stats.json");
        agrees(&folder, size, &censor, &["hidden.nt", "stats.json"]);
        let stream = format!(
            "stream {common} --updates updates.rdfp --skip-rejected --initial a.nt -o b.nt"
        );
        agrees(&folder, size, &stream, &["a.nt", "b.nt"]);
    }
}

#[test]
fn a_refused_triple_in_one_part_stops_every_process() {
    let folder = folder(3);
    let below = "<a:below> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> \
                 <http://www.w3.org/2000/01/rdf-schema#subClassOf> .\n";
    write(&folder, "data.nt", format!("{below}<a:A> <a:below> <a:C> .\n<a:B> <a:below> <a:C> .\n"));
    let censor = format!("censor {FILES} --workers 1 --ignore-axiom data.nt:2");
    assert_eq!(agrees(&folder, 3, &censor, &[]).exit, 3);
    let censor = format!("{censor} --ignore-axiom data.nt:3 --stats stats.json");
    assert_eq!(agrees(&folder, 3, &censor, &["stats.json"]).exit, 0);
}

#[test]
fn axioms_in_the_dump_and_unlabelled_nodes_give_the_same_bytes() {
    let folder = folder(4);
    let people = (0..200).map(|n| match n % 3 {
        0 => format!(":p{n} a :Infant ; :takes [ :dose {n} ] ."),
        1 => format!("[ a :Infant ; :guardianOf :p{} ] .", n - 1),
        _ => format!(":p{n} a [ owl:onProperty :takes ; owl:hasValue :d{n} ] ; rdfs:label 'p' ."),
    });
    let header = "@prefix : <http://example.org/hospital#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :Infant rdfs:subClassOf :Minor , [ owl:onProperty :age ; owl:someValuesFrom owl:Thing ] .\n";
    write(&folder, "data.ttl", people.fold(header.to_owned(), |text, line| text + &line + "\n"));
    let arguments =
        "censor data.ttl --ontology ontology.ttl --policy rules.policy --hidden hidden.nt";
    let run = agrees(&folder, 4, arguments, &["hidden.nt"]);
    assert!(run.exit == 0 && run.stdout.contains("subClassOf") && run.stdout.contains("_:anon"));
}

#[test]
fn all_processes_have_one_time() {
    let folder = folder(3);
    let facts = (0..50).map(|n| format!("<e:{n}> <e:seen> <e:place> .\n"));
    write(&folder, "data.nt", facts.collect::<String>());
    let policy = "RULE r HIDE { ?x <e:seen> ?at } REPLACE ?at WITH (IF(isIRI(?at), NOW(), ?at))";
    write(&folder, "rules.policy", policy);
    let arguments = "censor data.nt --policy rules.policy --asserted-only";
    let runs = together(&folder, &[arguments; 3]);
    let times: Vec<_> = runs[0].stdout.lines().map(|line| line.split(' ').nth(2)).collect();
    assert_eq!(times, [times[0]; 50], "{runs:?}");
}

#[test]
fn a_missing_peer_is_given_up_on() {
    let folder = folder(3);
    let arguments = format!("censor {FILES} -o out.nt --connect-timeout 1");
    for run in together(&folder, &[&arguments, &arguments]) {
        assert!(run.exit == 4 && run.stderr.contains("process 2"), "{run:?}");
    }
    assert!(!folder.path().join("out.nt").exists());
}

#[test]
fn processes_that_differ_are_refused() {
    let folder = folder(2);
    write(
        &folder,
        "other.policy",
        read(folder.path().join("rules.policy")).replace(":research", ":all"),
    );
    write(&folder, "other.nt", read(folder.path().join("data.nt")).replace("insulin", "aspirin"));
    write(&folder, "other-secret", "another secret, as long");
    let own = format!("censor {FILES} -o out.nt");
    for (other, cause) in [
        (own.replace("rules.policy", "other.policy"), "the policy"),
        (own.replace("data.nt", "other.nt"), "the data"),
        (format!("{own} --asserted-only"), "flags"),
        (format!("{own} --semantics ampv"), "program"),
        (format!("{own} --secret-file other-secret"), "the secret"),
    ] {
        for run in together(&folder, &[&own, &other]) {
            assert!(run.exit == 3 && run.stderr.contains(cause), "{other}: {run:?}");
        }
        assert!(!folder.path().join("out.nt").exists());
    }
    let engines = ["fused", "collections"].map(|engine| format!("{own} --engine {engine}"));
    for run in together(&folder, &[&engines[0], &engines[1]]) {
        assert!(run.exit == 3 && run.stderr.contains("the engine"), "{run:?}");
    }
}

/// Kills the last process, and expects the others to end with exit 4, no panic and no output.
fn survives_a_kill(folder: &TempDir, mut children: Vec<Child>) {
    let mut victim = children.pop().unwrap();
    victim.kill().unwrap();
    victim.wait().unwrap();
    for run in children.into_iter().map(wait) {
        assert!(run.exit == 4 && run.stderr.contains("lost process"), "{run:?}");
        assert!(!run.stderr.contains("panic"), "{run:?}");
    }
    assert!(!folder.path().join("out.nt").exists());
}

#[test]
fn a_killed_peer_ends_a_stream() {
    let folder = folder(3);
    let arguments = format!("stream {FILES} --updates - --follow -o out.nt");
    let mut children: Vec<_> = (0..3).map(|n| start(folder.path(), n, &arguments)).collect();
    let mut updates = children[0].stdin.take().unwrap();
    updates.write_all(read(repository("data/hospital.rdfp")).as_bytes()).unwrap();
    let mut deltas = BufReader::new(children[0].stdout.take().unwrap()).lines();
    assert_eq!(
        deltas.by_ref().filter(|line| line.as_ref().unwrap().starts_with("TC")).take(2).count(),
        2
    );
    survives_a_kill(&folder, children);
}

#[test]
fn a_killed_peer_ends_the_rounds() {
    let folder = folder(3);
    let chain = (0..50_000).map(|n| format!("<urn:{n}> <urn:p> <urn:{}> .\n", n + 1));
    write(&folder, "data.nt", chain.collect::<String>());
    // The warning about the second rule tells that a process has connected and read its files.
    let policy =
        "RULE a HIDE { ?x <urn:p> ?y } UNLESS { ?y <urn:p> [] } RULE b HIDE { ?x a <urn:C> }";
    write(&folder, "rules.policy", policy);
    let arguments = format!("censor {FILES} -o out.nt --workers 1");
    let mut children: Vec<_> = (0..3).map(|n| start(folder.path(), n, &arguments)).collect();
    let mut messages = BufReader::new(children[2].stderr.take().unwrap()).lines();
    assert!(messages.next().unwrap().unwrap().contains("W01"));
    std::thread::sleep(std::time::Duration::from_millis(300));
    survives_a_kill(&folder, children);
}
