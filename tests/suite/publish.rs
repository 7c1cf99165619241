//! `publish` and the other commands on a release, through the command line.

use hmac::{Hmac, KeyInit, Mac};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::cases::run_case;
use crate::support::{command, folders, outside_data, run, tacita};
use crate::workbench::Workbench;

pub const CLINIC: &str = "clinic/patients.ttl --ontology clinic/clinic.ttl";
const KEY: &str = "a key that is long enough";
const PSEUDONYMS: &str = "--pseudonymise http://example.org/p/ --key-file key";

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn pseudonym(name: &str) -> String {
    let hash = Hmac::<Sha256>::new_from_slice(KEY.as_bytes()).unwrap();
    let bytes = hash.chain_update(format!("http://example.org/p/{name}")).finalize().into_bytes();
    format!("<http://example.org/p/{}>", hex(&bytes[..16]))
}

/// A folder with `data.trig`, `rules.policy` and a key.
fn bench(data: &str, rules: &str) -> Workbench {
    let bench = Workbench::new();
    bench.write_prefixed("data.trig", &format!("PREFIX p: <http://example.org/p/> {data}"));
    bench.write_prefixed("rules.policy", &format!("PREFIX p: <http://example.org/p/> {rules}"));
    bench.write("key", format!("{KEY}\n"));
    bench
}

fn short(text: &str) -> String {
    text.replace("http://example.org/", "")
}

#[test]
#[ignore = "needs outside data"]
fn every_real_job_has_its_outcome() {
    folders(&outside_data("jobs")).iter().for_each(|job| run_case(job, &[]));
}

#[test]
#[ignore = "needs outside data"]
fn the_gravest_echoes_in_health_records_are_names_and_addresses() {
    let bench = Workbench::new();
    let mut publish = command(&outside_data("jobs/fhir"));
    publish.args(["publish", "--project=tacita.toml", "--policy=first.policy", "--stats"]);
    let ended = run(publish.arg(bench.path("stats.json")));
    assert!(ended.exit == 1 && ended.stderr.lines().count() <= 24, "{ended:?}");
    let stats: Value = serde_json::from_str(&bench.read("stats.json")).unwrap();
    let examples =
        stats["echoes"].as_array().unwrap().iter().map(|e| e["example"].as_str().unwrap());
    let shown = ended.stderr.lines().filter(|line| line.contains("which rule"));
    let real = [
        "1024 RJ",
        "Heuvel",
        "Donald",
        "Roel",
        "Bor",
        "Bénédicte",
        "Abels",
        "+31201234567",
        "Marché",
    ];
    for example in examples.clone().take(5).chain(shown) {
        assert!(real.iter().any(|secret| example.contains(secret)), "{example}");
    }
    assert!(examples.rev().take(1).collect::<String>().contains("://"));
}

#[test]
#[cfg(unix)]
fn a_finding_leaves_the_older_release_and_goes_only_to_private_files() {
    use std::os::unix::fs::PermissionsExt;
    let bench = Workbench::new();
    bench.write("public.ttl", "older");
    let first = format!("publish {CLINIC} --policy clinic/first.policy");
    let files = "-o public.ttl --hidden h.nt --stats s.json --report r.html";
    let ended = tacita(bench.folder(), &format!("{first} {files}"));
    assert_eq!((ended.exit, &*ended.stdout, &*bench.read("public.ttl")), (1, "", "older"));
    for name in ["h.nt", "s.json", "r.html"] {
        assert!(bench.read(name).contains("19 Mill Lane"), "{name}");
        assert_eq!(bench.path(name).metadata().unwrap().permissions().mode() & 0o077, 0, "{name}");
    }
    let page = bench.read("r.html");
    assert!(page.contains("No release was written") && !page.contains("Approved for"));
    bench.fail(&format!("{first} -o public.ttl --stats -"), 2, &["quote secrets"]);
    bench.fail(&format!("{first} --semantics optimal"), 2, &["mpv or ampv"]);
}

#[test]
fn the_report_has_all_that_is_signed_for() {
    let bench = Workbench::new();
    bench.write_prefixed("more.ttl", ":o a owl:Ontology ; owl:imports :units .");
    let flags = "--ontology more.ttl --ignore-import http://example.org/units --accept-echo :note";
    let files = "-o public.ttl.gz --report r.html --stats s.json";
    bench.succeed(&format!("publish {CLINIC} --policy clinic/first.policy {flags} {files}"));
    let page = bench.read("r.html");
    let digest = |name| hex(&Sha256::digest(std::fs::read(bench.path(name)).unwrap()));
    let digests = [
        "public.ttl.gz",
        "clinic/first.policy",
        "clinic/clinic.ttl",
        "more.ttl",
        "clinic/patients.ttl",
    ];
    let parts =
        ["Findings", "--ignore-import http://example.org/units", ":note/:summary", "xsd:gYear"];
    let parts = parts
        .map(String::from)
        .into_iter()
        .chain(digests.map(digest))
        .chain(["Approved for".into()]);
    assert!(parts.map(|part| page.find(&part).unwrap_or_else(|| panic!("{part}"))).is_sorted());
    let stats: Value = serde_json::from_str(&bench.read("s.json")).unwrap();
    assert_eq!([&stats["cut_off"], &stats["accepted_echoes"][0]["count"]], [8, 2]);
    assert_eq!(stats["waivers"][0]["flag"], "--ignore-import http://example.org/units");
}

#[test]
fn a_warning_can_be_denied() {
    let bench = bench(":g { :a :ward :w } :a :home :h .", "RULE r HIDE { ?x :home [] }");
    let publish = "publish data.trig --policy rules.policy";
    bench.succeed(&format!("{publish} --deny-warnings -o public.trig"));
    bench.fail(
        &format!("{publish} --deny-warnings -o public.ttl"),
        1,
        &["no graphs", "--deny-warnings"],
    );
}

#[test]
fn every_syntax_reads_back_as_the_same_release() {
    let data =
        r#":g { :a :has [ :list (1 "two"@en) ] ; :home [ :street "Elm" ] } :a :says "x\ny" ."#;
    let bench = bench(data, "RULE r HIDE { ?x :home [] }");
    let publish = |from: &str, more: &str| {
        bench.succeed(&format!("publish {from} --policy rules.policy {more}")).stdout
    };
    for (extension, back) in
        [("nt", "nt"), ("nq", "nq"), ("ttl", "nt"), ("trig", "nq"), ("rdf", "nt"), ("jsonld", "nq")]
    {
        publish("data.trig", &format!("-o public.{extension}"));
        // Nesting makes labels irrelevant.
        let pretty = format!("--output-format {}", if back == "nq" { "trig" } else { "ttl" });
        publish("data.trig", &format!("-o plain.{back}"));
        publish(&format!("public.{extension}"), &format!("-o again.{back}"));
        assert_eq!(
            publish(&format!("again.{back}"), &pretty),
            publish(&format!("plain.{back}"), &pretty)
        );
    }
    assert!(
        bench.read("public.trig").contains(r#":a :has [ :list ( 1 "two"@en ) ]"#),
        "{}",
        bench.read("public.trig")
    );
}

#[test]
fn readers_see_pseudonyms_and_the_policy_sees_the_old_names() {
    let data =
        "p:ann a p:Kind ; :home :h ; :ward p:named . p:graph { p:bob p:knows p:ann ; :home :h2 }";
    let bench = bench(data, "RULE r HIDE { ?x :home [] FILTER(?x IN (p:ann, p:cy)) }");
    bench.write_prefixed("o.ttl", "<http://example.org/p/named> a :Ward .");
    let flags = format!("--ontology o.ttl --policy rules.policy {PSEUDONYMS}");
    let [ann, bob, graph] = ["ann", "bob", "graph"].map(pseudonym);
    let mut expected = [
        format!("{ann} <ward> <p/named> .\n"),
        format!("{ann} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <p/Kind> .\n"),
        format!("{bob} <home> <h2> {graph} .\n"),
        format!("{bob} <p/knows> {ann} {graph} .\n"),
    ];
    bench.succeed(&format!("publish data.trig {flags} -o public.nq"));
    let release = bench.read("public.nq");
    expected = expected.map(|line| short(&line));
    let mut lines: Vec<_> = release.split_inclusive('\n').map(short).collect();
    assert!(release.lines().is_sorted());
    lines.sort();
    expected.sort();
    assert_eq!(lines, expected);

    bench.write_prefixed("q.rq", "SELECT ?x { ?x :ward ?w . ?w a :Ward }");
    let answers = bench.succeed(&format!("query data.trig {flags} --release --query q.rq"));
    assert_eq!(answers.stdout, format!("?x\n{ann}\n"));

    assert!(
        bench.succeed(&format!("verify public.nq {flags} --release")).stderr.contains("echoes")
    );
    bench.write("public.nq", format!("{release}{ann} <http://example.org/home> \"x\" .\n"));
    assert_eq!(tacita(bench.folder(), &format!("verify public.nq {flags} --release")).exit, 1);
}

#[test]
fn a_key_must_be_long_and_a_prefix_of_use() {
    let bench = bench("p:ann :home :h ; :ward :w .", "RULE r HIDE { ?x :home [] }");
    let publish = "publish data.trig --policy rules.policy";
    let ended =
        bench.succeed(&format!("{publish} --pseudonymise https://example.org/p/ --key-file key"));
    assert!(ended.stderr.contains("renames nothing"), "{ended:?}");
    bench.fail(&format!("{publish} {PSEUDONYMS} -o key"), 2, &["would overwrite"]);
    bench.fail(&format!("check data.trig --policy rules.policy {PSEUDONYMS}"), 2, &["--release"]);
    bench.write("key", "short\n");
    bench.fail(&format!("{publish} {PSEUDONYMS}"), 3, &["too short"]);
}

/// After each transaction, the quads that the deltas lead to are those of a batch run.
#[test]
fn a_stream_follows_graphs_replacements_and_pseudonyms() {
    let rules = "RULE r HIDE { ?x :home [] } WHEN { ?x :ward :w0 } \
                 RULE s HIDE { ?x :age ?n } REPLACE ?n WITH (IF(?n < 20, 10, 20))";
    for seed in 0..6 {
        let (bench, mut rng) = (bench("", rules), fastrand::Rng::with_seed(seed));
        let mut quad = || {
            let iri = |name: String| format!("<http://example.org/{name}>");
            let person = iri(format!("p/{}", rng.u8(..3)));
            let triple = match rng.u8(..4) {
                0 => {
                    format!("{person} {} {}", iri("ward".into()), iri(format!("w{}", rng.u8(..2))))
                }
                1 => format!("{person} {} _:h{}", iri("home".into()), rng.u8(..2)),
                2 => format!("_:h{} {} \"Elm\"", rng.u8(..2), iri("street".into())),
                _ => format!(
                    "{person} {} \"{}\"^^<http://www.w3.org/2001/XMLSchema#integer>",
                    iri("age".into()),
                    [10, 17, 18][rng.usize(..3)]
                ),
            };
            format!(
                "{triple} {} .\n",
                ["".into(), iri("g".into()), iri("p/g".into())][rng.usize(..3)]
            )
        };
        let mut data: Vec<String> = (0..seed * 2).map(|_| quad()).collect();
        bench.write("data.nq", data.concat());
        let (mut updates, mut states) = (String::new(), Vec::new());
        for step in 0..24 {
            if step % 3 == 2 {
                let gone = data[step % data.len()].clone();
                data.retain(|other| *other != gone);
                updates += &format!("TX .\nD {gone}TC .\n");
            } else {
                data.push(quad());
                updates += &format!("TX .\nA {}TC .\n", data[data.len() - 1]);
            }
            states.push(data.concat());
        }
        bench.write("u.rdfp", updates);
        let flags = format!("--policy rules.policy {PSEUDONYMS} --output-format nq --workers 1");
        let files = "--updates u.rdfp --initial first.nq -o last.nq --log log";
        let deltas = bench.succeed(&format!("stream data.nq --release {flags} {files}")).stdout;
        let mut quads: std::collections::BTreeSet<_> =
            bench.read("first.nq").lines().map(|l| format!("{l}\n")).collect();
        let mut rows =
            deltas.lines().filter_map(|row| row.split_once(" ").filter(|row| row.0.len() == 1));
        for (step, line) in bench.read("log").lines().enumerate() {
            let log: Value = serde_json::from_str(line).unwrap();
            for (code, quad) in rows
                .by_ref()
                .take((log["added"].as_u64().unwrap() + log["removed"].as_u64().unwrap()) as usize)
            {
                let quad = format!("{quad}\n");
                assert!(
                    if code == "A" { quads.insert(quad) } else { quads.remove(&quad) },
                    "seed {seed}"
                );
            }
            if step % 4 == 3 {
                bench.write("now.nq", &states[step]);
                let batch =
                    bench.succeed(&format!("publish now.nq {flags} --accept-echo all")).stdout;
                assert_eq!(String::from_iter(quads.clone()), batch, "seed {seed}, step {step}");
            }
        }
        assert_eq!(String::from_iter(quads), bench.read("last.nq"), "seed {seed}");
    }
}

#[test]
fn a_breach_stops_every_command_that_gives_out_a_release() {
    let bench = bench(":a :ward :w .", "RULE r HIDE { ?x :address [] } WHEN { ?x a :Shelter }");
    bench.write_prefixed("o.ttl", r#":haven :address "1 Elm Street" ."#);
    bench.write_prefixed("more.ttl", ":haven a :Shelter .");
    bench.write("q.rq", "ASK {}");
    bench.write("u.rdfp", "A <http://example.org/haven> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Shelter> .\n");
    let flags = "data.trig --ontology o.ttl --policy rules.policy --release";
    for command in [
        "query more.ttl --query q.rq",
        "stream more.ttl --updates u.rdfp",
        "serve more.ttl --bind 127.0.0.1:0",
    ] {
        bench.fail(&format!("{command} {flags}"), 1, &["finding: o.ttl:1: rule r"]);
    }
    bench.fail(&format!("check more.ttl {flags} --deny-warnings"), 1, &["finding: o.ttl:1"]);
    bench.fail(&format!("stream {flags} --updates u.rdfp"), 1, &["transaction 1 is rejected"]);
    assert_eq!(
        bench.succeed(&format!("stream {flags} --updates u.rdfp --skip-rejected")).stdout,
        ""
    );
}

#[test]
fn explain_takes_every_line_of_the_hidden_facts_and_patterns() {
    let bench = Workbench::new();
    let flags = format!("{CLINIC} --policy clinic/final.policy");
    bench.succeed(&format!("publish {flags} --hidden hidden.nt"));
    let explain = |fact: &str| {
        let mut explain = command(bench.folder());
        run(explain.args(["explain", "--release", "--fact", fact]).args(flags.split(' '))).stdout
    };
    for line in bench.read("hidden.nt").lines().filter(|line| line.contains("_:")) {
        let tree = explain(line);
        assert!(
            tree.lines().next().unwrap().contains(" is hidden") && tree.contains("rule "),
            "{line}: {tree}"
        );
    }
    let street = explain("?node :street ?text");
    assert_eq!(street.matches("goes with its blank node").count(), 2, "{street}");
    let ann = explain("patient:4471 ?p ?o");
    let verdicts = [" is hidden", " is published"].map(|verdict| ann.matches(verdict).count());
    assert_eq!(verdicts, [4, 3], "{ann}");
}

#[test]
fn censor_says_what_publish_would_do_better() {
    let bench = bench(
        ":a :home [ :street 1 ] ; :born 2 . :born rdfs:subPropertyOf :date .",
        "RULE r HIDE { ?x :home|:born [] }",
    );
    let said = bench.succeed("censor data.trig --policy rules.policy").stderr;
    assert!(
        said.contains("W03") && said.contains("1 blank node") && said.contains("tacita publish"),
        "{said}"
    );
    bench.write_prefixed("more.ttl", ":a :home _:h . :b :visits _:h . _:h :street 1 .");
    assert!(
        !bench.succeed("censor more.ttl --policy rules.policy").stderr.contains("tacita publish")
    );
}

#[test]
fn a_large_cycle_of_blank_nodes_is_refused_at_a_limit() {
    let links = (0..300).map(|n| format!("_:n{n} :next _:n{} .", (n + 1) % 300));
    let bench = bench(&links.collect::<String>(), "RULE r HIDE { [] :next [] }");
    bench.fail(
        "publish data.trig --policy rules.policy --max-images 5000",
        3,
        &["cycle of blank nodes"],
    );
}

#[test]
fn what_hung_from_a_dropped_triple_is_cut_off() {
    let data = r#"PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        [] rdf:subject _:own ; rdf:predicate :name ; rdf:object [ :given "Zed" ] . _:own :ward :w .
        [] a owl:AllDifferent ; owl:members (:a :b) ; :why [ :text "Zed" ] ."#;
    let bench = bench(data, "RULE r HIDE { ?x :name [] }");
    assert_eq!(
        short(&bench.succeed("publish data.trig --policy rules.policy").stdout),
        "_:own <ward> <w> .\n"
    );
    let mut explain = command(bench.folder());
    explain
        .args("explain data.trig --policy rules.policy --release --fact".split(' '))
        .arg("?s :given ?o");
    assert!(run(&mut explain).stdout.contains("hung from a reified statement"));
}

#[test]
fn deleting_only_a_hidden_link_is_warned_of() {
    let bench = bench(r#":a :name _:n . _:n :given "Zed" ."#, "RULE r HIDE { ?x :name [] }");
    let link = "D <http://example.org/a> <http://example.org/name> _:n .\n";
    for (more, warns) in [("", true), ("D _:n <http://example.org/given> \"Zed\" .\n", false)] {
        bench.write("u.rdfp", format!("{link}{more}"));
        let ended =
            bench.succeed("stream data.trig --policy rules.policy --release --updates u.rdfp");
        assert_eq!(
            [ended.stdout.contains("Zed"), ended.stderr.contains("hidden link")],
            [warns; 2]
        );
    }
}

#[test]
fn an_ontology_file_that_repeats_a_secret_is_warned_of() {
    for data in [r#":a a :P ; rdfs:label "Ann" ."#, r#":a :name [ :given "Ann" ] ."#] {
        let bench = bench(data, "RULE r HIDE { ?x rdfs:label|:given [] }");
        let said =
            bench.succeed("publish data.trig --ontology data.trig --policy rules.policy").stderr;
        assert!(said.contains("not safe to publish") && !said.contains("_:#"), "{said}");
    }
}
