//! Input past a limit is refused by name, and the flag that the message offers raises it.

use std::io::Write;
use std::process::Stdio;

use itertools::Itertools;

use crate::support::command;
use crate::workbench::{HOSPITAL, Workbench};

const FILES: &str = "d.ttl --ontology o.ttl --policy a.policy";

fn bench(ontology: &str, rule: &str, data: &str) -> Workbench {
    let bench = Workbench::new();
    bench.write_prefixed("o.ttl", ontology);
    bench.write_prefixed("a.policy", &format!("RULE the-rule {rule}"));
    bench.write_prefixed("d.ttl", data);
    bench
}

#[test]
fn a_join_that_explodes() {
    let data = (0..100).map(|n| format!(":p{n} :room :ward ; :knows :q .")).join("\n");
    let bench = bench(
        "",
        "HIDE { ?a :room ?r . ?b :room ?r FILTER(?a != ?b) } UNLESS { ?a :knows ?b }",
        &data,
    );
    let messages = ["rule the-rule", "limit of 1000 images", "--max-images"];
    bench.fail(&format!("censor {FILES} -o out.nt --max-images 1000"), 3, &messages);
    let run = bench.succeed(&format!("censor {FILES} --max-images 100000"));
    assert!(run.stdout.lines().count() == 100 && !run.stdout.contains("room"));
}

#[test]
fn a_hub_does_not_count_as_an_explosion() {
    let data = (0..1000).map(|n| format!(":hub :p :a{n} ; :q :b{n} .")).join("\n");
    let bench = bench("", "HIDE { ?x :p ?a ; :q ?b }", &data);
    assert_eq!(bench.succeed(&format!("censor {FILES} --max-images 10000")).stdout, "");
}

#[test]
fn too_many_subsets_are_blamed_on_their_rule() {
    let data = (0..20).map(|n| format!(":a{n} :p :hub . :hub :p :b{n} . :b{n} :p :c .")).join("\n");
    let bench = bench("", "HIDE { ?a :p ?b . ?b :p ?c . ?c :p ?d }", &data);
    bench.fail(&format!("censor {FILES} --max-images 1000"), 3, &["1000 subsets", "the-rule"]);
}

#[test]
fn an_axiom_that_needs_no_data_is_refused_as_such() {
    let ontology = ":s a owl:ReflexiveProperty .
        :D owl:equivalentClass [ owl:onProperty :s ; owl:hasValue :n ] .";
    let bench = bench(ontology, "HIDE { ?x a :D ; :p [] }", ":n :p :o .");
    bench.fail(&format!("censor {FILES}"), 3, &["with no data", "reflexivity"]);
}

#[test]
fn a_clique_of_equals() {
    for (ontology, link, axiom) in [
        ("", "owl:sameAs", "owl:sameAs"),
        (
            ":mail a owl:InverseFunctionalProperty .",
            ":mail",
            ":mail a owl:InverseFunctionalProperty",
        ),
    ] {
        let data = (0..25).map(|n| format!(":p{n} {link} :hub .")).join("\n");
        let bench = bench(ontology, "HIDE { ?x a :Spy }", &data);
        let messages = [&format!("the axiom `{axiom}"), "limit of 100 ", "--max-derivations"];
        bench.fail(&format!("censor {FILES} -o out.nt --max-derivations 100"), 3, &messages);
        let run = bench.succeed(&format!("censor {FILES} --max-derivations 1000000"));
        assert!(run.stdout.matches("#sameAs>").count() >= 25 * 24);
    }
}

#[test]
fn a_long_line() {
    let bench = Workbench::new();
    let line = format!("<a:s> <a:p> \"{}\" .\n", "x".repeat(5000));
    for name in ["long.nt", "long.ttl"] {
        bench.write(name, &line);
        let arguments = format!("censor {name} {HOSPITAL} --max-line-bytes");
        bench.fail(&format!("{arguments} 1000"), 3, &[name, "--max-line-bytes"]);
        assert_eq!(bench.succeed(&format!("{arguments} 6000")).stdout, line);
    }
}

#[test]
fn a_line_with_no_end() {
    let bench = Workbench::new();
    let mut starting = command(bench.folder());
    starting.args(format!("censor - {HOSPITAL} --max-line-bytes 1000000").split(' '));
    let mut child = starting.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, megabyte) = (child.stdin.take().unwrap(), vec![b'x'; 1 << 20]);
    pipe.write_all(b"<a:s> <a:p> \"").unwrap();
    let accepted = (0..200).take_while(|_| pipe.write_all(&megabyte).is_ok()).count();
    drop(pipe);
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.code() == Some(3) && accepted < 50, "{accepted} MiB, {ended:?}");
}

#[test]
fn a_million_nested_brackets() {
    let bench = Workbench::new();
    let rdf = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>";
    for (name, start, level) in [
        ("a.ttl", "<a:s> <a:p> ", "[ <a:p> "),
        ("b.trig", "<a:s> <a:p> ", "("),
        ("c.rdf", rdf, "<A><p>"),
        ("d.jsonld", "", "{\"a:p\":"),
        ("e.policy", "RULE a HIDE { ?x <a:p> ", "[ <a:p> "),
        ("f.policy", "RULE a HIDE { ?x <a:p> ?y FILTER", "("),
        ("g.json", "", "["),
    ] {
        bench.write(name, format!("{start}{}", level.repeat(1_000_000)));
        let files = match name.ends_with("policy") || name.ends_with("json") {
            true => format!("hospital.nt --policy {name}"),
            false => format!("{name} {HOSPITAL}"),
        };
        bench.fail(&format!("censor {files}"), 3, &[name, "help: "]);
    }
}

#[test]
fn entities_that_expand() {
    let bench = Workbench::new();
    let entities =
        (1..12).map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)));
    let document = format!(
        "<!DOCTYPE r:RDF [<!ENTITY e0 \"text\">{}]>
         <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>
         <A r:about='a:s'><p>&e11;</p></A></r:RDF>",
        entities.format("")
    );
    bench.write("d.rdf", document);
    bench.fail(&format!("censor d.rdf {HOSPITAL}"), 3, &["d.rdf", "entit"]);
}

#[test]
fn long_rules() {
    let atoms = |count| (0..count).map(|n| format!("?x :p{n} ?y{n}")).join(" . ");
    let rule = |body, head| format!("HIDE {{ {} }} UNLESS {{ {} }}", atoms(body), atoms(head));
    let data = (0..8).map(|n| format!(":a :p{n} :b .")).join("\n");
    assert_eq!(bench("", &rule(8, 16), &data).succeed(&format!("censor {FILES}")).stdout, "");
    bench("", &rule(9, 1), "").fail(&format!("censor {FILES}"), 3, &["a.policy:1", " 8 "]);
    bench("", &rule(1, 17), "").fail(&format!("censor {FILES}"), 3, &["a.policy:1", " 16 "]);
}

#[test]
fn too_many_rewritings() {
    let ontology = (0..15).map(|n| format!(":p{n} a owl:ReflexiveProperty .")).join("\n");
    let path = (0..15).map(|n| format!("?y{n} :p{n} ?y{}", n + 1)).join(" . ");
    let rule = format!("HIDE {{ ?y0 :q ?y15 }} UNLESS {{ {path} }}");
    let bench = bench(&ontology, &rule, ":a :q :b .");
    bench.fail(&format!("censor {FILES}"), 3, &["rule the-rule", "5000 rewritings"]);
}

#[test]
fn a_deep_class_expression() {
    let open = "[ owl:onProperty :p ; owl:someValuesFrom ".repeat(101);
    let bench = bench(
        &format!(":A rdfs:subClassOf {open} :B {} .", "]".repeat(101)),
        "HIDE { ?x a :A }",
        "",
    );
    bench.fail(&format!("censor {FILES} --allow-unsupported"), 3, &["o.ttl:1", "100"]);
}
