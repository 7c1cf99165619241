//! Random instances are well formed, and hard often enough to be worth testing on.

use std::collections::BTreeMap;

use fastrand::Rng;
use oxttl::{NTriplesParser, TurtleParser};
use tacita_oracle::{
    Axiom, Class, Fact, Facts, Features, Instance, Model, Options, parse_ntriples,
};

use crate::notation::policy;

const SEEDS: u64 = 500;

/// Asserts that each trait shows in at least the given percentage of the instances.
pub fn assert_shares(
    features: Features,
    traits: fn(&Instance) -> Vec<(&'static str, bool)>,
    least: &[(&str, u64)],
) {
    assert_shares_of(|seed| traits(&Instance::random(seed, features)), least);
}

/// The same, given the traits of each seed.
pub fn assert_shares_of(traits: impl Fn(u64) -> Vec<(&'static str, bool)>, least: &[(&str, u64)]) {
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    for seed in 0..SEEDS {
        for (name, shows) in traits(seed) {
            *counts.entry(name).or_default() += u64::from(shows);
        }
    }
    counts.values_mut().for_each(|count| *count = *count * 100 / SEEDS);
    println!("{counts:?}");
    for (name, percent) in least {
        assert!(counts[name] >= *percent, "too few {name}: {counts:?}");
    }
}

fn traits(instance: &Instance) -> Vec<(&'static str, bool)> {
    let (model, mpv) = (Model::new(instance), Options::default());
    let Ok(outcome) = model.censor(mpv) else {
        return vec![("inconsistent", !model.is_consistent())];
    };
    let differs = |options| model.censor(options).is_ok_and(|other| other.hidden != outcome.hidden);
    // The same closure, where no existential restriction promises an unnamed individual.
    let mut all_named = instance.with_facts(model.closure());
    all_named.axioms.retain(|axiom| !promises_an_individual(axiom));
    let without_unnamed = Model::new(&all_named).censor(mpv);
    let horn_hides = model.rules()[instance.rules.len()..].iter().any(|rule| {
        let (closure, everywhere) = (model.closure(), Default::default());
        let concluded = |fact: &&Fact| fact.predicate == rule.heads[0].atoms[0].predicate;
        let derived = outcome
            .hidden
            .iter()
            .filter(concluded)
            .any(|&f| !model.entails_in_ql(&instance.facts, f));
        derived && model.entails_body(&closure, rule, &everywhere)
    });
    vec![
        ("hides and publishes", !outcome.hidden.is_empty() && !outcome.published.is_empty()),
        ("several rounds", outcome.rounds.len() > 1),
        ("unnamed individuals", without_unnamed.is_ok_and(|other| other.hidden != outcome.hidden)),
        ("ampv differs", differs(Options { ampv: true, ..mpv })),
        ("asserted-only differs", differs(Options { asserted_only: true, ..mpv })),
        ("hides a Horn conclusion", horn_hides),
        ("long body", instance.rules.iter().any(|rule| rule.body.atoms.len() > 4)),
    ]
}

pub fn promises_an_individual(axiom: &Axiom) -> bool {
    fn promises(class: &Class) -> bool {
        matches!(class, Class::Exists(..))
            || matches!(class, Class::And(all) if all.iter().any(promises))
    }
    matches!(axiom, Axiom::SubClass(_, sup) | Axiom::Range(_, sup) | Axiom::EquivalentClasses(_, sup) if promises(sup))
}

#[test]
fn ql_instances_are_hard_enough() {
    for features in [Features::QL, Features::QL.large()] {
        let least = [
            ("hides and publishes", 80),
            ("several rounds", 20),
            ("asserted-only differs", 1),
            ("unnamed individuals", 30),
            ("ampv differs", 18),
            ("long body", 5),
        ];
        assert_shares(features, traits, &least);
    }
}

#[test]
fn instances_beyond_ql_are_hard_enough() {
    let least =
        [("hides and publishes", 75), ("several rounds", 40), ("hides a Horn conclusion", 45)];
    assert_shares(Features::HORN, traits, &least);
    for features in [Features::ALL, Features::ALL.large()] {
        let least =
            [("hides and publishes", 60), ("hides a Horn conclusion", 25), ("inconsistent", 6)];
        assert_shares(features, traits, &least);
    }
}

#[test]
fn files_are_valid_and_say_what_the_instance_says() {
    let mut in_json = 0;
    for seed in 0..300 {
        let instance = Instance::random(seed, Features::ALL);
        assert_eq!(instance, Instance::random(seed, Features::ALL));
        let (ontology, data) = (instance.ontology_turtle(), instance.data_ntriples());
        assert!(
            TurtleParser::new().for_slice(&ontology).all(|triple| triple.is_ok()),
            "{instance}"
        );
        let lines =
            NTriplesParser::new().for_slice(&data).map(|triple| format!("{} .\n", triple.unwrap()));
        assert_eq!(lines.collect::<String>(), data);
        assert_eq!(parse_ntriples(&data).as_ref(), Some(&instance.facts));
        if let Some(json) = instance.policy_json() {
            let reread =
                Instance::new(instance.axioms.clone(), policy(&json), instance.facts.clone());
            let censor = |instance| {
                Model::new(instance).censor(Options { ampv: true, ..Options::default() })
            };
            assert_eq!(censor(&reread), censor(&instance), "{instance}");
            in_json += 1;
        }
    }
    assert!(in_json > 60, "{in_json}");
}

#[test]
fn transactions_hide_and_reveal_facts_that_they_do_not_touch() {
    let (mut hiding, mut revealing) = (0, 0);
    for seed in 0..100 {
        let (mut instance, mut rng) =
            (Instance::random(seed, Features::HORN), Rng::with_seed(seed));
        let censor = |instance: &Instance| Model::new(instance).censor(Options::default()).unwrap();
        let mut before = censor(&instance);
        for _ in 0..10 {
            instance.facts = instance.random_transaction(&mut rng).applied_to(&instance.facts);
            let after = censor(&instance);
            let meet = |a: &Facts, b: &Facts| usize::from(!a.is_disjoint(b));
            hiding += meet(&before.published, &after.hidden);
            revealing += meet(&before.hidden, &after.published);
            before = after;
        }
    }
    assert!(hiding > 50 && revealing > 50, "{hiding} and {revealing} of 1000");
}

#[test]
fn queries_have_answers_and_tell_the_semantics_apart() {
    let (mut answered, mut ga_differs) = (0, 0);
    for seed in 0..1000 {
        let instance = Instance::random(seed, Features::QL);
        let (model, query) =
            (Model::new(&instance), instance.random_query(&mut Rng::with_seed(seed)));
        let everything = model.answers(&query, &instance.facts);
        let (ga, iga) = (model.ga_answers(&query).unwrap(), model.iga_answers(&query).unwrap());
        assert!(iga.is_subset(&ga) && ga.is_subset(&everything), "{instance}{}", query.sparql());
        answered += usize::from(!everything.is_empty());
        ga_differs += usize::from(ga != iga);
    }
    assert!(answered > 800 && ga_differs > 15, "{answered} and {ga_differs} of 1000");
}
