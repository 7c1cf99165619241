//! Axioms in a dump, and facts in an ontology file.

use crate::workbench::Workbench;

/// What is published of a dump, with `:` for its namespace. Censoring that again must change nothing.
fn published(rules: &str, dump: &str, flags: &str) -> String {
    let bench = Workbench::new();
    bench.write_prefixed("a.policy", rules);
    bench.write_prefixed("d.ttl", dump);
    bench.succeed(&format!("censor d.ttl --policy a.policy -o out.nt {flags}"));
    let output = bench.read("out.nt");
    assert_eq!(bench.succeed(&format!("censor out.nt --policy a.policy {flags}")).stdout, output);
    let namespaces =
        ["example.org/", "www.w3.org/1999/02/22-rdf-syntax-ns#", "www.w3.org/2000/01/rdf-schema#"];
    let short =
        namespaces.iter().fold(output, |text, name| text.replace(&format!("<http://{name}"), ":"));
    short.replace('>', "").replace(" .\n", "; ")
}

#[test]
fn an_axiom_in_a_dump_is_used_and_passed_on() {
    let dump = ":Agent rdfs:subClassOf :Spy . :ann a :Agent , :Cook .";
    let output = published("RULE a HIDE { ?x a :Spy }", dump, "");
    assert_eq!(output, ":Agent :subClassOf :Spy; :ann :type :Cook; ");
}

#[test]
fn an_axiom_that_names_an_individual_is_used_and_never_written() {
    for axiom in [
        "[ owl:oneOf (:ann) ] rdfs:subClassOf :Spy .",
        ":Spy owl:equivalentClass [ owl:oneOf (:ann) ] .",
        ":ann a [ owl:intersectionOf (:Spy [ owl:complementOf :Cook ]) ] .",
        ":ann a [ owl:onProperty :runs ; owl:someValuesFrom :Spy ] .",
        ":ann a [ owl:onProperty :runs ; owl:hasValue :cell ] .",
        "[ owl:onProperty :knows ; owl:hasValue :ann ] rdfs:subClassOf :Spy . :cid :knows :ann .",
        "[] a owl:AllDifferent ; owl:members (:ann :bob) .",
        "[] owl:sourceIndividual :ann ; owl:assertionProperty :knows ; owl:targetIndividual :bob .",
        ":ann a owl:NamedIndividual .",
    ] {
        for flags in ["", "--asserted-only"] {
            let rules = "RULE a HIDE { ?x a :Spy } RULE b HIDE { ?x :runs [] }";
            let output = published(rules, &format!(":bob a :Cook . {axiom}"), flags);
            assert_eq!(output, ":bob :type :Cook; ", "{axiom} {flags}");
        }
    }
}

#[test]
fn membership_in_an_anonymous_class_completes_a_body() {
    let dump =
        ":ann a :Minor , [ owl:onProperty :has ; owl:someValuesFrom :Disease ] . :bob a :Minor .";
    let output = published("RULE a HIDE { ?x a :Minor ; :has [ a :Disease ] }", dump, "");
    assert_eq!(output, ":bob :type :Minor; ");
}

#[test]
fn what_is_not_written_satisfies_no_head() {
    let rule = "RULE a HIDE { ?x a :Patient } UNLESS { ?x :consentsTo [] }";
    let unnamed = ":ann a :Patient , [ owl:onProperty :consentsTo ; owl:someValuesFrom :Study ] .";
    let named = ":ann a :Patient , [ owl:onProperty :consentsTo ; owl:hasValue :study ] .";
    assert_eq!(published(rule, unnamed, ""), "");
    assert_eq!(published(rule, unnamed, "--asserted-only"), "");
    assert_eq!(published(rule, named, ""), ":ann :consentsTo :study; :ann :type :Patient; ");
    assert_eq!(published(rule, named, "--asserted-only"), "");
}

#[test]
fn an_ontology_file_that_asserts_a_hidden_fact_is_not_safe_to_publish() {
    let bench = Workbench::new();
    bench.write_prefixed("a.policy", "RULE a HIDE { ?x a :Spy } RULE b HIDE { ?x :code 7 }");
    bench.write_prefixed("d.ttl", ":bob a :Cook ; :code 8 .");
    for (assertion, is_unsafe) in [
        (":ann a :Cook .", false),
        (":ann a :Spy .", true),
        (":ann a :Agent .", true),
        (":ann :code 007 .", true),
        ("[ owl:oneOf (:ann) ] rdfs:subClassOf :Spy .", true),
        (":ann a [ owl:intersectionOf (:Spy :Cook) ] .", true),
        (":ann a [ owl:onProperty :code ; owl:hasValue 7 ] .", true),
    ] {
        bench.write_prefixed("o.ttl", &format!(":Agent rdfs:subClassOf :Spy .\n{assertion}"));
        let run = bench.succeed("censor d.ttl --ontology o.ttl --policy a.policy");
        let is_warned =
            run.stderr.contains("o.ttl:2") && run.stderr.contains("not safe to publish");
        assert_eq!(is_warned, is_unsafe, "{assertion}: {}", run.stderr);
        assert!(!run.stdout.contains("Spy") && !run.stdout.contains("7\""), "{}", run.stdout);
    }
}
