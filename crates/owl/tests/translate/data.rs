//! What is a fact, what is passed on, and what is dropped.

use tacita_logic::Term;
use tacita_rdf::Dictionary;

use crate::run::{parse, run, try_run};

#[test]
fn axioms_and_declarations_are_passed_on() {
    let run = run(
        "",
        r#":o a owl:Ontology . :A a owl:Class ; rdfs:label "A" . :a a :A, owl:NamedIndividual .
           [ owl:unionOf (:A) ; rdfs:comment "one" ] rdfs:subClassOf :B ."#,
    );
    let passed_on = [
        "A a owl:Class",
        "_ owl:unionOf _",
        "_ rdf:first A",
        "_ rdf:rest rdf:nil",
        "_ rdfs:subClassOf B",
        "o a owl:Ontology",
    ];
    assert_eq!(run.passed_on(), passed_on);
    assert_eq!(run.facts(), [r#"A rdfs:label "A""#, r#"_ rdfs:comment "one""#, "a a A"]);
    assert_eq!(run.axioms(), ["A ⊑ B"]);
    assert!(run.translation.ontology.axioms[0].is_public);
}

#[test]
fn an_axiom_that_names_an_individual_leaves_no_trace() {
    for axiom in [
        ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty [ owl:inverseOf :p ] ; owl:hasValue :ann ]",
        ":A rdfs:subClassOf [ owl:intersectionOf (:B [ owl:onProperty :p ; owl:hasValue [] ]) ]",
        ":R a owl:Restriction ; owl:onProperty :p ; owl:hasValue :ann",
        ":A rdfs:subClassOf [ a owl:Class ; owl:oneOf (:ann) ; rdfs:label 'Ann' ]",
        ":d a owl:AllDifferent ; owl:members :l ; :note 'x' . :l a rdf:List ; rdf:first :ann ; rdf:rest (:bob)",
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :ann ; owl:assertionProperty :p ;
            owl:targetValue 3 ; rdfs:comment 'not three'",
        ":A rdfs:subClassOf [ owl:oneOf (:ann) ] . [] a owl:Axiom ; owl:annotatedSource :A ; :why 'Ann' ;
            owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget [ owl:oneOf (:ann) ]",
        "[ owl:onProperty :p ; owl:hasValue :ann ]",
    ] {
        let run = run("", &format!("{axiom} ."));
        assert_eq!((run.facts(), run.passed_on()), (vec![], vec![]), "{axiom}");
        assert!(run.translation.ontology.axioms.iter().all(|axiom| !axiom.is_public));
        assert_eq!(run.axioms().is_empty(), axiom.starts_with("[ owl:on"), "{axiom}");
    }
}

#[test]
fn an_individual_in_an_axiom_keeps_its_facts() {
    let run = run("", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue [ :name 'x' ] ] .");
    assert_eq!(run.facts(), [r#"_ name "x""#]);
}

#[test]
fn membership_in_an_anonymous_class_is_a_helper_fact() {
    let run = run("", ":a a _:c, _:plain . :b a _:c . _:c owl:intersectionOf (:A :B) .");
    assert_eq!(run.facts(), ["a a H1", "a a _", "b a H1"]);
    assert_eq!(run.axioms(), ["H1 ⊑ A", "H1 ⊑ B"]);
    assert!(run.passed_on().is_empty() && !run.translation.ontology.axioms[0].is_public);
}

#[test]
fn other_lists_are_facts() {
    let run = run(":A owl:intersectionOf (:B) .", ":a :authors (:b) .");
    assert_eq!(run.facts(), ["_ rdf:first b", "_ rdf:rest rdf:nil", "a authors _"]);
}

#[test]
fn an_axiom_may_span_files_through_iris() {
    let run = try_run("", &[":R owl:onProperty :p .", ":R owl:hasSelf true ."]).unwrap();
    assert_eq!(run.axioms(), ["R(0) → p(0,0)", "p(0,0) → R(0)"]);
    let run = try_run("", &[":A rdfs:subClassOf _:r .", "_:r owl:unionOf (:B) ."]).unwrap();
    assert_eq!(run.translation.refusals.len(), 1);
}

#[test]
fn reified_statements_are_dropped_with_one_warning() {
    let run = run(
        "",
        ":s a rdf:Statement ; rdf:subject :a ; rdf:predicate :p ; rdf:object :b ; :source :c .
         [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty :p ; owl:annotatedTarget :b .",
    );
    assert_eq!((run.facts(), run.passed_on()), (vec!["s source c".to_owned()], vec![]));
    assert!(matches!(&run.warnings()[..], [only] if only.contains("8 triples of reified")));
}

#[test]
fn annotations_of_a_public_axiom_go_with_it() {
    let text = ":A rdfs:subClassOf :B . [] a owl:Axiom ; owl:annotatedSource :A ; :why :c ;
        owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .";
    let (in_data, in_ontology) = (run("", text), run(text, ""));
    assert_eq!((in_data.passed_on().len(), in_data.facts()), (5, vec!["_ why c".to_owned()]));
    assert!(in_ontology.facts().is_empty() && in_ontology.passed_on().is_empty());
    assert!(in_data.warnings().is_empty() && in_ontology.warnings().is_empty());
}

#[test]
fn an_ontology_has_assertions_and_annotations() {
    let run = run(
        ":o a owl:Ontology, :Vocabulary ; :creator [ a :Author ; :name 'x' ] ; :topics (:t) .
         :note a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment .
         :A a owl:Class ; rdfs:label 'A' ; :status 'stable' .
         :ann a :A ; :knows :bob ; :note 'x' ; rdfs:label 'Ann' .",
        "",
    );
    assert_eq!(run.facts(), ["ann a A", "ann knows bob"]);
    let status = run.dictionary.find_iri("http://example.org/status").unwrap();
    assert!(run.translation.vocabulary.set_aside.contains(&status));
}

#[test]
fn an_annotation_with_consequences_is_a_fact() {
    for (ontology, fact) in [
        (":n a owl:AnnotationProperty ; rdfs:domain :A . :a :n :b .", "a n b"),
        (
            ":n a owl:AnnotationProperty ; rdfs:subPropertyOf :p . :p a owl:ObjectProperty . :a :n :b .",
            "a n b",
        ),
        (":A a owl:Class ; :p :b . :p a rdf:Property .", "A p b"),
        (":A a owl:Class, owl:NamedIndividual ; :p :b .", "A p b"),
    ] {
        assert_eq!(run(ontology, "").facts(), [fact], "{ontology}");
    }
}

#[test]
fn same_as_equates_names_that_only_facts_use() {
    let run = run(
        ":same rdfs:subPropertyOf owl:sameAs .",
        ":a a :A ; :p :b . :A owl:sameAs :B . :q :same :p .",
    );
    assert_eq!(run.axioms(), ["A ⊑ B", "B ⊑ A", "p < q", "q < p", "same < owl:sameAs"]);
}

#[test]
fn graphs_stay_with_their_facts() {
    let mut dictionary = Dictionary::new();
    let text = ":a :p :b .\n:A owl:oneOf (:a) .\n:a a owl:NamedIndividual .\n:c :p :d .";
    let mut data = [parse("data", text, &mut dictionary)];
    data[0].graphs = data[0].statements.iter().map(|statement| statement.fact.object).collect();
    tacita_owl::translate(&mut [], &mut data, &mut dictionary).unwrap();
    let objects: Vec<Term> = data[0].statements.iter().map(|s| s.fact.object).collect();
    assert_eq!(data[0].graphs, [objects[0], objects[1], tacita_rdf::DEFAULT_GRAPH]);
}
