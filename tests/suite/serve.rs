//! `tacita serve`: the protocol, the limits, updates, and what responses give away.

use itertools::Itertools;

use crate::serve_support::{Server, encode};
use crate::stream_support::{Folder, long, wait_until};
use crate::workbench::{HOSPITAL, Workbench};

const DIRECT: &str = "Content-Type: application/sparql-query";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";
const ALL: &str = "SELECT * { ?s ?p ?o }";
const GRAPH: &str = "CONSTRUCT WHERE { ?s ?p ?o }";
const FOLLOWING: &str = "d.trig --ontology o.ttl --policy p.policy --updates u";

fn hospital(bench: &Workbench, flags: &str) -> Server {
    Server::start(bench.folder(), &format!("hospital.nt {HOSPITAL} {flags}"))
}

/// The product of so many tables of ten rows, which reads no fact.
fn product(tables: usize, row: &str) -> String {
    (0..tables).map(|n| format!("VALUES ?v{n} {{ {} }}", [row; 10].join(" "))).join(" ")
}

#[test]
fn each_kind_of_request_gets_the_answers_of_the_command() {
    let bench = Workbench::new();
    bench.write("q.rq", ALL);
    let server = hospital(&bench, "");
    let form = format!("query={}&format=ignored", encode(ALL).replace("%20", "+"));
    for (format, accept, media_type) in [
        ("json", "", "application/sparql-results+json"),
        ("json", "text/html, */*;q=0.8", "application/sparql-results+json"),
        ("xml", "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml"),
        ("csv", "text/*, text/tab-separated-values;q=0", "text/csv; charset=utf-8"),
        ("tsv", "TEXT/tab-separated-values, */*", "text/tab-separated-values; charset=utf-8"),
    ] {
        let expected =
            bench.succeed(&format!("query hospital.nt {HOSPITAL} --query q.rq --results {format}"));
        let accept = format!("Accept: {accept}");
        for reply in [
            server.request(&format!("GET /sparql?{form}"), &[&accept], ""),
            server.request("POST /sparql", &[&accept, FORM], &form),
            server.request("POST /sparql", &[&accept, DIRECT], ALL),
        ] {
            assert_eq!((reply.status, reply.header("content-type")), (200, Some(media_type)));
            assert_eq!(reply.body, expected.stdout);
        }
    }
    assert_eq!(server.request("GET /health", &[], "").body, "ok\n");
    server.process.stop("TERM");
}

#[test]
fn each_refusal_has_its_status() {
    let bench = Workbench::new();
    let limits = "--max-request-bytes 1000 --max-result-bytes 2000 --max-query-memory-bytes 100000";
    let server = hospital(
        &bench,
        &format!("{limits} --allow-host data.test --allow-origin https://app.test"),
    );
    let (long, ask) = ("x".repeat(1001), "GET /sparql?query=ASK%7B%7D");
    let sorted = format!("SELECT * {{ {} }} ORDER BY ?v0 LIMIT 1", product(9, "1"));
    let joined = format!("SELECT (GROUP_CONCAT(STR(?v0)) AS ?all) {{ {} }}", product(9, "1"));
    let doubled = (0..20).map(|n| format!("BIND(CONCAT(?s{n},?s{n}) AS ?s{})", n + 1)).join(" ");
    let doubled = format!("ASK {{ BIND('text' AS ?s0) {doubled} }}");
    for (line, headers, body, status, message) in [
        ("GET /other", &[][..], "", 404, "/sparql"),
        ("PUT /sparql", &[], "", 405, "POST"),
        ("GET /sparql", &[], "", 400, "exactly one"),
        (&format!("{ask}&query=a"), &[], "", 400, "exactly one"),
        (&format!("{ask}&default-graph-uri=x:g"), &[], "", 400, "graphs"),
        ("GET /sparql?query=%FF", &[], "", 400, "UTF-8"),
        ("POST /sparql", &[DIRECT], "ASK {\n ?s }", 400, "query:2:"),
        ("POST /sparql", &[DIRECT], "ASK { SERVICE <x:e> {} }", 400, "SERVICE"),
        ("POST /sparql", &[FORM], "update=CLEAR+ALL", 400, "read-only"),
        (
            "POST /sparql",
            &["Content-Type: application/sparql-update"],
            "CLEAR ALL",
            400,
            "read-only",
        ),
        ("POST /sparql", &["Content-Type: text/plain"], "ASK {}", 415, "application/sparql-query"),
        (ask, &["Accept: text/html"], "", 406, "text/csv"),
        (&format!("GET /sparql?{long}"), &[], "", 414, "1000 bytes"),
        ("POST /sparql", &[DIRECT], &long, 413, "1000 bytes"),
        ("POST /sparql", &[DIRECT], ALL, 422, "size"),
        ("POST /sparql", &[DIRECT], ALL, 422, "is 2000 bytes"),
        ("POST /sparql", &[DIRECT], &sorted, 422, "memory"),
        ("POST /sparql", &[DIRECT], &joined, 422, "memory"),
        ("POST /sparql", &[DIRECT], &joined, 422, "is 100000 bytes"),
        ("POST /sparql", &[DIRECT], &doubled, 422, "memory"),
        (ask, &["Host: other.test"], "", 421, "--allow-host"),
        (ask, &["Origin: https://other.test"], "", 403, "--allow-origin"),
        (ask, &["Host: data.test:80", "Origin: http://data.test:80"], "", 200, "true"),
    ] {
        let reply = server.request(line, headers, body);
        assert!(reply.status == status && reply.body.contains(message), "{line} {body}: {reply:?}");
        assert!(reply.header("content-security-policy").unwrap().starts_with("default-src 'none'"));
        assert_eq!(reply.header("access-control-allow-origin"), None);
    }
    for line in [ask, "OPTIONS /sparql"] {
        let reply = server.request(line, &["Origin: https://app.test"], "");
        assert_eq!(
            (reply.status, reply.header("access-control-allow-origin")),
            (200, Some("https://app.test"))
        );
    }
    bench.fail(
        &format!("serve hospital.nt {HOSPITAL} --bind {}", server.address),
        4,
        &["cannot listen"],
    );
    bench.fail("serve hospital.nt", 2, &["no policy"]);
    bench.fail(&format!("serve hospital.nt {HOSPITAL} --semantics ga"), 2, &["no censor"]);
}

/// With room for one query, the next one is answered only once the last has really stopped.
fn wait_for_room(server: &Server) {
    wait_until(|| server.ask("ASK {}").status == 200, || "the query runs on".to_owned());
}

#[test]
fn a_query_that_runs_out_of_time_stops() {
    let chain = (0..20_000).map(|n| format!(":n{n} :next :n{0} ; :part :n{0} .", n + 1)).join("\n");
    let folder = Folder::new(&format!(":part a owl:TransitiveProperty . {chain}"), "");
    let limits = "--max-query-seconds 0.2 --max-queries 1 --max-derivations 100000000000";
    let server = Server::start(&folder.path(""), &format!("d.trig --policy p.policy {limits}"));
    for pattern in [
        product(20, "1"),
        product(20, "UNDEF"),
        "{ {} UNION {} } ".repeat(60),
        "?a <x:next> ?b . ?c <x:next> ?d . ?e <x:next> ?f".to_owned(),
        "?a <x:next>+ ?b".to_owned(),
        "?a <x:part> ?b".to_owned(),
    ] {
        let reply = server.ask(&format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}"));
        assert!(reply.status == 504 && reply.body.contains("0.2 s"), "{pattern}: {reply:?}");
        wait_for_room(&server);
    }
}

#[test]
fn a_slow_query_holds_up_no_update_and_ends_with_its_client() {
    let folder = Folder::new(":a :has :flu ; :consents :yes .", "");
    let server = Server::start(
        &folder.path(""),
        &format!("{FOLLOWING} --max-queries 2 --max-query-seconds 600"),
    );
    let endless = format!("SELECT (COUNT(*) AS ?n) {{ {} }}", product(20, "1"));
    let start = || server.send("POST /sparql", &[DIRECT], &endless);
    let mut clients = vec![start()];
    assert_eq!(server.ask("ASK { ?x <x:has> ?y }").body, "true\n");
    folder.append("u", &long("TX | D :a :consents :yes | TC"));
    wait_until(|| server.ask("ASK { ?x <x:has> ?y }").body == "false\n", || "no update".to_owned());
    let is_full = || {
        clients.push(start());
        server.ask("ASK {}").status == 429
    };
    wait_until(is_full, || "there is no limit".to_owned());
    drop(clients);
    wait_for_room(&server);
}

#[test]
fn queries_see_whole_transactions_until_the_updates_fail() {
    let folder = Folder::new(":a :has :flu ; :consents :yes .", "TX | D :a :consents :yes | TC");
    let server = Server::start(&folder.path(""), FOLLOWING);
    assert_eq!(server.ask(GRAPH).body, "", "the updates that are there come first");
    // Each moves all facts to new terms, and together they fill the overlay several times.
    let facts =
        |verb, round| (0..100).map(move |n| format!("{verb} :r{round}-{n} :round :r{round} |"));
    for round in 1..=25 {
        let rows: String = facts("D", round - 1).chain(facts("A", round)).collect();
        folder.append("u", &long(&format!("TX | {rows} TC")));
        let is_there = || {
            let reply = server.ask("SELECT ?r (COUNT(*) AS ?n) { ?x <x:round> ?r } GROUP BY ?r");
            let state = |round| {
                if round == 0 {
                    "?r\t?n\n".to_owned()
                } else {
                    format!("?r\t?n\n<x:r{round}>\t100\n")
                }
            };
            assert!([state(round - 1), state(round)].contains(&reply.body), "{reply:?}");
            reply.body == state(round)
        };
        wait_until(is_there, || format!("round {round} does not come"));
    }
    folder.append("u", &long("TX | A :secretive a :Minor | A :secretive a :Adult | TC"));
    wait_until(|| server.request("GET /health", &[], "").status == 503, || "it goes on".to_owned());
    let reply = server.ask(ALL);
    assert_eq!((reply.status, &reply.body[..]), (503, "the endpoint is out of service\n"));
}

#[test]
fn hidden_facts_change_no_response() {
    let public = ":b :knows :a, [ :age 7 ] . :z :knows :b ; :age 07 . :a :in :z . :z :in :b .";
    // They come first, share terms with published facts, and have terms of their own.
    let secrets = ":z :has :a, 7.0, 8, [], :flu . [] :has :b . :ghost :has :z . :a :has :knows .";
    let updates = "TX | A :y :knows :flu | A :x :knows :y | TC";
    let hidden_updates = format!("TX | A :y :has :x | TC | {updates} | TX | D :a :has :knows | TC");
    let folders = [
        Folder::new(public, updates),
        Folder::new(&format!("{secrets} {public}"), &hidden_updates),
    ];
    let queries = [
        ALL,
        GRAPH,
        "SELECT * { ?s ?p ?o } LIMIT 2 OFFSET 1",
        "SELECT ?o (COUNT(*) AS ?n) (GROUP_CONCAT(STR(?p)) AS ?all) { ?s ?p ?o } GROUP BY ?o",
        "SELECT * { ?s <x:knows>* ?o }",
        "SELECT * { <x:ghost> <x:knows>? ?o }",
        "SELECT * { ?s !<x:knows> ?o }",
        "SELECT * { ?s a <http://www.w3.org/2002/07/owl#Thing> }",
        "SELECT ?v (COUNT(*) AS ?n) { VALUES ?v { <x:ghost> 8.0 7.0 <x:flu> <x:none> } } GROUP BY ?v",
        "CONSTRUCT { [] <x:of> ?o } { ?s <x:knows> ?o }",
        "ASK { ?s <x:has> [] }",
        "ASK { <x:ghost> <x:has> }",
        "ASK { FILTER(<x:ghost>(1)) }",
    ];
    for flags in [FOLLOWING, FOLLOWING.trim_end_matches("--updates u")] {
        let [plain, secretive] =
            folders.each_ref().map(|folder| Server::start(&folder.path(""), flags));
        assert!(plain.ask(GRAPH).body.contains("<x:a> <x:in> <x:b>"));
        for query in queries {
            assert_eq!(plain.ask(query), secretive.ask(query), "{query}");
        }
        for line in ["GET /", "GET /health", "GET /p.policy", "HEAD /sparql", "DELETE /sparql"] {
            assert_eq!(plain.request(line, &[], ""), secretive.request(line, &[], ""), "{line}");
        }
    }
}

#[test]
fn the_order_of_rows_does_not_tell_which_names_were_withdrawn() {
    let folders = ["flu", "gout"].map(|disease| {
        let data = format!(":a :has :{disease} ; :consents :yes ; :knows :b .");
        Folder::new(&data, "TX | D :a :consents :yes | TC")
    });
    let names: String = (0..20).map(|n| format!("<x:n{n}> ")).collect();
    let query = format!("SELECT ?x {{ VALUES ?x {{ <x:flu> <x:a> <x:b> {names} }} }} GROUP BY ?x");
    let [one, other] =
        folders.each_ref().map(|f| Server::start(&f.path(""), FOLLOWING).ask(&query));
    assert_eq!(one.body.lines().count(), 24);
    assert_eq!(one, other);
}
