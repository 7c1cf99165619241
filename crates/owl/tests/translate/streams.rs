//! The verdicts on triples that arrive later.

use tacita_owl::Verdict::{Axiom, Fact, Ignored, Reification, Unsupported};

use crate::run::{parse, run, try_run};

#[test]
fn each_new_triple_gets_its_verdict() {
    let mut run = run(
        ":A a owl:Class . :below rdfs:subPropertyOf rdfs:subClassOf . :kind rdfs:subPropertyOf rdf:type .",
        ":a :p :b . :x owl:sameAs :y . :B owl:intersectionOf :cell . :cell rdf:first :A ; rdf:rest () .",
    );
    for (turtle, verdict) in [
        (":a :p :c", Fact),
        (":a a :New", Fact),
        (":a :kind :A", Fact),
        (":A rdfs:label 'A'", Fact),
        (":a owl:sameAs :b", Fact),
        (":list rdf:first :a", Fact),
        (":cell rdf:first :a", Axiom),
        (":A rdfs:subClassOf :B", Axiom),
        (":p a owl:TransitiveProperty", Axiom),
        (":C a owl:Class", Axiom),
        (":A owl:sameAs :C", Axiom),
        (":q owl:sameAs :p", Axiom),
        (":New owl:sameAs :C", Axiom),
        (":c a :x", Axiom),
        (":c :b :d", Axiom),
        (":a a owl:NamedIndividual", Ignored),
        (":s rdf:subject :a", Reification),
        (":s owl:annotatedSource :a", Reification),
        (":A :below :B", Unsupported),
        (":p :kind owl:SymmetricProperty", Unsupported),
        (":q owl:sameAs rdf:type", Unsupported),
        (":A rdfs:subclassof :B", Unsupported),
        (":r a swrl:Imp", Unsupported),
    ] {
        let fact = parse("patch", &format!("{turtle} ."), &mut run.dictionary).statements[0].fact;
        assert_eq!(run.translation.classifier.admit(fact, &run.dictionary), verdict, "{turtle}");
    }
}

#[test]
fn a_misspelling_in_the_files_does_not_excuse_a_later_one() {
    let mut run = try_run(":A rdfs:subclassOf :B .", &[]).unwrap();
    let fact = parse("patch", ":C rdfs:subclassOf :B .", &mut run.dictionary).statements[0].fact;
    let classifier = &mut run.translation.classifier;
    assert_eq!(classifier.classify(fact, &run.dictionary), Unsupported);
    classifier.allow_misspellings();
    assert_eq!(classifier.classify(fact, &run.dictionary), Fact);
}

#[test]
fn a_forgotten_term_has_no_past() {
    let mut run = run("", ":x owl:sameAs :y .");
    let fact = parse("patch", ":a a :x .", &mut run.dictionary).statements[0].fact;
    let classifier = &mut run.translation.classifier;
    assert_eq!(classifier.classify(fact, &run.dictionary), Axiom);
    classifier.forget(fact.object);
    assert_eq!(classifier.classify(fact, &run.dictionary), Fact);
}
