//! `tacita serve` with the clients that readers use.

use std::process::Command;

use itertools::Itertools;
use serde_json::Value;

use crate::serve_support::{Server, encode};
use crate::support::{read, repository, run};
use crate::workbench::{HOSPITAL, Workbench};
use crate::{browser, universities};

fn clients_agree_with_the_command(bench: &Workbench, inputs: &str, queries: &[String]) {
    let server = Server::start(bench.folder(), inputs);
    let url = format!("http://{}/sparql", server.address);
    for query in queries {
        bench.write("q.rq", query);
        let expected = bench.succeed(&format!("query {inputs} --query q.rq --results json")).stdout;
        bench.write("expected", &expected);
        let direct = ["-H", "Content-Type: application/sparql-query", "--data-binary", "@q.rq"];
        for way in [
            &["--get", "--data-urlencode", "query@q.rq"][..],
            &["--data-urlencode", "query@q.rq"],
            &direct,
        ] {
            let mut curl = Command::new("curl");
            let curl = run(curl
                .current_dir(bench.folder())
                .args(["-sS", "--noproxy", "*", &url])
                .args(way));
            assert!(curl.stdout == expected, "{query}: {}", curl.stderr);
        }
        let mut python = Command::new("python3");
        python
            .current_dir(bench.folder())
            .env("no_proxy", "*")
            .arg(repository("tests/suite/serve_clients.py"));
        let python = run(python.args([&url, "q.rq", "expected"]));
        assert_eq!(python.exit, 0, "{query}: {}", python.stderr);
        let is_empty = serde_json::from_str::<Value>(&expected)
            .is_ok_and(|v| v["results"]["bindings"] == Value::Array(vec![]));
        assert!(!is_empty && !expected.is_empty(), "{query} has no answer");
    }
}

#[test]
#[ignore = "needs curl, SPARQLWrapper and rdflib"]
fn clients_get_the_answers_of_the_command_on_the_hospital() {
    let queries = [
        "SELECT ?x ?d (STRLEN('é+&') AS ?n) { ?x a :Patient OPTIONAL { ?x :affectedBy ?d } }",
        "ASK { :dora :affectedBy [] }",
        "CONSTRUCT WHERE { ?s ?p ?o }",
    ];
    let queries = queries.map(|query| format!("PREFIX : <http://example.org/hospital#>\n{query}"));
    clients_agree_with_the_command(&Workbench::new(), &format!("hospital.nt {HOSPITAL}"), &queries);
}

#[test]
#[ignore = "needs outside data, curl, SPARQLWrapper and rdflib"]
fn clients_get_the_answers_of_the_command_on_one_university() {
    let bench = Workbench::new();
    bench.write("d.nt", read(universities::unpacked(1)));
    bench.write("o.ttl", read(universities::file("paper-ontology.ttl")));
    bench.write("p.policy", read(universities::file("rules.policy")));
    let queries = [1, 9, 10].map(|n| read(universities::file(&format!("queries/q{n}.rq"))));
    clients_agree_with_the_command(&bench, "d.nt --ontology o.ttl --policy p.policy", &queries);
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_markup_as_text() {
    let bench = Workbench::new();
    let (literal, iri) =
        ("<img src=x onerror=alert(1)><script>alert(2)</script>", r"\u003Cb\u003Ebold");
    bench.write(
        "d.nt",
        format!("<javascript:alert(3)> <x:says> \"{literal}\" .\n<x:{iri}> <x:a> <x:b> .\n"),
    );
    bench.write("p.policy", "RULE unseen-rule HIDE { ?x <x:secret> ?y }");
    let server = Server::start(bench.folder(), "d.nt --policy p.policy --lenient");
    let escaped = literal.replace('<', "&lt;").replace('>', "&gt;");
    for (query, shown) in [
        (
            None,
            &["2 rows", "<th>?subject</th>", &escaped, "&lt;b&gt;bold", "javascript:alert(3)"][..],
        ),
        (Some("CONSTRUCT WHERE { ?s <x:says> ?o }"), &["1 triple", &escaped]),
        (Some("ASK { '<img src=x>' }"), &["Refused (400)", "&lt;img src=x&gt;"]),
    ] {
        let link = query.map(|query| format!("#query={}", encode(query))).unwrap_or_default();
        let page = browser::open(&format!("http://{}/{link}", server.address));
        let (_, body) = page.dom.split_once("<body>").unwrap();
        shown.iter().for_each(|text| assert!(body.contains(text), "no {text} in {body}"));
        for markup in ["<img", "<script", "<b>", "<a ", "unseen-rule"] {
            assert!(!body.contains(markup), "{markup} in {body}");
        }
        assert_eq!(
            page.console.iter().filter(|line| !line.contains("status of 400")).join("\n"),
            ""
        );
    }
}
