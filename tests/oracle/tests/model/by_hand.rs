//! Small instances whose results can be checked by eye, for all that `tests/cases` leaves out.

use tacita_oracle::Class::{Named, Thing};
use tacita_oracle::{
    Answers, Axiom, Class, Comparison, Fact, Filter, Instance, Model, Options, Query, Refusal,
    Role, Rule, Term,
};

use crate::notation::{facts, rule};

const ILL_MINORS: &str = "Q(x,d) :- :Minor(x), :affectedBy(x,d).";

fn denial(body: &str) -> Rule {
    rule("secret", body, "false")
}

fn model(axioms: &[Axiom], rules: &[Rule], data: &str) -> Model {
    Model::new(&Instance::new(axioms.to_vec(), rules.to_vec(), facts(data)))
}

#[track_caller]
fn assert_publishes(axioms: &[Axiom], rule: Rule, data: &str, expected: &str) {
    let outcome = model(axioms, &[rule], data).censor(Options::default());
    assert_eq!(outcome.unwrap().published, facts(expected));
}

fn infants() -> Axiom {
    Axiom::SubClass(Named("Infant"), Named("Minor"))
}

fn exists(property: &'static str, filler: Class) -> Class {
    Class::Exists(Role::new(property), Box::new(filler))
}

#[test]
fn premises_go_with_a_hidden_conclusion() {
    assert_publishes(
        &[Axiom::Chain(vec![Role::new("treatedBy"), Role::new("worksAt")], "treatedAt")],
        denial("Q(x) :- :treatedAt(x,:clinic)."),
        "treatedBy(ann,eve), treatedBy(bob,dan), worksAt(dan,surgery), worksAt(eve,clinic)",
        "treatedAt(bob,surgery), treatedBy(bob,dan), worksAt(dan,surgery)",
    );
    assert_publishes(
        &[Axiom::Transitive("locatedIn")],
        denial("Q() :- :locatedIn(:ann,:clinic)."),
        "locatedIn(ann,ward), locatedIn(bob,home), locatedIn(ward,clinic)",
        "locatedIn(bob,home)",
    );
    assert_publishes(
        &[Axiom::EquivalentClasses(Named("Diabetic"), exists("affectedBy", Named("Diabetes")))],
        denial("Q(x) :- :Diabetic(x)."),
        "affectedBy(ann,d1), affectedBy(bob,d2), Diabetes(d1)",
        "affectedBy(bob,d2)",
    );
    let measles = Class::HasValue(Role::new("affectedBy"), Term::Iri("measles"));
    assert_publishes(
        &[Axiom::SubClass(Named("Quarantined"), measles)],
        denial("Q(x) :- :affectedBy(x,:measles)."),
        "age(ann,7), Quarantined(ann), affectedBy(bob,flu)",
        "age(ann,7), affectedBy(bob,flu)",
    );
    assert_publishes(
        &[Axiom::SubPropertyOfType("kind")],
        denial("Q(x) :- :Spy(x)."),
        "kind(ann,Spy), kind(bob,Cook)",
        "kind(bob,Cook)",
    );
}

#[test]
fn a_premise_can_hold_of_an_unnamed_individual() {
    let only_spies = Class::Only(Role::new("in").inverted(), Box::new(Named("Spy")));
    let axioms = [
        Axiom::SubClass(Named("Mole"), exists("in", Named("Cell"))),
        Axiom::SubClass(Named("Cell"), only_spies),
    ];
    assert_publishes(&axioms, denial("Q(x) :- :Spy(x)."), "Mole(ann), Cell(c)", "Cell(c)");
}

#[test]
fn an_inactive_axiom_derives_nothing_until_a_query_needs_it() {
    let (axioms, data) = ([infants(), Axiom::Transitive("partOf")], "partOf(a,b), partOf(b,c)");
    assert_publishes(&axioms, denial(ILL_MINORS), data, data);
    let query = Query { select: vec![0], branches: vec![denial("Q(x) :- :partOf(x,:c).").body] };
    let answers = model(&axioms, &[], data).answers(&query, &facts(data));
    assert_eq!(answers, Answers::from([vec![Term::Iri("a")], vec![Term::Iri("b")]]));
}

#[test]
fn equality_joins_what_is_said_under_two_names() {
    assert_publishes(
        &[infants()],
        denial(ILL_MINORS),
        "Infant(ann), owl:sameAs(ann,p7), affectedBy(bob,flu), affectedBy(p7,flu), age(ann,3)",
        "affectedBy(bob,flu), age(ann,3)",
    );
    assert_publishes(
        &[infants(), Axiom::InverseFunctional("mailbox")],
        denial(ILL_MINORS),
        "mailbox(ann,m1), Infant(ann), mailbox(bob,m2), affectedBy(p7,flu), mailbox(p7,m1)",
        "mailbox(bob,m2)",
    );
    let ages = "age(ann,3), age(ann,4)";
    assert_publishes(&[Axiom::Functional("age")], denial(ILL_MINORS), ages, ages);
}

#[test]
fn trivial_facts_are_written_only_for_published_individuals() {
    assert_publishes(
        &[infants(), Axiom::Reflexive("knows")],
        denial(ILL_MINORS),
        "affectedBy(ann,flu), Infant(ann), age(bob,40), knows(cid,cid)",
        "knows(bob,bob), age(bob,40)",
    );
}

#[test]
fn a_variable_under_trivial_atoms_ranges_over_terms_in_no_fact() {
    let everyone = [Axiom::SubClass(Thing, Named("Minor"))];
    let refused =
        model(&everyone, &[rule("r", "Q(x) :- :Minor(x).", "Q(x) :- :Known(x).")], "Known(a)");
    assert_eq!(refused.censor(Options::default()), Err(Refusal::OntologyBreaksPolicy));
    let guarded = rule("r", "Q(x,y) :- :Minor(x), :Spy(y).", "Q(x) :- :Known(x).");
    assert_publishes(&everyone, guarded, "Spy(a), Known(a)", "Known(a), Minor(a)");
}

#[test]
fn spellings_match_by_value_and_are_kept() {
    let axioms = [
        Axiom::SubProperty(Role::new("age"), Role::new("number")),
        Axiom::Chain(vec![Role::new("twin"), Role::new("age")], "age"),
    ];
    assert_publishes(
        &axioms,
        denial("Q(x,y) :- :age(x,v), :shoe(y,v)."),
        "age(a,07), shoe(b,7), age(c,09), twin(d,c)",
        "number(a,07), age(c,09), number(c,09), twin(d,c), age(d,09), number(d,09)",
    );
}

#[test]
fn a_literal_subject_is_matched_but_not_written() {
    let axioms = [Axiom::Range("age", Named("Age")), Axiom::Inverse("age", "ageOf")];
    assert_publishes(&axioms, denial(ILL_MINORS), "age(a,7)", "age(a,7)");
    assert_publishes(&axioms, denial("Q(x,y) :- :Age(x), :ageOf(x,y)."), "age(a,7)", "");
}

#[test]
fn a_filter_that_fails_with_an_error_hides() {
    let data = "age(a,17), age(b,40), age(c,unknown)";
    let mut minors = denial("Q(x,n) :- :age(x,n).");
    minors.body.filters.push(Filter::Compare(1, Comparison::Less, Term::number(18)));
    assert_publishes(&[], minors, data, "age(b,40)");
    let mut adults = rule("r", "Q(x,n) :- :age(x,n).", "Q(x,n) :- :age(x,n).");
    adults.heads[0].filters.push(Filter::Compare(1, Comparison::AtLeast, Term::number(18)));
    assert_publishes(&[], adults, data, "age(b,40)");
}

#[test]
fn a_contradiction_about_an_unnamed_individual_is_refused_or_hidden() {
    let axioms = [
        Axiom::SubClass(Named("Parent"), exists("child", Named("Minor"))),
        Axiom::Range("child", Named("Adult")),
        Axiom::DisjointClasses(Named("Minor"), Named("Adult")),
    ];
    let model = model(&axioms, &[denial(ILL_MINORS)], "Parent(ann), Adult(ann)");
    assert_eq!(model.censor(Options::default()), Err(Refusal::Inconsistent));
    let hiding = Options { hide_contradictions: true, ..Options::default() };
    assert_eq!(model.censor(hiding).unwrap().published, facts("Adult(ann)"));
}

#[test]
fn preference_picks_the_side_of_a_violation() {
    let model = model(&[], &[denial("Q(x) :- :A(x), :B(x).")], "A(a), B(a)");
    assert_eq!(model.optimal(&[]), Ok(facts("A(a)")));
    assert_eq!(model.optimal(&["B"]), Ok(facts("B(a)")));
    let branches = ["Q() :- :A(x).", "Q() :- :B(x)."].map(|body| denial(body).body).to_vec();
    let either = Query { select: Vec::new(), branches };
    assert_eq!(model.ga_answers(&either), Ok(Answers::from([Vec::new()])));
    assert_eq!(model.iga_answers(&either), Ok(Answers::new()));
}

#[test]
fn a_closure_can_outgrow_one_word_of_bits() {
    let person = |i: usize| Term::Iri(format!("n{i}").leak());
    let chain = (0..150).map(|i| Fact::property("next", person(i), person(i + 1))).collect();
    let endless = rule("r", "Q(x,y) :- :next(x,y).", "Q(y) :- :next(y,z).");
    let model = Model::new(&Instance::new(Vec::new(), vec![endless], chain));
    assert_eq!(model.censor(Options::default()).unwrap().rounds, [1; 150]);
    assert_eq!(model.iga(), Ok(facts("")));
}
