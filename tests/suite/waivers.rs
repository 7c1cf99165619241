//! Refusals of the ontology: what is left out, how the rest is listed, and what waives each.

use itertools::Itertools;
use tacita::Input;

use crate::cases::run_case;
use crate::support::{folders, new_loader, repository, tacita};
use crate::workbench::Workbench;

const FILES: &str = "d.ttl --ontology o.ttl --policy p.policy --workers 1";
const MINORS: &str = "RULE minors HIDE { ?x a :Minor }";
const HEAVY: &str = "[ owl:onProperty :weight ; owl:someValuesFrom <http://www.w3.org/2001/XMLSchema#int> ] \
    rdfs:subClassOf :Heavy .";

/// One refusal of each kind: at lines 2 to 7, and an import.
const FAULTY: &str = ":o owl:imports :units . :below rdfs:subPropertyOf rdfs:subClassOf .
    :A rdfs:subclassOf :B .
    :A rdfs:subClassOf [ owl:someValuesFrom :B ] .
    [] a <http://www.w3.org/2003/11/swrl#Imp> .
    :C :below :B .
    owl:Class rdfs:subClassOf :Minor .
    owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v ] . :p rdfs:domain :Minor .";

fn bench(ontology: &str, policy: &str, data: &str) -> Workbench {
    let bench = Workbench::new();
    bench.write_prefixed("o.ttl", ontology);
    bench.write_prefixed("p.policy", policy);
    bench.write_prefixed("d.ttl", data);
    bench
}

fn waivers_of_faulty() -> Vec<String> {
    let axioms = (2..=7).map(|line| format!("--ignore-axiom o.ttl:{line}"));
    axioms.chain(["--ignore-import http://example.org/units".to_owned()]).collect()
}

#[test]
fn every_case_has_its_outcome() {
    folders(&repository("tests/refusals")).iter().for_each(|case| run_case(case, &[]));
}

#[test]
fn one_run_lists_every_refusal_and_each_waiver_takes_one_away() {
    let bench = bench(FAULTY, MINORS, ":ann a :Minor .");
    let waivers = waivers_of_faulty();
    bench.fail(&format!("censor {FILES}"), 3, &waivers.iter().map(String::as_str).collect_vec());
    for lacking in &waivers {
        let others = waivers.iter().filter(|waiver| *waiver != lacking).join(" ");
        let run = tacita(bench.folder(), &format!("censor {FILES} {others}"));
        assert_eq!((run.exit, run.stderr.matches("error:").count()), (3, 1), "{run:?}");
        assert!(run.stderr.contains(lacking), "{run:?}");
    }
    let run = bench.succeed(&format!("censor {FILES} {}", waivers.join(" ")));
    assert!(run.stderr.contains("waived 7 refusals") && !run.stderr.contains("warning"), "{run:?}");
    let run = bench.succeed(&format!("censor {FILES} --allow-unsupported"));
    assert_eq!(run.stderr.matches("warning: o.ttl").count(), 7, "{run:?}");
}

#[test]
fn the_instance_lists_what_was_waived() {
    let bench = bench(FAULTY, MINORS, "");
    let file = bench.path("o.ttl");
    let mut loader = tacita_instance::Loader::default();
    loader.ontologies.push(tacita_rdf::Input::path(&file));
    loader.policy = Some(tacita_rdf::Input::path(bench.path("p.policy")));
    loader.ignored.imports.push("http://example.org/units".to_owned());
    loader.theory.allow_unsupported = true;
    let waivers = loader.load(&|_| {}).unwrap().waivers;
    assert_eq!(waivers.len(), 8);
    assert_eq!(waivers[0].flag, "--ignore-import http://example.org/units");
    assert_eq!(waivers[1].flag, "--allow-unsupported");
    assert_eq!(waivers[1].narrowest, Some(("ignore-axiom", format!("{}:2", file.display()))));
    assert!(waivers[7].narrowest.is_none() && waivers[7].cause.to_string().contains("renames"));
}

#[test]
fn a_waiver_takes_any_path_to_its_file_and_an_idle_one_gets_a_warning() {
    let bench =
        bench("\n:A rdfs:subclassOf :Minor . :B rdfs:subClassOf :Minor .", MINORS, ":ann a :B .");
    let check = format!("check {FILES} --deny-warnings --ignore-axiom ./o.ttl:2");
    bench.succeed(&check);
    for idle in ["--ignore-axiom o.ttl:3", "--ignore-axiom x.ttl:2", "--ignore-import a:b"] {
        let run = tacita(bench.folder(), &format!("{check} {idle}"));
        assert!(run.exit == 1 && run.stderr.contains(&format!("{idle} waives nothing")), "{run:?}");
    }
    bench.fail(&format!("censor {FILES} --ignore-axiom d.ttl:2"), 3, &["waives nothing"]);
    bench.fail(&format!("censor {FILES} --ignore-axiom o.ttl"), 2, &["a file and a line"]);
}

#[test]
fn hundreds_of_refusals_are_capped_with_a_count() {
    let lines = (0..300).map(|n| format!(":A{n} rdfs:subclassOf :B . :o owl:imports :o{n} .\n"));
    let bench = bench(&lines.collect::<String>(), MINORS, "");
    let run = tacita(bench.folder(), &format!("censor {FILES}"));
    assert!(run.exit == 3 && run.stderr.lines().count() < 150, "{run:?}");
    for part in ["300 imports are missing", "and 250 more", "290 more refusals", "and 240 more"] {
        assert!(run.stderr.contains(part), "{part}: {run:?}");
    }
}

#[test]
fn the_library_names_its_methods_in_every_refusal() {
    let ontology = "<a:o> <http://www.w3.org/2002/07/owl#imports> <a:x>, <a:y> .
        <a:A> <http://www.w3.org/2000/01/rdf-schema#subclassOf> <a:B> .";
    let loader = new_loader().ontology(Input::text("o.ttl", ontology));
    let error = loader.load().unwrap_err().to_string();
    assert!(error.contains("Loader::ignore_import") && error.contains("Loader::ignore_axiom"));
    assert!(!error.contains("--"), "{error}");
    let waived = loader.ignore_import("a:x").ignore_import("a:y").ignore_axiom("o.ttl", 2);
    assert_eq!(waived.load().unwrap().warnings(), []);
}

#[test]
fn a_checkpoint_remembers_its_waivers() {
    let bench = bench(":o owl:imports :units .", MINORS, "");
    bench.write("u.rdfp", "");
    let stream = format!(
        "stream {FILES} --updates u.rdfp --deltas out --checkpoint chk --allow-unsupported"
    );
    let waiving = format!("{stream} --ignore-import http://example.org/units");
    bench.succeed(&waiving);
    bench.succeed(&waiving);
    bench.fail(&stream, 3, &["--ignore-import http://example.org/units"]);
}

#[test]
fn an_unsupported_axiom_is_refused_by_any_route_to_the_policy() {
    for (more, policy) in [
        ("", "HIDE { ?x a :Heavy }"),
        ("", "HIDE { ?x a :Minor } UNLESS { ?x a :Heavy }"),
        ("", "HIDE { ?x a :Minor } WHEN { ?x a :Heavy }"),
        ("", "HIDE { :ann ?p ?o }"),
        ("", "HIDE { ?x :code ?c } WHEN { ?c rdfs:subClassOf* :Heavy }"),
        (
            ":Heavy rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :Minor ] .",
            "HIDE { [] a :Minor }",
        ),
        ("[ owl:intersectionOf (:Heavy :Young) ] rdfs:subClassOf :Minor .", "HIDE { ?x a :Minor }"),
        (":Heavy owl:hasKey (:p) .", "HIDE { ?x a :Minor }"),
    ] {
        let bench = bench(&format!("{HEAVY} {more}"), &format!("RULE r {policy}"), "");
        bench.fail(&format!("censor {FILES}"), 3, &["it could ", "--ignore-axiom o.ttl:1"]);
    }
}

#[test]
fn a_query_is_told_of_an_axiom_that_was_left_out() {
    let ontology = format!("{HEAVY} :Heavy rdfs:subClassOf :Large .");
    let bench = bench(&ontology, MINORS, ":ann a :Minor ; :weight 9 .");
    for (pattern, semantics, is_told) in [
        ("?x a :Large", "mpv", true),
        ("?x a :Large", "ga", true),
        ("?x ?p ?o", "mpv", true),
        ("?x :weight ?w", "mpv", false),
        ("?x :weight ?w", "ga", false),
    ] {
        bench.write_prefixed("q.rq", &format!("SELECT DISTINCT ?x {{ {pattern} }}"));
        let run = bench.succeed(&format!("query {FILES} --query q.rq --semantics {semantics}"));
        assert_eq!(run.stderr.contains("answers may be missing"), is_told, "{pattern}: {run:?}");
    }
}

#[test]
fn an_equality_that_the_ontology_implies_is_an_equivalence() {
    // The second equality needs the equivalence that the first one is.
    let ontology = ":code a owl:InverseFunctionalProperty . :Minor :code 1 . :Child :code 1 .
        :Child owl:hasKey (:id) . :id a owl:DatatypeProperty .
        :knows a :Minor ; :id 2 . :met a :Child ; :id 2 .";
    let policy = format!("{MINORS} RULE contacts HIDE {{ ?x :knows ?y }}");
    for axiom in ["", ":A rdfs:subClassOf :B ."] {
        let data = format!("{axiom} :ann a :Child ; :met :bob ; :likes :cy .");
        let run =
            bench(ontology, &policy, &data).succeed(&format!("censor {FILES} --asserted-only"));
        let about_ann = run.stdout.lines().filter(|line| line.contains("/ann>")).collect_vec();
        assert!(about_ann.len() == 1 && about_ann[0].contains("likes"), "{run:?}");
    }
}

#[test]
fn an_equality_that_needs_the_data_or_a_built_in_name_is_refused() {
    let (axiom, facts) =
        (":code a owl:InverseFunctionalProperty .", ":Minor :code 1 . :Child :code 1 .");
    for (ontology, data) in [
        (axiom.to_owned(), facts),
        (format!(":code a owl:DatatypeProperty . {facts}"), axiom),
        (format!("{axiom} :Minor :code 1 . owl:TransitiveProperty :code 1 ."), ""),
    ] {
        let bench = bench(&ontology, MINORS, &format!("{data} :ann a :Child ."));
        bench.fail(&format!("censor {FILES}"), 3, &["renames a class or property"]);
    }
}
