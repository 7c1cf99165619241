//! `tacita query`, on instances written by hand.

use itertools::Itertools;
use tacita::{Input, Loader, Query, ResultFormat, Semantics};

use crate::support::new_loader;
use crate::universities;
use crate::workbench::{HOSPITAL, Workbench};

pub const PREFIXES: &str = "PREFIX : <x:> PREFIX owl: <http://www.w3.org/2002/07/owl#> \
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> \
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

const PARENTS: &str =
    ":Child rdfs:subClassOf [ owl:onProperty :parent ; owl:someValuesFrom :Adult ] .";

fn text(name: &str, text: &str) -> Input {
    Input::text(name, format!("{PREFIXES}{text}"))
}

fn files(ontology: &str, data: &str) -> Loader {
    new_loader().ontology(text("o.ttl", ontology)).data(text("d.ttl", data)).workers(1)
}

/// Asserts the rows of each query, in order. They are separated by `|`, and have short names.
#[track_caller]
fn assert_answers(files: Loader, cases: &[(&str, &str)]) {
    let instance = files.load().unwrap();
    let censor = instance.censor(Semantics::Mpv).unwrap();
    for (query, expected) in cases {
        let answers = censor.query(&Query::parse(text("q.rq", query)).unwrap()).unwrap();
        let mut bytes = Vec::new();
        answers.write(ResultFormat::Tsv, &mut bytes).unwrap();
        let written =
            String::from_utf8(bytes).unwrap().replace("http://www.w3.org/2001/XMLSchema#", "");
        let short = written.replace("<x:", "").replace(['<', '>'], "").replace('\t', " ");
        let mut rows = short.lines().skip(usize::from(query.starts_with("SELECT")));
        assert_eq!(rows.join("|"), *expected, "{query}");
    }
}

#[test]
fn unnamed_individuals_match_where_they_may() {
    let data = ":a a :Child . :b :parent :m, :n . :c a :Child ; :parent :m .";
    assert_answers(
        files(PARENTS, data),
        &[
            ("SELECT ?x { ?x :parent ?y } ORDER BY ?x", "b|b|c"),
            ("SELECT ?x { ?x :parent [] } ORDER BY ?x", "a|b|b|c"),
            ("SELECT DISTINCT ?x { ?x :parent ?y } ORDER BY ?x", "a|b|c"),
            ("SELECT DISTINCT ?x { ?x :parent ?y FILTER(BOUND(?y)) } ORDER BY ?x", "b|c"),
            ("SELECT DISTINCT * { :a :parent ?y }", ""),
            ("SELECT ?x { ?x :parent [ a :Adult ] } ORDER BY ?x", "a|c"),
            ("SELECT DISTINCT (COUNT(*) AS ?n) { ?x :parent ?y }", "3"),
            ("SELECT (COUNT(DISTINCT *) AS ?n) { ?x :parent [] }", "3"),
            ("SELECT ?x { ?x a :Child FILTER NOT EXISTS { ?x :parent [] } }", ""),
            ("SELECT ?x ?y { ?x a :Child OPTIONAL { ?x :parent ?y } }", "a |c m"),
            ("ASK { ?y a :Adult }", "true"),
            ("ASK { :a :parent ?y . :c :parent ?y }", "false"),
        ],
    );
}

#[test]
fn literals_match_by_value_and_come_back_as_written() {
    let ontology = ":ageOf owl:inverseOf :age . :age rdfs:range :Number .";
    let data = r#":a :age "01"^^xsd:byte . :b :size 1.0 . :c :age 2, 2.0 . :d :label "x"@EN ."#;
    assert_answers(
        files(ontology, data),
        &[
            ("SELECT ?v { :a :age ?v }", r#""01"^^byte"#),
            ("SELECT ?x { ?x :age 1e0 }", "a"),
            ("SELECT ?x { ?x :age 2 }", "c"),
            ("SELECT ?v { :c :age ?v }", "2|2.0"),
            ("SELECT ?x ?y { ?x :age ?v . ?y :size ?v }", "a b"),
            ("SELECT ?x ?y { { SELECT * { ?x :age ?v } } { SELECT * { ?y :size ?v } } }", "a b"),
            ("SELECT ?x { VALUES ?v { 1.00 } ?x :age ?v }", "a"),
            ("SELECT ?x { ?x :age ?v FILTER(STR(?v) = '1') }", "a"),
            ("SELECT ?x { ?x :label 'x'@en }", "d"),
            ("SELECT ?x { 1 :ageOf ?x }", "a"),
            ("SELECT ?v { ?v :ageOf :a FILTER(isLiteral(?v)) }", r#""01"^^byte"#),
            ("ASK { 2 a :Number }", "true"),
            ("ASK { 3 a :Number }", "false"),
        ],
    );
}

#[test]
fn what_holds_of_everything_is_listed_for_published_individuals_only() {
    let policy = text("p.policy", "RULE r HIDE { ?x :secret ?y }");
    let files = files(":near a owl:ReflexiveProperty .", ":a :near :b . :s :secret :t .");
    assert_answers(
        files.policy(policy),
        &[
            ("SELECT ?x { ?x a owl:Thing }", "a|b"),
            ("SELECT * { ?x :near ?y }", "a a|a b|b b"),
            ("SELECT ?y { :s :near ?y }", "s"),
            ("SELECT ?y { :unheard :near ?y }", "unheard"),
            ("SELECT * { ?x :other* ?y } ORDER BY ?x", "a a|b b"),
        ],
    );
}

#[test]
fn a_query_activates_the_axioms_that_it_depends_on() {
    let ontology = ":in a owl:TransitiveProperty . :id a owl:InverseFunctionalProperty .";
    let data = ":a :in :b . :b :in :c . :c :in :d . :a :id :k . :z :id :k .";
    let policy = text("p.policy", "RULE r HIDE { ?x :secret ?y }");
    assert_answers(
        files(ontology, data).policy(policy),
        &[("SELECT ?x { ?x :in :d }", "a|b|c|z"), ("SELECT (COUNT(*) AS ?n) { :z ?p ?o }", "5")],
    );
    let chain = (0..60).map(|n| format!(":n{n} :in :n{} .", n + 1)).join(" ");
    let instance = files(ontology, &chain).max_derivations(100).load().unwrap();
    let ask = |query| instance.query(&Query::parse(text("q.rq", query)).unwrap(), Semantics::Mpv);
    assert_eq!(ask("ASK { ?x :other ?y }").unwrap().boolean(), Some(false));
    let refusal = ask("ASK { ?x :in ?y }").unwrap_err().to_string();
    assert!(
        refusal.contains("TransitiveProperty") && refusal.contains("100 derivations"),
        "{refusal}"
    );
}

#[test]
fn only_what_the_reader_is_told_supplies_unnamed_individuals() {
    let member =
        |name| format!("{name} a [ owl:onProperty :parent ; owl:someValuesFrom owl:Thing ] .");
    let files = files(&(member(":a") + &member(":b")), &member(":c"));
    let query = "SELECT ?x { ?x :parent [] }";
    assert_answers(files.clone(), &[(query, "a|b|c"), ("SELECT * { ?s ?p ?o }", "")]);
    assert_answers(
        files.policy(text("p.policy", "RULE r HIDE { :b :parent [] }")),
        &[(query, "a")],
    );
}

#[test]
fn construct_and_order_by_give_the_same_bytes_every_time() {
    assert_answers(
        files("", ":a :v 10, 2, '1a', :b, _:new1 ."),
        &[
            ("SELECT ?v { :a :v ?v } ORDER BY DESC(?v)", r#""1a"|10|2|b|_:new1"#),
            (
                "CONSTRUCT { [] :was ?v . ?v :of :a } { :a :v ?v FILTER(isIRI(?v)) }",
                "b of a .|_:new2 was b .",
            ),
            ("CONSTRUCT { ?v :of :a } { :a :v ?v FILTER(isLiteral(?v)) }", ""),
        ],
    );
}

#[test]
fn a_query_too_wide_for_the_optimiser_is_answered_without_it() {
    let optional = (0..400).map(|n| format!("OPTIONAL {{ ?x :p{n} ?v{n} }}")).join(" ");
    let query = format!("SELECT ?x ?v0 ?v399 {{ ?x a :C {optional} FILTER(?x != :b) }}");
    assert_answers(files("", ":a a :C ; :p399 :z . :b a :C ."), &[(&query, "a  z")]);
}

#[test]
fn the_command_writes_each_format() {
    let bench = Workbench::new();
    bench.write_prefixed("d.ttl", r#":a :says "=1+1", -2 . :b :says "\u0001" ."#);
    bench.write_prefixed("q.rq", "SELECT ?v { :a :says ?v }");
    let results = |format| bench.succeed(&format!("query d.ttl --query q.rq --results {format}"));
    assert_eq!(results("tsv").stdout, "?v\n\"=1+1\"\n-2\n");
    assert_eq!(results("csv").stdout, "v\r\n'=1+1\r\n-2\r\n");
    assert!(results("xml").stdout.contains("<literal>=1+1</literal>"));
    let run = results("json");
    let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(json["results"]["bindings"][0]["v"]["value"], "=1+1");
    assert!(run.stderr.starts_with("2 answers in "), "{}", run.stderr);
    bench.write_prefixed("q.rq", "SELECT ?v { :b :says ?v }");
    bench.fail("query d.ttl --query q.rq --results xml", 3, &["XML cannot hold"]);
}

#[test]
fn a_variable_property_lists_the_censor() {
    let bench = Workbench::new();
    bench.write("q.rq", "CONSTRUCT WHERE { ?s ?p ?o }");
    let answers = bench.succeed(&format!("query hospital.nt {HOSPITAL} --query q.rq"));
    assert_eq!(answers.stdout, bench.succeed(&format!("censor hospital.nt {HOSPITAL}")).stdout);
}

#[test]
fn bad_queries_are_refused_at_their_position() {
    let bench = Workbench::new();
    let nested =
        |open: &str, close: &str, depth| format!("{}?x{}", open.repeat(depth), close.repeat(depth));
    let filter = |test: String| format!("ASK {{ FILTER({test}) }}");
    for (query, messages) in [
        ("SELECT *\n{ ?s ?p ?o ?x }".to_owned(), &["malformed", "q.rq:2:12"][..]),
        ("SELECT * {\n ?s no:p ?o }".to_owned(), &["prefix is not declared", "q.rq:2:"]),
        ("SELECT * { ?s ?p ?o\n".to_owned(), &["ends too early", "q.rq:1:"]),
        (String::new(), &["ends too early"]),
        ("SELECT * {\n service <x:e> { } }".to_owned(), &["SERVICE is refused", "q.rq:2:2"]),
        ("SELECT * { SERVICESILENT<x:e>{} }".to_owned(), &["SERVICE"]),
        ("SELECT * FROM <x:g> {}".to_owned(), &["FROM is refused", "q.rq:1:10"]),
        ("DESCRIBE <x:a>".to_owned(), &["DESCRIBE is not supported"]),
        ("INSERT DATA { <x:a> <x:b> 1 }".to_owned(), &["updates are refused"]),
        (filter("<x:f>(1)".to_owned()), &["<x:f>"]),
        (format!("ASK {{}} #{}", "x".repeat(300_000)), &["256 KiB"]),
        (filter(nested("(", ")", 10_000)), &["32 nested brackets"]),
        (filter(format!("?a<{}>1", nested("(", ")", 10_000))), &["32 nested brackets"]),
        (filter(nested("!(", ")", 28)), &["too many negations"]),
        (filter(nested("(", " IN (1,2,3,4))", 25)), &["operators, once it is rewritten"]),
        (filter("1+".repeat(100_000) + "1"), &["operators in a row"]),
        (format!("ASK {{ {} }}", "?x a ?c .".repeat(600)), &["triple patterns"]),
    ] {
        bench.write("q.rq", query);
        bench.fail("query hospital.nt --query q.rq", 3, messages);
    }
    bench.write("q.rq", "# FROM\nASK { ?from <x:from#(> 'SERVICE'@from FILTER(?from<1 || 2>?a) }");
    assert_eq!(bench.succeed("query hospital.nt --query q.rq").stdout, "false\n");
}

#[test]
#[ignore = "needs outside data"]
fn the_benchmark_queries_give_the_expected_counts() {
    let query = |n| Query::parse(universities::file(&format!("queries/q{n}.rq"))).unwrap();
    for size in universities::sizes() {
        let all = new_loader().ontology(universities::file("paper-ontology.ttl"));
        let all = all.data(universities::unpacked(size));
        let guarded = all.clone().policy(universities::file("rules.policy")).load().unwrap();
        let all = all.load().unwrap();
        for (name, instance, semantics) in [
            ("none", &all, Semantics::Mpv),
            ("mpv", &guarded, Semantics::Mpv),
            ("ampv", &guarded, Semantics::Ampv),
        ] {
            let censor = instance.censor(semantics).unwrap();
            let counts = (1..=10).map(|n| censor.query(&query(n)).unwrap().rows().count());
            let expected = &universities::expected(size)[name]["answers"];
            assert_eq!(&serde_json::json!(counts.collect_vec()), expected, "{size}, {name}");
        }
    }
}
