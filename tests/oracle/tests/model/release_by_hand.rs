//! Small instances of public facts, findings and cut-off blank nodes.

use tacita_oracle::Class::{HasValue, Named};
use tacita_oracle::Expression::RoundDown;
use tacita_oracle::{
    Axiom, Facts, Finding, Instance, Model, Options, Release, Replacement, Role, Rule, Term,
};

use crate::notation::{facts, pattern};

fn hide(body: &str) -> Rule {
    Rule::new("secret", pattern(body), Vec::new())
}

fn when(body: &str, sides: &[&str]) -> Rule {
    Rule { conditions: sides.iter().map(|side| pattern(side)).collect(), ..hide(body) }
}

fn unless(body: &str, head: &str) -> Rule {
    Rule::new("allowed", pattern(body), vec![pattern(head)])
}

fn rounding(rule: Rule) -> Rule {
    Rule { replacement: Some(Replacement { variable: 1, expression: RoundDown(10) }), ..rule }
}

fn model(axioms: &[Axiom], rules: &[Rule], ontology: &str, data: &str) -> Model {
    let mut instance = Instance::new(axioms.to_vec(), rules.to_vec(), facts(data));
    instance.ontology_facts = facts(ontology);
    Model::new(&instance)
}

/// The `mpv` release, whose rounds must hide these facts.
#[track_caller]
fn assert_rounds(model: &Model, rounds: &[&str]) -> Release {
    let release = model.release(Options::default()).unwrap();
    let expected: Vec<Facts> = rounds.iter().map(|round| facts(round)).collect();
    assert_eq!(release.outcome.hidden_by_round, expected);
    release
}

/// The findings of an instance in which the rule `secret` has an image that is set aside.
#[track_caller]
fn findings(rules: &[Rule], ontology: &str, data: &str) -> Vec<Finding> {
    let release = model(&[], rules, ontology, data).release(Options::default()).unwrap();
    assert_eq!(Vec::from_iter(release.set_aside), ["secret"]);
    release.findings.into_iter().collect()
}

#[test]
fn a_public_fact_is_not_hidden_or_written_and_satisfies_a_head() {
    let rules = [hide("livesIn(?0,?1), Shelter(?1)"), unless("funds(?0,?1)", "Shelter(?1)")];
    let data = "funds(acme,haven), livesIn(p1,haven), livesIn(p2,rome)";
    let release =
        assert_rounds(&model(&[], &rules, "Shelter(haven)", data), &["livesIn(p1,haven)"]);
    assert_eq!(release.outcome.published, facts("funds(acme,haven), livesIn(p2,rome)"));
    assert!(release.set_aside.is_empty());
}

#[test]
fn what_follows_from_the_ontology_file_is_public_as_it_is_spelt() {
    let axioms = [Axiom::SubClass(Named("A"), Named("B")), Axiom::Transitive("p")];
    let (rules, ontology) =
        ([hide("B(?0), p(?0,c), v(?0,7), C(?0)")], "A(a), p(a,b), p(b,c), v(a,7)");
    let release = assert_rounds(&model(&axioms, &rules, ontology, "B(a), p(a,c), C(a)"), &["C(a)"]);
    assert_eq!(release.outcome.published, facts("B(a), p(a,c)"));
    let release = assert_rounds(&model(&[], &[hide("v(?0,7)")], "v(a,7)", "v(a,07)"), &["v(a,07)"]);
    assert!(release.findings.is_empty() && !release.set_aside.is_empty());
}

#[test]
fn images_are_compared_without_their_public_facts() {
    let ampv = Options { ampv: true, ..Options::default() };
    let across = model(&[], &[hide("A(?0), B(?0)"), hide("B(?0), C(?0)")], "A(a)", "B(a), C(a)");
    assert_rounds(&across, &["B(a)"]);
    assert_eq!(across.release(ampv).unwrap().outcome.hidden, facts("B(a), C(a)"));
    let within = model(&[], &[hide("p(?0,_1), B(?0)")], "p(a,b)", "p(a,c), B(a)");
    assert_eq!(within.release(ampv).unwrap().outcome.hidden, facts("B(a)"));
}

#[test]
fn an_image_that_is_set_aside_displaces_no_other() {
    let (rules, ontology) = ([hide("Minor(?0), affectedBy(?0,_1)")], "Minor(a), affectedBy(a,flu)");
    let model = model(&[], &rules, ontology, "affectedBy(a,cold), ward(a,w)");
    assert!(assert_rounds(&model, &["affectedBy(a,cold)"]).findings.is_empty());
    let verdict = model.verify_release().unwrap();
    assert_eq!([verdict.violated.len(), verdict.set_aside.len()], [1, 1]);
}

#[test]
fn the_premise_that_is_not_public_goes_with_a_conclusion() {
    let model = model(&[Axiom::Transitive("p")], &[hide("p(a,c)")], "p(a,b)", "p(b,c)");
    assert_rounds(&model, &["p(a,c)", "p(b,c)"]);
}

#[test]
fn asserting_a_fact_of_a_public_image_is_a_finding() {
    let (rules, ontology) = ([hide("A(?0), B(?0)")], "A(a), B(a)");
    assert_eq!(findings(&rules, ontology, "A(a)"), [Finding::Asserted("secret".into())]);
    assert_eq!(findings(&rules, ontology, "A(b)"), []);
    let verdict = model(&[], &rules, ontology, "A(a)").verify_release().unwrap();
    assert!(verdict.violated.is_empty() && !verdict.is_satisfied());
}

#[test]
fn publishing_the_condition_of_a_public_image_is_a_finding() {
    let found = [Finding::Condition("secret".into())];
    let rules = [when("address(?0,_1)", &["Shelter(?0)"]), unless("Shelter(?0)", "Known(?0)")];
    assert_eq!(findings(&rules[..1], "address(h,x)", "Shelter(h)"), found);
    assert_eq!(findings(&rules[..1], "address(h,x), Shelter(h)", "Shelter(h)"), []);
    assert_eq!(findings(&rules, "address(h,x)", "Shelter(h)"), []);
}

#[test]
fn a_binding_has_the_variables_of_the_condition() {
    let (found, ontology) = ([Finding::Condition("secret".into())], "A(a), p(a,b), B(a)");
    let under = |sides: &[&str]| findings(&[when("A(?0)", sides)], ontology, "p(a,c)");
    assert_eq!(under(&["p(?0,?1)"]), found);
    assert_eq!(under(&["p(?0,_1)"]), []);
    // The second side holds whatever `?1` is, but not whatever `?2` is.
    assert_eq!(under(&["p(?0,?1)", "B(?0)"]), []);
    assert_eq!(under(&["p(?0,?1)", "B(?2)"]), found);
}

#[test]
fn a_new_fact_can_bring_a_condition() {
    let rules =
        [when("A(?0)", &["v(?0,10)"]), Rule { name: "v".into(), ..rounding(hide("v(?0,?1)")) }];
    assert_eq!(findings(&rules, "A(a)", "v(a,18)"), [Finding::Condition("secret".into())]);
}

#[test]
fn a_new_fact_that_is_public_is_not_written() {
    let model = model(&[], &[rounding(hide("v(?0,?1)"))], "v(a,10)", "v(a,18), v(b,18)");
    let release = assert_rounds(&model, &["v(a,18), v(b,18)"]);
    assert_eq!(release.outcome.published, facts("v(b,10)"));
}

#[test]
fn a_public_value_in_another_spelling_does_not_excuse_an_axiom() {
    let axioms = [Axiom::SubClass(Named("C"), HasValue(Role::new("v"), Term::number(7)))];
    let model = model(&axioms, &[hide("v(?0,?1)")], "v(a,07)", "C(a)");
    assert!(assert_rounds(&model, &["v(a,7)", "C(a)"]).outcome.published.is_empty());
}

#[test]
fn a_tree_or_a_cycle_goes_in_the_round_after_its_link() {
    for below in ["spot(_:a,_:b), lat(_:b,45)", "next(_:a,_:b), next(_:b,_:a)"] {
        let data = format!("address(p,_:a), {below}, knows(_:x,_:y), knows(_:y,_:x)");
        let model = model(&[], &[hide("address(?0,_1)")], "", &data);
        let release = assert_rounds(&model, &["address(p,_:a)", below]);
        assert_eq!(release.outcome.published, facts("knows(_:x,_:y), knows(_:y,_:x)"));
    }
}

#[test]
fn a_shared_node_stays_while_a_published_fact_leads_to_it() {
    let data = "Minor(p1), address(p1,_:h), address(p2,_:h), street(_:h,elm)";
    assert_rounds(
        &model(&[], &[when("address(?0,_1)", &["Minor(?0)"])], "", data),
        &["address(p1,_:h)"],
    );
}

#[test]
fn every_node_of_a_cycle_that_hangs_from_nothing_is_a_root() {
    let data = "family(_:a,_:f), member(_:f,_:a), family(_:b,_:f), member(_:f,_:b), \
                member(_:f,_:c), A(_:c)";
    let model = model(&[], &[hide("member(?0,?1)")], "", data);
    assert_rounds(&model, &["member(_:f,_:a), member(_:f,_:b), member(_:f,_:c)", "A(_:c)"]);
}

#[test]
fn a_head_that_rested_on_a_cut_off_node_fails() {
    let rules = [hide("file(?0,_1)"), unless("affectedBy(?0,_1)", "consentOf(_2,?0)")];
    let model = model(&[], &rules, "", "affectedBy(p,flu), file(p,_:f), consentOf(_:f,p)");
    assert_rounds(&model, &["file(p,_:f)", "consentOf(_:f,p)", "affectedBy(p,flu)"]);
}

#[test]
fn only_a_rule_makes_the_head_of_an_axiom_fail() {
    let data = "file(a,_:f), p(_:f,b), p(b,c), p(_:f,c), A(_:f)";
    let with = |rule| model(&[Axiom::Transitive("p")], &[hide("file(?0,_1)"), rule], "", data);
    let (link, lost) = ("file(a,_:f)", "p(_:f,b), p(_:f,c), A(_:f)");
    assert_rounds(&with(hide("p(?0,c), B(?0)")), &[link, lost]);
    // The third round hides `p(_:f,c)` again, by the rule, and the fourth its premises.
    let rule = Rule { conditions: vec![pattern("A(?0)")], ..unless("p(?0,c)", "A(?0)") };
    assert_rounds(&with(rule), &[link, lost, "p(b,c)"]);
}

#[test]
fn a_cut_off_node_loses_its_new_facts() {
    let rules = [hide("spot(?0,_1)"), rounding(hide("lat(?0,?1)"))];
    let model = model(&[], &rules, "", "spot(a,_:s), lat(_:s,45)");
    let release = assert_rounds(&model, &["spot(a,_:s), lat(_:s,45)", "lat(_:s,40)"]);
    assert!(release.outcome.published.is_empty());
}
