//! What is refused, and what only looks as if it should be.

use itertools::Itertools;
use tacita_diagnostic::Kind;
use tacita_owl::Refused;

use crate::run::{run, try_run};

/// Each line has some triples, `=>`, and words of the refusal.
const REFUSED: &str = r#"
:o owl:imports :missing => <http://example.org/missing> is missing
:A rdfs:subClassOf "B" => "B" stands where a class belongs
:A rdfs:subClassOf [] => does not define one
:A rdfs:subClassOf [ owl:someValuesFrom :B ] => owl:onProperty is missing
:A rdfs:subClassOf [ owl:onProperty :p ] => does not say what it requires
:A rdfs:subClassOf [ owl:onProperty :p, :q ; owl:hasValue :ann ] => several values
:A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ; owl:allValuesFrom :B ] => several definitions
:A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality -1 ] => a whole number
:A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ; owl:onClass :B ] => qualified cardinality
:A rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf false ] => where true belongs
:A rdfs:subClassOf _:c . _:c owl:complementOf _:c => contains itself
_:c owl:complementOf _:c => contains itself
:p rdfs:subPropertyOf _:i . _:i owl:inverseOf _:i => contains itself
:A owl:oneOf _:l . _:l rdf:first :ann ; rdf:rest _:l => never ends
:A owl:oneOf [ rdf:first :ann ] => rdf:rest is missing
:A owl:unionOf :B => :B stands where a list belongs
:p owl:propertyChainAxiom () => lists no property
[] owl:members (:ann :bob) => needs one type
[] a owl:AllDifferent => only a part
[] owl:assertionProperty :p ; owl:targetIndividual :ann => only a part
:ann a [ a owl:Restriction ] => does not define one
[] a swrl:Imp ; swrl:body ([ swrl:argument1 :ann ]) => SWRL
:below rdfs:subPropertyOf rdfs:subClassOf . :A :below :B => states an axiom through :below
:below rdfs:subPropertyOf rdfs:subClassOf ; owl:inverseOf :above . :A :above :B => through :above
:below rdfs:subPropertyOf rdfs:subClassOf ; owl:propertyChainAxiom (:p :q) => derives :below
:of rdfs:subPropertyOf rdf:subject . :s :of :a => through :of
:kind rdfs:subPropertyOf rdf:type . :p :kind owl:TransitiveProperty => through :kind
:A rdfs:subClassOf owl:TransitiveProperty => owl:TransitiveProperty a further meaning
rdf:type rdfs:subPropertyOf :q => rdf:type a further meaning
rdf:type a owl:TransitiveProperty => rdf:type a further meaning
rdf:type rdfs:domain :A => rdf:type a further meaning
:q owl:propertyChainAxiom (:p rdf:type) => rdf:type a further meaning
owl:topObjectProperty rdfs:subPropertyOf :p => owl:topObjectProperty a further meaning
:above owl:inverseOf rdfs:subClassOf => rdfs:subClassOf a further meaning
owl:Class rdfs:subClassOf :A => owl:Class a further meaning
:below owl:sameAs rdfs:subClassOf => another name
:A rdfs:subclassOf :B => rdfs:subclassOf is not part
:A owl:subClassOf :B => owl:subClassOf is not part
:p a owl:TransativeProperty => looks like an axiom
:a <https://www.w3.org/2002/07/owl#sameAs> :b => looks like an axiom
[ owl:onProperty :p ; owl:someValuesFrom xsd:int ] rdfs:subClassOf :A => datatype
"#;

#[test]
fn what_could_hide_a_leak_is_refused_and_left_out() {
    for (turtle, cause) in REFUSED.lines().filter_map(|line| line.split_once(" => ")) {
        let turtle = format!("{turtle} .");
        for (ontology, data) in [(turtle.as_str(), ""), ("", &turtle)] {
            let run = try_run(ontology, &[data]).unwrap();
            let refusal = &run.translation.refusals.first().expect(&turtle).cause;
            assert!(refusal.details().kind == Kind::Refused && refusal.details().place.is_some());
            assert!(refusal.to_string().contains(cause), "{turtle}: {refusal}");
            let output = [run.facts(), run.passed_on()].concat().join("\n");
            assert!(!output.contains("ann"), "{turtle}: {output}");
        }
    }
}

#[test]
fn each_line_has_a_refusal_of_its_own() {
    for (schema, line) in [
        ("", ":A# rdfs:subclassOf :B"),
        ("", ":A# owl:sameAs rdfs:subClassOf"),
        ("", "[] a swrl:Imp ; swrl:body ([ a swrl:ClassAtom ; swrl:argument1 :x ]) ; swrl:head ()"),
        (":x a swrl:Variable .", ":r# swrl:head :atom# . :atom# swrl:argument1 :x"),
        (":below rdfs:subPropertyOf rdfs:subClassOf .", ":A# :below :B"),
        (":below rdfs:subPropertyOf rdfs:subClassOf .", ":below owl:propertyChainAxiom (:p# :q)"),
        ("_:c owl:someValuesFrom :B .", ":A# rdfs:subClassOf _:c"),
        ("_:c owl:someValuesFrom :B .", ":a# a _:c"),
    ] {
        let lines = ["1", "2"].map(|n| line.replace('#', n));
        let run = try_run(&format!("{schema}\n{} .\n{} .", lines[0], lines[1]), &[]).unwrap();
        let places = run.translation.refusals.iter().map(|r| r.cause.details().place.clone());
        let lines = places.map(|place| place.unwrap().line().unwrap()).sorted().collect_vec();
        assert_eq!(lines, [2, 3], "{line}");
    }
}

#[test]
fn the_triples_past_a_thousand_share_one_refusal() {
    let data = (0..1500).map(|n| format!(":A{n} rdfs:subclassOf :B .\n")).join("");
    let refusals = try_run("", &[&data]).unwrap().translation.refusals;
    assert_eq!((refusals.len(), &refusals[1000].refused), (1001, &Refused::Remainder));
    assert!(refusals[1000].cause.to_string().contains("499 more triples"));
}

#[test]
fn an_expression_that_nothing_uses_is_left_out() {
    for turtle in [
        "[] owl:minCardinality 1 .",
        "[] a owl:Restriction .",
        "[] a owl:Restriction, owl:Class ; owl:onProperty :p .",
        "[] owl:onProperty :p ; owl:onClass [ owl:hasValue :ann ] .",
        "[] owl:unionOf (:A [ owl:someValuesFrom :B ]) .",
        "[] owl:someValuesFrom [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:length 4 ]) ] .",
    ] {
        let in_ontology = run(turtle, "");
        assert_eq!((in_ontology.axioms(), in_ontology.warnings()), (vec![], vec![]), "{turtle}");
        let in_data = run("", turtle);
        assert!(in_data.warnings()[0].contains("no axiom uses"), "{turtle}");
        assert!(!in_data.passed_on().concat().contains("ann"), "{turtle}");
    }
}

#[test]
fn an_expression_that_may_say_something_is_refused() {
    for turtle in [
        "[] owl:unionOf (:A) ; owl:intersectionOf (:B) .",
        "[] owl:onProperty :p, :q ; owl:hasValue 1 .",
        "[] owl:unionOf [ rdf:first :A, :B ; rdf:rest () ] .",
        "[] owl:complementOf _:c . _:c owl:complementOf _:c .",
        ":ann a [ owl:onProperty :p ] .",
        ":A :p [ owl:minCardinality 1 ] .",
        ":A :p ([ owl:minCardinality 1 ]) .",
        "[] owl:minCardinality 1 ; :name 'Ann' .",
        "[] owl:hasValue [ :name 'Ann' ] .",
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ; owl:onClass :C ] .",
    ] {
        for (ontology, data) in [(turtle, ""), ("", turtle)] {
            assert!(
                !try_run(ontology, &[data]).unwrap().translation.refusals.is_empty(),
                "{turtle}"
            );
        }
    }
}

#[test]
fn an_unsupported_axiom_lists_what_it_could_derive() {
    for (turtle, expected) in [
        ("INT rdfs:subClassOf :A", "A"),
        (":A owl:equivalentClass INT", "A p"),
        ("INT rdfs:subClassOf [ owl:onProperty :q ; owl:someValuesFrom :B ]", "B q"),
        ("INT owl:equivalentClass [ owl:unionOf (:A :B) ]", "A B p"),
        (":Class owl:equivalentClass rdfs:Class", "Class"),
        (":Class a owl:Class ; owl:sameAs rdfs:Class", "Class"),
        ("rdfs:subClassOf rdfs:subPropertyOf :broader", "broader"),
        (":q owl:propertyChainAxiom (:p rdf:type)", "q"),
        ("INT rdfs:subClassOf [ owl:onProperty :q ; owl:maxCardinality 1 ]", "anything"),
        ("INT rdfs:subClassOf [ owl:oneOf (:ann) ]", "anything"),
        ("INT owl:hasKey (:q)", "anything"),
        ("[ owl:intersectionOf (INT [ owl:complementOf :B ]) ] rdfs:subClassOf :A", "anything"),
        (":T owl:equivalentClass owl:TransitiveProperty", "anything"),
        (":A rdfs:subClassOf [ owl:onProperty rdf:type ; owl:hasValue :B ]", "anything"),
        (":q owl:propertyChainAxiom (:p rdf:type) ; rdfs:subPropertyOf rdf:type", "anything"),
        ("rdf:type rdfs:subPropertyOf :q . :q rdfs:subPropertyOf rdfs:subClassOf", "anything"),
    ] {
        let turtle = turtle.replace("INT", "[ owl:onProperty :p ; owl:someValuesFrom xsd:int ]");
        let run = try_run(&format!("{turtle} ."), &[]).unwrap();
        let translation = &run.translation;
        let derives = match translation.refusals[0].refused {
            Refused::Omission(_) => {
                let names = translation.ontology.omissions[0].derives.iter();
                names.map(|name| run.term(name.term())).sorted().join(" ")
            }
            _ => "anything".to_owned(),
        };
        assert_eq!(derives, expected, "{turtle}");
    }
}

#[test]
fn the_self_description_of_rdf_and_owl_passes() {
    let run = run(
        "rdf:type a rdf:Property ; rdfs:domain rdfs:Resource ; rdfs:range rdfs:Class ; rdfs:label 'type' .
         rdfs:subClassOf a owl:TransitiveProperty ; rdfs:domain rdfs:Class .
         owl:equivalentClass a owl:SymmetricProperty ; rdfs:subPropertyOf rdfs:subClassOf .
         owl:sameAs a owl:SymmetricProperty, owl:TransitiveProperty ; rdfs:range owl:Thing .
         owl:SymmetricProperty rdfs:subClassOf owl:ObjectProperty . rdf:subject rdfs:domain rdf:Statement .
         owl:unionOf rdfs:range rdf:List . owl:onProperty rdfs:domain owl:Restriction .
         owl:Thing owl:unionOf (owl:Nothing [ owl:complementOf owl:Nothing ]) .
         owl:topDataProperty rdfs:domain owl:Thing ; rdfs:range rdfs:Literal .
         rdf:langString a rdfs:Datatype ; rdfs:subClassOf rdfs:Literal . rdf:nil a rdf:List .
         :Kind rdfs:subClassOf rdfs:Class . :below rdfs:subPropertyOf rdfs:subClassOf .
         :o owl:imports <http://www.w3.org/2000/01/rdf-schema> .",
        "",
    );
    assert_eq!((run.axioms(), run.facts(), run.warnings()), (vec![], vec![], vec![]));
}

#[test]
fn unknown_names_far_from_any_axiom_are_facts() {
    let run =
        run("", ":a rdfs:description :b ; rdfs:member :b ; rdf:_1 :b ; rdf:value :b ; a rdf:Seq .");
    assert_eq!(run.facts().len(), 5);
}

#[test]
fn an_ontology_iri_or_a_version_iri_satisfies_an_import() {
    let run = run(":o owl:imports :b, :b2 .", ":b a owl:Ontology ; owl:versionIRI :b2 .");
    assert_eq!(run.passed_on(), ["b a owl:Ontology", "b owl:versionIRI b2"]);
}

#[test]
fn limits_cannot_be_waived() {
    let chain = |length: usize, link: &str| {
        let nodes = (0..length)
            .map(|n| format!("_:n{n} {} .", link.replace('N', &format!("_:n{}", n + 1))));
        format!(
            ":A owl:equivalentClass _:n0 . _:n{length} owl:unionOf (:B :C) . {}",
            nodes.format(" ")
        )
    };
    let choices = (0..15).map(|n| format!("[ owl:unionOf (:B{n} :C{n}) ]")).join(" ");
    for (ontology, limit) in [
        (chain(5_000, "owl:complementOf N"), "nests more than 100"),
        (chain(60, "owl:intersectionOf (N N)"), "2000000 parts"),
        (
            chain(60, "owl:onProperty :p ; owl:qualifiedCardinality 1 ; owl:onClass N"),
            "2000000 parts",
        ),
        (format!(":A owl:intersectionOf ({choices}) ."), "10000 rules"),
    ] {
        let refusal = try_run(&ontology, &[]).err().unwrap().to_string();
        assert!(refusal.contains(limit), "{refusal}");
    }
    let deepest = run(&chain(99, "owl:onProperty :p ; owl:someValuesFrom N"), "");
    assert_eq!(deepest.translation.ontology.horn.len(), 2);
}
