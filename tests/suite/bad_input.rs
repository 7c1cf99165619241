//! Bad input and wrong usage: the exit code, the place and the remedy. An older output stays.

use crate::workbench::{HOSPITAL, Workbench};

const GOOD: &str = "<a:s> <a:p> <a:o> .\n";

/// Puts a file in the place of one of the hospital's, and expects a refusal at this line.
fn assert_refused(name: &str, content: impl AsRef<[u8]>, line: u32, cause: &str) {
    let bench = Workbench::new();
    bench.write(name, content);
    bench.write("old.nt", "old");
    let place = if line == 0 { name.to_owned() } else { format!("{name}:{line}") };
    let arguments = format!("censor hospital.nt {HOSPITAL} -o old.nt --hidden h.nt --stats s.json");
    bench.fail(&arguments, 3, &[&place, cause, "help: "]);
    assert_eq!(bench.read("old.nt"), "old");
}

#[test]
fn bad_data_is_refused_at_its_line() {
    for (line, cause) in [
        (&b"<a:s> <a:p> <a:o>\n"[..], "--skip-invalid"),
        (b"<a:s> <a:p> \"open .\n", "--skip-invalid"),
        (b"\"text\" <a:p> <a:o> .\n", "--skip-invalid"),
        (b"<a:s> <a:p> <a:two words> .\n", "--lenient"),
        (b"<a:s> <a:p> <relative> .\n", "--lenient"),
        (b"<a:s> <a:p> \"caf\xE9\" .\n", "save the file as UTF-8"),
        (b"<a:s> <a:p", "--skip-invalid"),
    ] {
        assert_refused("hospital.nt", [GOOD.as_bytes(), GOOD.as_bytes(), line].concat(), 3, cause);
    }
    let archive = zstd::encode_all(GOOD.repeat(100).as_bytes(), 0).unwrap();
    assert_refused("hospital.nt", &archive[..archive.len() - 4], 0, "truncated");
}

#[test]
fn a_bad_ontology_is_refused_at_its_line() {
    let prefixes = "PREFIX : <a:>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n\
                    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";
    for (axiom, cause) in [
        (":A rdfs:subClassOf nowhere:B .", "nowhere"),
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "owl:onProperty"),
        (":A rdfs:subclassOf :B .", "rdfs:subClassOf"),
        (":o owl:imports <a:other> .", "--allow-unsupported"),
        ("[] a <http://www.w3.org/2003/11/swrl#Imp> .", "SWRL"),
    ] {
        assert_refused("hospital.ttl", format!("{prefixes}{axiom}\n"), 4, cause);
    }
}

#[test]
fn a_legacy_code_page_is_named_in_every_syntax() {
    let bench = Workbench::new();
    let xml = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>\
               <A r:about='a:s'><p>Zoë Müller</p></A></r:RDF>";
    for (name, text) in [
        ("d.ttl", "PREFIX : <a:> :s :p 'Zoë Müller' ."),
        ("d.rdf", xml),
        ("d.jsonld", r#"{"@id": "a:s", "a:p": "Zoë Müller"}"#),
    ] {
        bench.write(name, text.chars().map(|c| c as u8).collect::<Vec<_>>());
        bench.fail(&format!("censor {name} {HOSPITAL}"), 3, &[name, "save the file as UTF-8"]);
    }
}

#[test]
fn an_empty_ontology_file_gets_a_warning() {
    let bench = Workbench::new();
    for content in ["", "\u{FEFF}\r\n", "# exported today\n"] {
        bench.write("hospital.ttl", content);
        let run = bench.succeed(&format!("censor hospital.nt {HOSPITAL}"));
        assert!(run.stderr.contains("hospital.ttl: this ontology file is empty"), "{run:?}");
    }
}

#[test]
fn a_bad_policy_is_underlined() {
    for rule in [
        "RULE a HIDE { ?x ?p ?y ; a :A }",
        "RULE a HIDE { ?x a nowhere:A }",
        "RULE a HIDE { ?x :p ?y OPTIONAL { ?y :q ?z } }",
        "RULE a HIDE { ?x :p ?y FILTER(RAND() < ?y) }",
        "RULE a HIDE { ?x a :A } UNLES { ?x a :B }",
    ] {
        assert_refused("hospital.policy", format!("PREFIX : <a:>\n{rule}\n"), 2, "^");
    }
    assert_refused(
        "hospital.policy",
        "{\n\"body\": \"Q(x) :- :A(x\", \"head\": \"false\"}",
        2,
        "^",
    );
    assert_refused("hospital.policy", "# nothing yet\n", 0, "no rule");
}

#[test]
fn contradictions_are_refused_with_their_facts_or_hidden() {
    let bench = Workbench::new();
    bench.write_prefixed("o.ttl", ":A owl:disjointWith :B . :p rdfs:domain :B .");
    bench.write_prefixed("d.ttl", ":y a :A .\n:x a :A .\n:x :p :y .");
    let arguments = "censor d.ttl --ontology o.ttl --policy hospital.policy";
    bench.fail(
        arguments,
        3,
        &["d.ttl:2", "d.ttl:3", ":A owl:disjointWith :B", "--hide-contradictions"],
    );
    let run = bench.succeed(&format!("{arguments} --hide-contradictions"));
    assert!(run.stdout.starts_with("<http://example.org/y>") && run.stdout.lines().count() == 1);
}

#[test]
fn a_file_that_cannot_be_read_is_a_fault_of_the_environment() {
    let bench = Workbench::new();
    std::fs::create_dir(bench.path("folder")).unwrap();
    let mut names = vec!["missing", "folder"];
    #[cfg(unix)]
    {
        bench.write("locked", GOOD);
        let none = std::os::unix::fs::PermissionsExt::from_mode(0o000);
        std::fs::set_permissions(bench.path("locked"), none).unwrap();
        // The superuser reads it all the same.
        names.extend(std::fs::read(bench.path("locked")).is_err().then_some("locked"));
    }
    for name in names {
        for files in [
            format!("hospital.nt {name} {HOSPITAL}"),
            format!("hospital.nt --ontology {name} {HOSPITAL}"),
            format!("hospital.nt --policy {name}"),
        ] {
            bench.fail(&format!("censor {files} -o out.nt"), 4, &[name, "help: "]);
        }
    }
}

#[test]
fn wrong_usage_ends_with_2() {
    let bench = Workbench::new();
    bench.fail("censor hospital.nt", 2, &["--policy"]);
    bench.fail("check hospital.nt", 2, &["--policy"]);
    for (arguments, message) in [
        ("", "no data"),
        ("hospital.nt --workers 0", "1 to 256"),
        ("hospital.nt --semantics best", "mpv"),
        ("hospital.nt --format csv", "jsonld"),
        ("- -", "only once"),
    ] {
        bench.fail(&format!("censor {arguments} {HOSPITAL}"), 2, &[message]);
    }
}
