//! `tacita explain`, on cases that random instances are too small or too plain for.

use std::fmt::Write;

use tacita::{Explanation, Input, Loader, Semantics, Status};

use crate::explain_audit::{json, list};
use crate::support::{Run, command, new_loader, repository, run};

const PREFIXES: &str = "@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

fn hospital(fact: &str) -> Run {
    let files = "explain hospital.nt --ontology hospital.ttl --policy hospital.policy --fact";
    run(command(&repository("data")).args(files.split(' ')).arg(fact))
}

fn loader(data: &str, policy: &str) -> Loader {
    new_loader()
        .policy(Input::text("p.policy", format!("PREFIX : <urn:x:>\n{policy}")))
        .data(Input::text("d.ttl", format!("{PREFIXES}{data}")))
}

fn explain(loader: &Loader, fact: &str) -> Explanation {
    loader.load().unwrap().explainer(Semantics::Mpv).unwrap().explain(fact).unwrap()
}

#[test]
fn a_cascade_is_a_tree() {
    let expected = "\
:gus :guardianOf :ann is hidden (round 2)
├─ asserted (hospital.nt:7)
└─ rule guardians-of-minors-only, with ?guardian = :gus, ?person = :ann
   └─ allowed only if :ann a :Minor, which is hidden (round 1)
      ├─ asserted (hospital.nt:1)
      └─ rule no-diagnoses-of-minors, with ?patient = :ann
         └─ together with :ann :affectedBy :asthma (hospital.nt:3)
";
    let run = hospital(":gus :guardianOf :ann");
    assert_eq!((run.exit, run.stdout.as_str()), (0, expected));
    assert_eq!(hospital(":nobody a :Minor").stdout, ":nobody a :Minor does not follow\n");
}

#[test]
fn a_malformed_fact_is_refused_at_its_position() {
    let run = hospital(":ann a ex:Minor");
    assert_eq!((run.exit, run.stdout.as_str()), (3, ""));
    assert!(run.stderr.contains("--fact:1:8"), "{}", run.stderr);
}

#[test]
fn a_fact_matches_by_value() {
    let loader =
        loader(":a :age 07 . :b :age 70.0 .", "RULE r HIDE { ?x :age ?n FILTER(?n < 18) }");
    assert_eq!(explain(&loader, ":a :age 7e0").status(), Status::Hidden);
    let text = explain(&loader, ":b :age 70").to_string();
    assert_eq!(text, ":b :age \"70.0\"^^xsd:decimal is published\n└─ asserted (d.ttl:3)\n");
}

#[test]
fn with_asserted_only_a_head_falls_with_the_fact_it_came_from() {
    let data = ":Child rdfs:subClassOf :Minor .\n:a a :Child .\n:g :guards :a .";
    let policy = "RULE children HIDE { ?x a :Child }
        RULE guards HIDE { ?g :guards ?x } UNLESS { ?x a :Minor }";
    let loader = loader(data, policy).asserted_only(true);
    let text = explain(&loader, ":g :guards :a").to_string();
    assert!(text.contains("allowed only if :a a :Minor, which no longer follows"), "{text}");
    assert!(text.contains("because :a a :Child is hidden (round 1)"), "{text}");
    let text = explain(&loader, ":a a :Minor").to_string();
    assert!(text.starts_with(":a a :Minor follows but is not written"), "{text}");
}

#[test]
fn membership_in_an_anonymous_class_has_a_line() {
    let data = ":a a [ owl:onProperty :has ; owl:someValuesFrom :Flu ] .\n:a a :Minor .";
    let loader = loader(data, "RULE r HIDE { ?x a :Minor ; :has [ a :Flu ] }");
    let text = explain(&loader, ":a a :Minor").to_string();
    assert!(text.contains("together with :a a [an anonymous class] (d.ttl:3)"), "{text}");
}

#[test]
fn a_deep_cascade_is_elided_in_text_and_whole_in_json() {
    const DEPTH: usize = 1000;
    let mut data = String::from(":n0 a :Secret, :Ok .\n");
    (1..DEPTH).for_each(|n| writeln!(data, ":n{n} a :Ok ; :after :n{} .", n - 1).unwrap());
    let policy = "RULE first HIDE { ?x a :Secret, :Ok }
        RULE next HIDE { ?x a :Ok ; :after ?y } UNLESS { ?y a :Ok }";
    let instance = loader(&data, policy).workers(1).load().unwrap();
    // A stack this small has no room for a frame per step.
    let explanation = std::thread::scope(|scope| {
        let job = || {
            instance.explainer(Semantics::Mpv).unwrap().explain(&format!(":n{} a :Ok", DEPTH - 1))
        };
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, job);
        thread.unwrap().join().unwrap().unwrap()
    });
    assert_eq!(list(&json(|out| explanation.write_json(out))["steps"]).len(), DEPTH);
    let text = explanation.to_string();
    assert!(text.lines().count() < 30 && text.contains("994 steps"), "{text}");
    assert!(text.contains("rule first, with ?x = :n0"), "{text}");
}

#[test]
fn a_path_through_a_cycle_is_well_founded_and_short() {
    let mut data = String::from(":in a owl:TransitiveProperty .\n");
    (0..60).for_each(|n| writeln!(data, ":n{n} :in :n{} .", (n + 1) % 60).unwrap());
    let loader = loader(&data, "RULE r HIDE { ?x :in :nowhere }");
    let explanation = explain(&loader, ":n0 :in :n50");
    let document = json(|out| explanation.write_json(out));
    let steps = list(&document["derivations"]);
    assert_eq!(steps.iter().filter(|step| step["by"] == "assertion").count(), 50);
    assert_eq!(steps.len(), 99);
    let text = explanation.to_string();
    assert!(text.contains("follows in 49 steps from") && text.contains(":n0 :in :n1 (d.ttl:4)"));
    assert!(text.lines().count() < 12 && text.contains("TransitiveProperty (d.ttl:3)"), "{text}");
}

#[test]
fn a_fact_is_not_its_own_premise() {
    let data = ":r rdfs:range [ owl:onProperty :r ; owl:hasValue :b ] .\n:b a :Early . :c :r :c .";
    let text = explain(&loader(data, "RULE r HIDE { ?x :r :nowhere }"), ":b :r :b").to_string();
    assert!(
        text.contains("follows from :c :r :b") && text.contains(":c :r :c (d.ttl:4)"),
        "{text}"
    );
}

#[test]
fn axioms_about_unnamed_individuals_are_cited() {
    let data = ":Carrier rdfs:subClassOf [ owl:onProperty :has ; owl:someValuesFrom :Flu ] .
        :Flu rdfs:subClassOf :Disease .
        :has rdfs:subPropertyOf :affectedBy .
        :a a :Carrier .";
    let loader = loader(data, "RULE r HIDE { ?x :affectedBy [ a :Disease ] }");
    let text = explain(&loader, ":a a :Carrier").to_string();
    assert!((3..=6).all(|line| text.contains(&format!("(d.ttl:{line})"))), "{text}");
}
