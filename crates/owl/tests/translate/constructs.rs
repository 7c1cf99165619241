//! The normal form of each construct.

use itertools::Itertools;

use crate::run::{NAMESPACE, run};

/// Each line has an axiom, `=>`, and its normal form and facts. `~` marks one used only in part.
const CONSTRUCTS: &str = r#"
:A rdfs:subClassOf :B => A ⊑ B
:A owl:equivalentClass :B => A ⊑ B; B ⊑ A
:p rdfs:domain :A ; rdfs:range :B => ∃p ⊑ A; ∃p⁻ ⊑ B
:p rdfs:range xsd:int, rdfs:Literal, [ owl:oneOf (1 2) ], [ owl:datatypeComplementOf xsd:int ] =>
:p rdfs:range :T . :T a rdfs:Datatype ; owl:equivalentClass [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ] =>
:p rdfs:subPropertyOf [ owl:inverseOf :q ] => p < q⁻
:p owl:inverseOf :q => p < q⁻; q⁻ < p
[ owl:inverseOf :p, :q ] => p⁻ < q⁻; q⁻ < p⁻
:p owl:equivalentProperty :q => p < q; q < p
:p a owl:SymmetricProperty => p < p⁻
:p a owl:ReflexiveProperty => reflexive p
owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf true ] => reflexive p
rdfs:Resource rdfs:subClassOf :A => owl:Thing ⊑ A
[ owl:unionOf (:A :B) ] rdfs:subClassOf [ owl:intersectionOf (:C :D) ] => A ⊑ C; A ⊑ D; B ⊑ C; B ⊑ D
:A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom [ owl:onProperty :q ; owl:someValuesFrom :B ] ] => A ⊑ ∃H1; H1 < p; H2 < q; ∃H1⁻ ⊑ ∃H2; ∃H2⁻ ⊑ B
:A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom xsd:int ] => A ⊑ ∃p
[ owl:onProperty :p ; owl:someValuesFrom rdfs:Literal ] rdfs:subClassOf :A => ∃p ⊑ A
[ owl:onProperty :p ; owl:someValuesFrom xsd:int ] rdfs:subClassOf :A . :p rdfs:range xsd:int => ∃p ⊑ A
[ owl:onProperty :p ; owl:minCardinality 1 ] rdfs:subClassOf :A => ∃p ⊑ A
owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] => ∃p⁻ ⊑ B
:A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] => A(0) p(0,1) → B(1)
:A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 0 ] =>
:A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 2 ] => A ⊑ ∃p; ~
:A rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality 1 ] => A ⊑ ∃p; A(0) p(0,1) p(0,2) 1≠2 → owl:sameAs(1,2)
:A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :B ] => A(0) p(0,1) p(0,2) B(1) B(2) 1≠2 → owl:sameAs(1,2)
:A rdfs:subClassOf [ owl:onProperty :p ; owl:qualifiedCardinality 1 ; owl:onDataRange xsd:int ] => A ⊑ ∃p; ~
:A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ] => never A(0) p(0,1)
:A owl:equivalentClass [ owl:onProperty :p ; owl:hasValue :v ] => A(0) → p(0,v); p(0,v) → A(0)
owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v ] => owl:Thing(0) → p(0,v)
:A owl:equivalentClass [ owl:onProperty :p ; owl:hasSelf true ] => A(0) → p(0,0); p(0,0) → A(0)
:A owl:intersectionOf (:B :C) => A ⊑ B; A ⊑ C; B(0) C(0) → A(0)
:A owl:unionOf (:B :C) => B ⊑ A; C ⊑ A; ~
:A owl:oneOf (:a :b) => a a A; b a A; ~
:A owl:oneOf (:a) => A(0) 0≠a → owl:sameAs(0,a); a a A
:R a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom owl:Thing => R ⊑ ∃p; ∃p ⊑ R
[ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf (:A [ owl:oneOf (:v) ]) ] ] rdfs:subClassOf :C => p(0,1) A(1) → C(0); p(0,v) → C(0)
[ owl:intersectionOf (:A :B) ] rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :C ] => ~
:p a owl:TransitiveProperty => p(0,1) p(1,2) → p(0,2)
:p owl:propertyChainAxiom (:q [ owl:inverseOf :r ]) => q(0,1) r(2,1) → p(0,2)
:p a owl:FunctionalProperty => p(0,1) p(0,2) 1≠2 → owl:sameAs(1,2)
:p a owl:InverseFunctionalProperty => p(0,1) p(2,1) 0≠2 → owl:sameAs(0,2)
:A owl:hasKey (:p) => p(0,1) p(2,1) A(0) A(2) 0≠2 → owl:sameAs(0,2)
:p rdfs:subPropertyOf rdf:type . :q rdfs:subPropertyOf [ owl:inverseOf rdf:type ] => typing p; typing q⁻
:p rdfs:subPropertyOf owl:sameAs, owl:topObjectProperty => p < owl:sameAs
:A owl:disjointWith :B => never A(0) B(0)
:A rdfs:subClassOf [ owl:complementOf :B ] => never A(0) B(0)
:A rdfs:subClassOf owl:Nothing => A ⊑ owl:Nothing
[ owl:intersectionOf (:A :B) ] rdfs:subClassOf owl:Nothing => never A(0) B(0)
:A owl:disjointUnionOf (:B :C) => B ⊑ A; C ⊑ A; never B(0) C(0); ~
:p a owl:AsymmetricProperty, owl:IrreflexiveProperty => never p(0,0); never p(0,1) p(1,0)
:p owl:propertyDisjointWith :q => never p(0,1) q(0,1)
[] a owl:AllDisjointProperties ; owl:members (:p :q) => never p(0,1) q(0,1)
:p rdfs:subPropertyOf owl:bottomDataProperty => never owl:bottomDataProperty(0,1); never p(0,1)
[] a owl:AllDifferent ; owl:distinctMembers (:a :b) => never owl:sameAs(a,b)
[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual :b => never p(a,b)
:a a [ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] => H1 ⊑ ∃p; a a H1
:a owl:sameAs :b ; owl:differentFrom :c => a owl:differentFrom c; a owl:sameAs b
:A a owl:Class ; owl:sameAs :B . :C owl:sameAs :B => A owl:sameAs B; A ⊑ B; B ⊑ A; B ⊑ C; C owl:sameAs B; C ⊑ B
:p a rdf:Property ; owl:sameAs [ owl:sameAs :q ] => _ owl:sameAs q; p < q; p owl:sameAs _; q < p
"#;

#[test]
fn each_construct_has_its_normal_form() {
    for (turtle, expected) in CONSTRUCTS.lines().filter_map(|line| line.split_once("=>")) {
        let run = run(&format!("{turtle} ."), "");
        let partial = run.warnings().into_iter().map(|text| text.contains("only in part"));
        let partial = partial.map(|is_partial| if is_partial { "~" } else { "warning" }.to_owned());
        let found = run.axioms().into_iter().chain(run.facts()).sorted().chain(partial).join("; ");
        assert_eq!(found, expected.trim(), "{turtle}");
    }
}

#[test]
fn literals_in_axioms_stand_for_their_values() {
    let axioms = |value| {
        run(&format!(":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue {value} ] ."), "")
            .axioms()
    };
    assert_eq!(axioms("01"), axioms("1.0"));
    assert_ne!(axioms("01"), axioms("2"));
}

#[test]
fn an_axiom_is_quoted_with_its_place() {
    let text =
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf ( :B :C ) ] ]";
    let run = run(&format!("\n{text} ."), "");
    assert_eq!(run.translation.ontology.axioms[0].text, text);
    assert_eq!(run.translation.ontology.axioms[0].place.as_ref().unwrap().file(), "ontology.ttl");
    assert!(run.warnings()[0].contains(text));
}

#[test]
fn a_long_group_needs_few_patterns() {
    let members = (0..1000).map(|n| format!(":m{n}")).join(" ");
    for kind in ["AllDisjointClasses", "AllDifferent"] {
        let run = run(&format!("[] a owl:{kind} ; owl:members ({members}) ."), "");
        assert_eq!(run.translation.ontology.negative.len(), 10);
        assert!(run.translation.ontology.axioms[0].text.ends_with('…'));
    }
}

#[test]
fn the_default_namespace_is_the_empty_prefix() {
    let run = run("<http://other.org/A> a owl:Class .", "");
    assert_eq!(run.translation.default_namespace.as_deref(), Some(NAMESPACE));
}

#[test]
fn without_a_prefix_the_default_namespace_comes_from_the_names() {
    let namespace = |declarations: &[(&str, &str)]| {
        let mut dictionary = tacita_rdf::Dictionary::new();
        let line = |(name, kind): &(&str, &str)| {
            format!("<{name}> a <http://www.w3.org/2002/07/owl#{kind}> .")
        };
        let text = declarations.iter().map(line).join("\n");
        let parsed = tacita_rdf::parse_str("o", &text, tacita_rdf::Format::Turtle, &mut dictionary);
        let result = tacita_owl::translate(&mut [parsed.unwrap()], &mut [], &mut dictionary);
        result.unwrap().default_namespace
    };
    let names =
        [("x://a/A", "Class"), ("x://a/B", "Class"), ("x://b/C", "Class"), ("x://b", "Ontology")];
    assert_eq!(namespace(&names[..3]).unwrap(), "x://a/");
    assert_eq!(namespace(&names).unwrap(), "x://b/");
    assert_eq!(namespace(&names[3..]).unwrap(), "x://b#");
    assert_eq!(namespace(&[]), None);
}
