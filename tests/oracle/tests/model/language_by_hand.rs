//! Small instances of conditions, paths, lists, variable properties and replacements.

use tacita_oracle::Class::{Named, Thing};
use tacita_oracle::Comparison::{Equal, Less, NotEqual};
use tacita_oracle::Expression::{Constant, Increment, RoundDown};
use tacita_oracle::Path::{Property, SubClassOf};
use tacita_oracle::Repetition::{Any, AtMostOnce, OnceOrMore};
use tacita_oracle::{
    Axiom, Binding, Class, Expression, Facet, Filter, Instance, Link, Model, Options, Outcome,
    Path, Pattern, Refusal, Replacement, Role, Rule, TYPE, Term, Values, Violation,
};

use crate::notation::{argument, facts, pattern, term};

const ASSERTED_ONLY: Options =
    Options { asserted_only: true, ampv: false, hide_contradictions: false };

fn hide(body: Pattern) -> Rule {
    Rule::new("secret", body, Vec::new())
}

fn when(body: &str, condition: Pattern) -> Rule {
    Rule { conditions: vec![condition], ..hide(pattern(body)) }
}

fn unless(rule: Rule, head: Pattern) -> Rule {
    Rule { heads: vec![head], ..rule }
}

fn replace(rule: Rule, expression: Expression) -> Rule {
    Rule { replacement: Some(Replacement { variable: 1, expression }), ..rule }
}

fn link(subject: &str, path: Path, object: &str) -> Pattern {
    Pattern::linking([Link::new(argument(subject), path, argument(object))])
}

fn filtered(mut pattern: Pattern, filter: Filter) -> Pattern {
    pattern.filters.push(filter);
    pattern
}

fn listing(mut pattern: Pattern, variable: usize, terms: &[&str]) -> Pattern {
    pattern.values.push(Values::of(variable, terms.iter().map(|word| term(word))));
    pattern
}

fn under(sub: &'static str, sup: &'static str) -> Axiom {
    Axiom::SubClass(Named(sub), Named(sup))
}

fn model(axioms: &[Axiom], rules: &[Rule], data: &str) -> Model {
    Model::new(&Instance::new(axioms.to_vec(), rules.to_vec(), facts(data)))
}

#[track_caller]
fn assert_hides(axioms: &[Axiom], rules: &[Rule], data: &str, expected: &str) {
    let outcome = model(axioms, rules, data).censor(Options::default());
    assert_eq!(outcome.unwrap().hidden, facts(expected));
}

#[track_caller]
fn assert_writes(axioms: &[Axiom], rules: &[Rule], data: &str, expected: &str) -> Outcome {
    let outcome = model(axioms, rules, data).censor(ASSERTED_ONLY).unwrap();
    assert_eq!(outcome.published, facts(expected));
    outcome
}

fn addresses_of_minors() -> Rule {
    when("address(?0,_1)", pattern("Minor(?0)"))
}

#[test]
fn a_condition_gives_up_nothing_and_holds_though_hidden() {
    let (axioms, data) = ([under("Infant", "Minor")], "address(a,1), Infant(a), address(b,2)");
    assert_hides(&axioms, &[addresses_of_minors()], data, "address(a,1)");
    let rules = [addresses_of_minors(), hide(pattern("Minor(?0)"))];
    assert_hides(&axioms, &rules, data, "address(a,1), Infant(a), Minor(a)");
    assert_eq!(model(&axioms, &rules, data).optimal(&["address"]), Ok(facts("address(b,2)")));
}

#[test]
fn an_instance_displaces_a_larger_violation() {
    let rules = [addresses_of_minors(), hide(pattern("address(?0,_1), phone(?0,_2)"))];
    assert_hides(&[], &rules, "address(a,1), phone(a,5), Minor(a)", "address(a,1)");
}

#[test]
fn either_side_of_a_condition_is_enough_and_a_head_has_its_variables() {
    let mut rule = addresses_of_minors();
    rule.conditions.push(pattern("Judge(?0)"));
    let data = "address(a,1), Minor(a), address(b,2), Judge(b), address(c,3)";
    assert_hides(&[], &[rule], data, "address(a,1), address(b,2)");
    let rule = unless(when("photo(?0,_1)", pattern("guards(?2,?0)")), pattern("Consents(?2)"));
    let data = "photo(a,x), photo(b,y), guards(g,a), guards(h,a), guards(g,b), Consents(g)";
    assert_hides(&[], &[rule], data, "photo(a,x)");
}

#[test]
fn a_condition_activates_axioms_and_meets_unnamed_individuals() {
    let rule = when("liesIn(?0,?1)", pattern("partOf(?1,ward)"));
    let data = "liesIn(a,bed), partOf(bed,room), partOf(room,ward), liesIn(b,cot)";
    assert_hides(&[Axiom::Transitive("partOf")], &[rule], data, "liesIn(a,bed)");
    let ill = [Axiom::Domain("takes", Class::Exists(Role::new("has"), Box::new(Thing)))];
    let data = "employer(a,x), takes(a,pill), employer(b,x)";
    assert_hides(&ill, &[when("employer(?0,_1)", pattern("has(?0,_2)"))], data, "employer(a,x)");
    let through_named_terms = link("?0", Property("has").repeated(OnceOrMore), "_2");
    assert_hides(&ill, &[when("employer(?0,_1)", through_named_terms)], data, "");
}

#[test]
fn a_reader_finds_violations_of_body_and_condition_together() {
    let model = model(&[], &[when("photo(?0,_1)", pattern("guards(?2,?0)"))], "");
    let (leak, binding) = (facts("photo(a,x), guards(g,a)"), [(0, term("a")), (2, term("g"))]);
    let expected = Violation { rule: "secret".to_owned(), binding: Binding::from(binding) };
    assert_eq!(model.violations(&leak), [expected].into());
    assert!(!model.satisfies(&leak) && model.satisfies(&facts("photo(a,x), guards(g,b)")));
}

#[test]
fn the_ontology_alone_breaks_a_rule_whatever_its_condition() {
    let axioms = [Axiom::Reflexive("knows")];
    let rule = when("knows(?0,?1)", pattern("Spy(?0)"));
    let refused = model(&axioms, std::slice::from_ref(&rule), "").censor(Options::default());
    assert_eq!(refused, Err(Refusal::OntologyBreaksPolicy));
    let others = Rule { body: filtered(rule.body.clone(), Filter::Different(0, 1)), ..rule };
    assert_hides(&axioms, &[others], "Spy(a), knows(a,b), knows(b,a)", "knows(a,b)");
}

#[test]
fn paths_in_a_body_are_short_for_patterns() {
    let visits = hide(link("?0", Property("visit").then(Property("has").inverted()), "ward"));
    let data = "visit(a,v), has(ward,v), cost(v,3), visit(b,w)";
    assert_hides(&[], &[visits], data, "visit(a,v), has(ward,v)");
    let contacts = hide(link("?0", Property("address").or(Property("phone")), "_1"));
    assert_hides(
        &[],
        &[contacts],
        "address(a,1), phone(b,2), age(a,3)",
        "address(a,1), phone(b,2)",
    );
}

#[test]
fn repetitions_take_the_right_number_of_steps() {
    let data = "Ill(a), Ill(b), Ill(c), Ill(d), Ill(e), up(d,c), up(c,b), up(b,a), up(e,e)";
    let up = || Property("up");
    for (path, end, expected) in [
        (up().repeated(OnceOrMore), "a", "Ill(b), Ill(c), Ill(d)"),
        (up().repeated(Any), "b", "Ill(b), Ill(c), Ill(d)"),
        (up().repeated(AtMostOnce), "a", "Ill(a), Ill(b)"),
        (up().repeated(OnceOrMore), "?0", "Ill(e)"),
        (up().then(up()).repeated(Any), "a", "Ill(a), Ill(c)"),
        (up().repeated(OnceOrMore).then(up()).inverted(), "d", "Ill(a), Ill(b)"),
    ] {
        assert_hides(&[], &[when("Ill(?0)", link("?0", path, end))], data, expected);
    }
    let nowhere = link("unheard-of", up().repeated(Any), "_1");
    assert_hides(&[], &[when("Ill(?0)", nowhere)], "Ill(a)", "Ill(a)");
}

#[test]
fn subclasses_are_entailed_and_never_the_class_itself() {
    let axioms = [under("Grief", "Mood"), under("Mood", "Mental"), under("Flu", "Infection")];
    let data = "code(a,Grief), code(b,Flu), code(c,Mental)";
    let rule = |path| [when("code(?0,?1)", link("?1", path, "Mental"))];
    assert_hides(&axioms, &rule(SubClassOf), data, "code(a,Grief)");
    assert_hides(&axioms, &rule(SubClassOf.repeated(Any)), data, "code(a,Grief), code(c,Mental)");
    let kinds = Rule { body: link("?0", Path::Type, "?1"), ..rule(SubClassOf)[0].clone() };
    assert_hides(&axioms, &[kinds], "Grief(a), Flu(a)", "Grief(a), Mood(a)");
}

#[test]
fn lists_restrict_and_bind() {
    let data = "at(a,x), kind(a,ginseng), at(b,y), kind(b,daisy), at(c,z), kind(c,07)";
    let rare = listing(pattern("kind(?0,?2)"), 2, &["ginseng", "7"]);
    assert_hides(&[], &[when("at(?0,_1)", rare)], data, "at(a,x), at(c,z)");
    let both = when("Photo(?0)", listing(Pattern::default(), 1, &["mum", "dad"]));
    let data = "Photo(a), allows(mum,a), allows(dad,a), Photo(b), allows(mum,b)";
    assert_hides(&[], &[unless(both, pattern("allows(?1,?0)"))], data, "Photo(b)");
}

#[test]
fn a_variable_property_covers_what_implies_it_and_activates_what_it_may_be() {
    let about = |body| [Rule { conditions: vec![pattern("Witness(?0)")], ..hide(body) }];
    let anything = || link("?0", Path::Variable(1), "?2");
    let axioms = [Axiom::Symmetric("knows"), Axiom::Transitive("in")];
    let data = "Witness(a), knows(b,a), age(b,3), in(a,x), in(x,y)";
    let but_types = filtered(anything(), Filter::Compare(1, NotEqual, Term::Iri(TYPE)));
    let expected = "knows(a,b), knows(b,a), in(a,x), in(a,y)";
    assert_hides(&axioms, &about(but_types), data, expected);
    assert_hides(&axioms, &about(anything()), data, &format!("Witness(a), {expected}"));
    let listed = model(&axioms, &about(listing(anything(), 1, &["knows"])), data);
    assert_eq!(listed.closure(), facts(&format!("{data}, knows(a,b)")));
}

#[test]
fn a_variable_passes_over_what_holds_of_everything() {
    let axioms = [Axiom::Reflexive("knows"), Axiom::SubClass(Thing, Named("Known"))];
    let data = "Spy(a), knows(a,b)";
    assert_hides(&axioms, &[hide(link("?0", Path::Variable(1), "?2"))], data, data);
    let has_a_class = when("knows(?0,b), knows(?0,c)", link("?0", Path::Type, "_1"));
    let data = "Spy(a), knows(a,b), knows(a,c), knows(d,b), knows(d,c)";
    assert_hides(&axioms, &[has_a_class], data, "knows(a,b), knows(a,c)");
}

#[test]
fn a_filter_joins_blocks_and_fails_closed() {
    let mut rule = when("born(?0,?1)", pattern("mother(?0,?2), born(?2,?3)"));
    rule.body.filters.push(Filter::Relate(1, Less, 3));
    let data =
        "born(m,50), born(a,40), born(b,60), born(c,x), mother(a,m), mother(b,m), mother(c,m)";
    assert_hides(&[], &[rule], data, "born(a,40), born(c,x)");
}

#[test]
fn a_filter_sees_each_spelling_behind_a_binding() {
    let data = "v(a,7), v(a,7.0), v(b,7), v(c,7.0), w(b,7.0)";
    let datatype =
        |comparison, example| Filter::Spelt(Facet::Datatype, 1, comparison, term(example));
    let hiding = |body, filter| [hide(filtered(pattern(body), filter))];
    let with_decimals = "v(a,7), v(a,7.0), v(c,7.0)";
    assert_hides(&[], &hiding("v(?0,?1)", datatype(Equal, "1.0")), data, with_decimals);
    let all = "v(a,7), v(a,7.0), v(b,7), v(c,7.0)";
    assert_hides(&[], &hiding("v(_0,?1)", datatype(Equal, "1.0")), data, all);
    assert_hides(&[], &hiding("v(?0,?1)", datatype(Equal, "1")), data, all);
    let integers = filtered(Pattern::default(), datatype(Equal, "1"));
    assert_hides(&[], &[unless(hide(pattern("v(?0,?1)")), integers)], data, with_decimals);
    let integers = filtered(pattern("v(?0,?1)"), datatype(Equal, "1"));
    let data = "A(a), A(b), A(c), v(a,7), v(a,7.0), v(b,7.0), v(b,8), v(c,07)";
    assert_hides(&[], &[unless(hide(pattern("A(?0)")), integers)], data, "A(a)");
}

fn coarse(expression: Expression) -> Rule {
    replace(when("lat(?0,?1)", pattern("Rare(?0)")), expression)
}

#[test]
fn a_new_value_takes_the_place_of_a_hidden_one() {
    let rules = [coarse(RoundDown(10))];
    assert_writes(&[], &rules, "lat(a,36), Rare(a), lat(b,12)", "lat(a,30), Rare(a), lat(b,12)");
    assert_writes(&[], &rules, "lat(a,030), Rare(a)", "lat(a,030), Rare(a)");
    assert_writes(&[], &rules, "lat(a,north), Rare(a)", "Rare(a)");
    let excused = [unless(coarse(RoundDown(10)), pattern("Fenced(?0)"))];
    let data = "lat(a,36), Rare(a), Fenced(a)";
    assert_writes(&[], &excused, data, data);
    let refused = model(&[], &rules, data).censor(Options::default());
    assert_eq!(refused, Err(Refusal::ReplacementNeedsAssertedOnly));
}

#[test]
fn a_new_fact_is_hidden_like_any_other_and_satisfies_no_head() {
    let data = "lat(a,36), Rare(a), Base(a)";
    let unsettled = assert_writes(&[], &[coarse(Increment)], data, "Rare(a), Base(a)");
    assert_eq!(unsettled.hidden, facts("lat(a,36), lat(a,37)"));
    let bases = when("lat(?0,_1)", pattern("Base(?0)"));
    assert_writes(&[], &[coarse(RoundDown(10)), bases], data, "Rare(a), Base(a)");
    let located = unless(hide(pattern("Base(?0)")), pattern("lat(?0,_1)"));
    assert_writes(&[], &[coarse(RoundDown(10)), located], data, "lat(a,30), Rare(a)");
}

#[test]
fn a_new_fact_in_a_contradiction_is_hidden_alone() {
    let axioms =
        [Axiom::Range("in", Named("Town")), Axiom::DisjointClasses(Named("Town"), Named("Land"))];
    let rules = [replace(hide(pattern("in(?0,?1)")), Constant(term("uk")))];
    let outcome = assert_writes(&axioms, &rules, "in(a,york), Land(uk)", "Land(uk)");
    assert_eq!((outcome.contradicting, outcome.rounds), (facts("in(a,uk)"), vec![2]));
    let hiding = Options { hide_contradictions: true, ..ASSERTED_ONLY };
    let outcome = model(&axioms, &rules, "in(a,york), Land(uk)").censor(hiding);
    assert_eq!(outcome.unwrap().published, facts("Land(uk)"));
    let towards_a = [replace(hide(pattern("in(?0,?1)")), Constant(term("a")))];
    assert_writes(&[Axiom::Asymmetric("in")], &towards_a, "in(a,b), in(b,c)", "in(b,a)");
}

#[test]
fn a_new_value_merges_no_individuals() {
    let (data, rules) = ("lat(a,36), Rare(a)", [coarse(RoundDown(10))]);
    let part_of_key =
        [Axiom::SubProperty(Role::new("lat"), Role::new("id")), Axiom::Key(Thing, vec!["id"])];
    for axioms in [&[Axiom::InverseFunctional("lat")][..], &part_of_key] {
        let refused = model(axioms, &rules, data).censor(ASSERTED_ONLY);
        assert_eq!(refused, Err(Refusal::ReplacementMerges));
    }
    let functional = [Axiom::Functional("lat")];
    assert_writes(&functional, &rules, data, "lat(a,30), Rare(a)");
    assert_writes(&functional, &[coarse(Constant(term("north")))], data, "Rare(a)");
}
