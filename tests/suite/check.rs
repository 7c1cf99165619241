//! `tacita check`. Each folder in `tests/warnings` has a policy and the exact messages it gets.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;
use tacita::Input;
use tacita_oracle::{Binding, Features, Instance, Model};

use crate::support::{folders, loader, new_loader, read, repository, seeds, tacita};

const PREFIXES: &str = "PREFIX : <http://example.org/>
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";

fn arguments(case: &Path) -> String {
    let policy = if case.join("policy.json").exists() { "policy.json" } else { "rules.policy" };
    let data = if case.join("data.ttl").exists() { "data.ttl" } else { "" };
    format!("{data} --ontology ../ontology.ttl --policy {policy}")
}

/// The numbers of the warnings, with spaces between them.
fn codes(ontology: &str, policy: &str, data: Option<&str>) -> String {
    let file = |name, text| Input::text(name, format!("{PREFIXES}{text}"));
    let loader = new_loader().ontology(file("o.ttl", ontology)).policy(file("a.policy", policy));
    let loader = data.into_iter().fold(loader, |loader, data| loader.data(file("d.ttl", data)));
    let instance = loader.workers(1).max_images(10_000).load().unwrap();
    instance.check().unwrap().iter().filter_map(|warning| warning.code()).join(" ")
}

#[test]
fn every_warning_has_a_case_that_raises_it_and_no_other() {
    let mut raised = Vec::new();
    for case in folders(&repository("tests/warnings")) {
        let code = case.file_name().unwrap().to_str().unwrap()[..3].to_owned();
        let text = tacita(&case, &format!("check {}", arguments(&case)));
        assert_eq!((text.exit, text.stderr), (0, read(case.join("stderr.txt"))), "{case:?}");

        let json = tacita(&case, &format!("check {} --json --deny-warnings", arguments(&case)));
        let document: Value = serde_json::from_str(&json.stdout).unwrap();
        assert_eq!((json.exit, &document["version"]), (1, &Value::from(1)));
        for warning in document["warnings"].as_array().unwrap() {
            let file = warning["file"].as_str().unwrap();
            let place = format!("{file}:{}:{}", warning["line"], warning["column"]);
            assert!(warning["code"] == *code && json.stderr.contains(&place), "{warning}");
        }
        raised.push(code);
    }
    let manual = read(repository("docs/warnings.md"));
    let documented = manual.lines().filter_map(|line| line.strip_prefix("| W"));
    let documented = documented.map(|row| format!("W{}", &row[..2])).collect_vec();
    assert_eq!(raised.into_iter().dedup().collect_vec(), documented);
}

#[test]
fn the_hospital_raises_none() {
    for policy in ["hospital.policy", "hospital.json"] {
        for data in ["", "hospital.nt"] {
            let files = format!("{data} --ontology hospital.ttl --policy {policy}");
            let run = tacita(&repository("data"), &format!("check {files} --deny-warnings"));
            assert!(run.exit == 0 && run.stderr.ends_with(": 0 warnings\n"), "{run:?}");
        }
    }
}

#[test]
fn other_commands_warn_of_unknown_names_once() {
    let case = repository("tests/warnings/W01-misspelt");
    let count = |stderr: &str| stderr.matches("warning[W01]").count();
    for command in ["censor", "compile"] {
        let run = tacita(&case, &format!("{command} {}", arguments(&case)));
        assert_eq!((run.exit, count(&run.stderr)), (0, count(&read(case.join("stderr.txt")))));
    }
}

#[test]
fn look_alikes_are_told_apart() {
    let ontology = ":A owl:disjointWith :B . :C a owl:Class ; rdfs:label 'C' .
        [ owl:intersectionOf (:G :H) ] rdfs:subClassOf :I . :I rdfs:subClassOf :F .
        :p owl:inverseOf :q . :r rdfs:subPropertyOf :s . :t a owl:AsymmetricProperty .
        :D rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :A ] .
        :E rdfs:subClassOf [ owl:onProperty :t ; owl:someValuesFrom [ owl:intersectionOf (:A :B) ] ] .";
    for (policy, expected) in [
        ("HIDE { :ann rdfs:label [] ; owl:sameAs [] }", ""),
        ("HIDE { ?x :p ?y }", "W02"),
        ("HIDE { ?y :q ?x . ?y a :A }", "W02"),
        ("HIDE { ?x :p ?y . ?y a :C }", ""),
        ("HIDE { ?x :p ?y } UNLESS { ?y a :C }", ""),
        ("HIDE { ?x :p ?y FILTER(isIRI(?y)) }", ""),
        ("HIDE { ?x a :A }", ""),
        ("HIDE { ?x :r [] }", "W03"),
        ("HIDE { ?x :r [] } RULE b HIDE { ?x :s [] }", ""),
        ("HIDE { ?x a :C } UNLESS { ?x :p ?y }", ""),
        ("HIDE { ?doc1 a :C } UNLESS { ?doc2 :p [] }", ""),
        ("HIDE { ?patient a :C } UNLESS { ?patient :p ?parent }", ""),
        ("HIDE { ?x a :C } UNLESS { ?X :p [] }", "W04"),
        ("HIDE { ?x a :C } UNLESS { _:x :p [] }", "W04"),
        ("HIDE { ?x :t ?y . ?y :t ?x }", "W05"),
        ("HIDE { ?x a :E }", "W05"),
        ("HIDE { ?x a :A ; :s [ a :B ] }", ""),
        ("HIDE { ?x a :D } UNLESS { ?x a :C } UNION { [ a :A ] :q ?x }", "W06"),
        ("HIDE { ?x a :D } UNLESS { ?x :p [ a :C ] }", ""),
        ("HIDE { ?x :s ?y } UNLESS { ?y :s ?x }", ""),
        ("HIDE { ?x :s ?y FILTER(?y < 1) } UNLESS { ?x :s ?y FILTER(?y < 1) }", ""),
        ("HIDE { ?x :p [] } RULE b HIDE { [] :q ?y }", "W07"),
        ("HIDE { ?x :s ?y FILTER(?y < 1) } RULE b HIDE { ?a :s ?b FILTER(?b < 1) }", "W07"),
        ("HIDE { ?x :s ?y FILTER(?y < 1) } RULE b HIDE { ?a :s ?b FILTER(?a < 1) }", ""),
        ("HIDE { ?x :s ?y FILTER(?y < 1) } RULE b HIDE { ?x :s ?y FILTER(?y < 2) }", ""),
        ("HIDE { ?x :s ?y } UNLESS { ?x a :C } RULE b HIDE { ?x :s ?y } UNLESS { ?y a :C }", ""),
        ("HIDE { ?x :s ?y } RULE b HIDE { ?x :s [] }", ""),
        ("HIDE { ?x :s :k . ?y :s :k }", "W08"),
        ("HIDE { :k :s ?x , ?y . :l a :C }", ""),
        ("HIDE { ?x a :A . ?y a :C FILTER(?x != ?y) }", ""),
        ("HIDE { ?x rdfs:label [] }", "W10"),
        ("HIDE { ?x a :C ; rdfs:label [] }", ""),
        ("HIDE { ?x :p ?y } WHEN { ?y a :A }", "W02"),
        ("HIDE { ?x :p ?y } WHEN { ?y a :C }", ""),
        ("HIDE { ?x :s [] } WHEN { ?x :p ?y }", "W02"),
        ("HIDE { ?x ?q [] VALUES ?q { :r } }", "W03"),
        ("HIDE { ?x ?q [] } WHEN { VALUES ?q { :r :s } }", ""),
        ("HIDE { ?x a :C } UNLESS { VALUES ?y { :k } }", "W04"),
        ("HIDE { ?x a :C } UNLESS { VALUES ?x { :k } }", ""),
        ("HIDE { ?x a :C } UNLESS { ?x :s ?y VALUES ?y { :k } }", ""),
        ("HIDE { ?x :s ?y } WHEN { ?y rdfs:label 'C' }", "W12"),
        ("HIDE { ?x :s ?y } WHEN { ?y ?q 'C' VALUES ?q { rdfs:label } }", "W12"),
        ("HIDE { ?x :s ?y } WHEN { ?x rdfs:label 'C' }", ""),
        ("HIDE { ?x :s ?y } WHEN { ?y rdfs:subClassOf* :F }", "W13"),
        ("HIDE { ?x :s ?y } WHEN { :F ^rdfs:subClassOf ?y }", "W13"),
        ("HIDE { ?x :s ?y } WHEN { ?y rdfs:subClassOf ?x }", "W13"),
        ("HIDE { ?x :s ?y } WHEN { ?y rdfs:subClassOf* :A }", ""),
    ] {
        assert_eq!(codes(ontology, &format!("RULE a {policy}"), None), expected, "{policy}");
    }
}

#[test]
fn matches_are_sought_in_the_closure() {
    let ontology = ":in a owl:TransitiveProperty . :age rdfs:domain :Person .";
    let data = ":a :in :b . :b :in :c . :a :age 17 . :b owl:sameAs :d .";
    for (body, expected) in [
        (":a :in :c", ""),
        (":c :in :a", "W09"),
        ("?x a :Person ; :in :d", ""),
        ("?x :age ?n FILTER(?n < 18)", ""),
        ("?x :age ?n FILTER(?n > 18)", "W09"),
        ("?x :agee []", "W01"),
        (":d ?p []", "W14"),
        ("?x ?p [] VALUES ?x { :a :b }", "W14"),
        (":a ?p []", ""),
        (":d :in []", ""),
        ("?x ?p [] } WHEN { :d owl:sameAs* ?x", ""),
        ("?x ?p [] } WHEN { ?x :in :d", ""),
    ] {
        let policy = format!("RULE a HIDE {{ {body} }}");
        assert_eq!(codes(ontology, &policy, Some(data)), expected, "{body}");
    }
}

#[test]
fn the_oracle_agrees_that_idle_rules_are_idle() {
    let mut raised = Vec::new();
    for seed in seeds(150) {
        let mut instance = Instance::random(seed, Features::ALL);
        // A rule made for other data often matches nothing.
        instance.rules = vec![Instance::random(seed / 2 * 2, Features::ALL).rules.remove(0)];
        let Ok(warnings) = loader(&instance).load().and_then(|loaded| loaded.check()) else {
            continue;
        };
        let codes = warnings.iter().filter_map(|warning| warning.code()).collect_vec();
        let model = Model::new(&instance);
        let is_matched = !model.images(&instance.rules[0], &Binding::new()).is_empty();
        let is_said_unmatched = codes.contains(&"W05") || codes.contains(&"W09");
        let is_right = is_said_unmatched != is_matched || !is_matched && codes.contains(&"W01");
        assert!(is_right, "seed {seed}: {warnings:?}\n{instance}");
        if codes.contains(&"W06") {
            assert!(model.violations(&instance.facts).is_empty(), "seed {seed}\n{instance}");
        }
        raised.extend(codes);
    }
    assert!(raised.contains(&"W06") && raised.contains(&"W09"));
}

#[test]
fn empty_data_says_nothing_of_individuals() {
    let policy = "RULE a HIDE { ?x a :A } UNLESS { ?x :p :research }";
    assert_eq!(codes(":p rdfs:range :A .", policy, Some("")), "W09");
    assert_eq!(codes(":p rdfs:range :A .", policy, Some(":a :p :b .")), "W01");
}

#[test]
fn a_hub_is_matched_without_listing_its_images() {
    let data = (0..1000).map(|n| format!(":hub :p :a{n} ; :q :b{n} .")).join("\n");
    let policy = "RULE a HIDE { ?x :p ?a ; :q ?b } RULE b HIDE { ?x :p ?a . ?y :q ?b }";
    assert_eq!(codes("", policy, Some(&data)), "W08");
}

#[test]
fn active_axioms_are_listed_with_their_reason() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| std::fs::write(folder.path().join(name), format!("{PREFIXES}{text}"));
    write("o.ttl", ":in a owl:TransitiveProperty .\n:near a owl:TransitiveProperty .").unwrap();
    write("a.policy", "RULE places HIDE { ?x :in :prison }").unwrap();
    let run = tacita(folder.path(), "check --ontology o.ttl --policy a.policy");
    assert_eq!(run.stdout, "1 active axiom beyond OWL 2 QL (--list-axioms lists them)\n");
    let run = tacita(folder.path(), "check --ontology o.ttl --policy a.policy --list-axioms");
    let line = "o.ttl:4: :in a owl:TransitiveProperty: derives :in, which rule places depends on";
    assert_eq!(run.stdout, format!("1 active axiom beyond OWL 2 QL:\n  {line}\n"));
    let run = tacita(folder.path(), "check --ontology o.ttl --policy a.policy --json");
    let axioms = &serde_json::from_str::<Value>(&run.stdout).unwrap()["active_axioms"];
    assert!(axioms[0]["line"] == 4 && axioms[1].is_null(), "{axioms}");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = tacita(&repository("data"), &format!("completions {shell}"));
        assert!(run.exit == 0 && run.stdout.contains("deny-warnings"), "{shell}");
    }
}
