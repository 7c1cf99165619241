//! Public facts and cut-off blank nodes matter in random instances often enough.

use fastrand::Rng;
use oxttl::TurtleParser;
use tacita_oracle::{
    Binding, Expansion, Fact, Facts, Features, Finding, Instance, Model, Options, Release,
};

use crate::generator::assert_shares_of;

fn release(instance: &Instance) -> Option<Release> {
    Model::new(instance).release(Options::default()).ok()
}

fn traits(instance: &Instance) -> Vec<(&'static str, bool)> {
    let model = Model::new(instance);
    let Ok(release) = model.release(Options::default()) else { return Vec::new() };
    let Release { outcome, hidden_by_rules, cut_off, set_aside, findings } = &release;
    let (public, roots) = (model.public(), model.roots());
    let expansions: Vec<_> =
        instance.rules.iter().flat_map(|rule| model.expansions(rule)).collect();
    let images: Vec<_> =
        expansions.iter().flat_map(|e| model.images(&e.rule, &Binding::new())).collect();
    let is_partly_public =
        |image: &Facts| !image.is_disjoint(&public) && !image.is_disjoint(hidden_by_rules);
    let [with_nodes, without_nodes] = [hidden_by_rules, &outcome.hidden]
        .map(|hidden| model.closure_of(&(&(&instance.facts - hidden) | &public)));
    let loses_a_head = |Expansion { rule, bindings }: &Expansion| {
        let holds = |facts, binding| model.entails_head(facts, rule, binding);
        bindings.iter().any(|b| holds(&with_nodes, b) && !holds(&without_nodes, b))
    };
    // A root is reached only from within its own cycle.
    let leads_to_a_root = |fact: &Fact| {
        fact.object.is_some_and(|to| to.is_blank() && to != fact.subject && roots.contains(&to))
    };
    let hidden_links = &outcome.hidden & &instance.facts;
    let keeps_its_node = |fact: &Fact| {
        fact.object
            .is_some_and(|to| to.is_blank() && !roots.contains(&to) && !cut_off.contains(&to))
    };
    vec![
        ("released", findings.is_empty() && !outcome.published.is_empty()),
        ("public and asserted", !instance.ontology_facts.is_disjoint(&instance.facts)),
        ("public in an image", images.iter().any(is_partly_public)),
        ("set aside", !set_aside.is_empty()),
        ("only a warning", !set_aside.is_empty() && findings.is_empty()),
        ("asserted finding", findings.iter().any(|f| matches!(f, Finding::Asserted(_)))),
        ("condition finding", findings.iter().any(|f| matches!(f, Finding::Condition(_)))),
        ("cut off", outcome.hidden != *hidden_by_rules),
        (
            "head fails for it",
            outcome.hidden != *hidden_by_rules && expansions.iter().any(loses_a_head),
        ),
        ("shared node stays", hidden_links.iter().any(keeps_its_node)),
        ("hidden link to a root", hidden_links.iter().any(leads_to_a_root)),
        ("new fact cut off", outcome.new_facts.iter().any(|fact| cut_off.contains(&fact.subject))),
    ]
}

const LEAST: [(&str, u64); 10] = [
    ("released", 60),
    ("public and asserted", 12),
    ("public in an image", 9),
    ("set aside", 18),
    ("only a warning", 10),
    ("asserted finding", 6),
    ("cut off", 30),
    ("head fails for it", 14),
    ("shared node stays", 10),
    ("hidden link to a root", 8),
];

#[test]
fn with_plain_rules() {
    assert_shares_of(|seed| traits(&Instance::random_release(seed, Features::ALL)), &LEAST);
}

#[test]
fn with_the_whole_language() {
    let least = [&LEAST[..], &[("condition finding", 4), ("new fact cut off", 4)]].concat();
    assert_shares_of(|seed| traits(&Instance::random_release(seed, Features::LANGUAGE)), &least);
}

#[test]
fn a_seed_gives_one_instance_whose_ontology_file_parses() {
    for seed in 0..40 {
        let instance = Instance::random_release(seed, Features::LANGUAGE);
        assert_eq!(instance, Instance::random_release(seed, Features::LANGUAGE));
        let turtle = instance.ontology_turtle();
        assert!(TurtleParser::new().for_slice(&turtle).all(|triple| triple.is_ok()), "{turtle}");
    }
}

#[test]
fn transactions_cut_nodes_off_and_bring_them_back() {
    let traits = |seed| {
        let instance = Instance::random_release(seed, Features::LANGUAGE_IN_QL);
        let transaction = instance.random_release_transaction(&mut Rng::with_seed(seed));
        let next = instance.with_facts(transaction.applied_to(&instance.facts));
        let (Some(before), Some(after)) = (release(&instance), release(&next)) else {
            return Vec::new();
        };
        let moves = |from: &Release, to: &Release| {
            from.outcome.published.iter().any(|fact| to.cut_off.contains(&fact.subject))
        };
        vec![
            ("cuts off", moves(&before, &after)),
            ("brings back", moves(&after, &before)),
            ("brings a finding", before.findings.is_empty() && !after.findings.is_empty()),
        ]
    };
    assert_shares_of(traits, &[("cuts off", 4), ("brings back", 10), ("brings a finding", 1)]);
}
