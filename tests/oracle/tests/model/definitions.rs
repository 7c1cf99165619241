//! The model's shortcuts agree with the definitions by all subsets, and it keeps the guarantees.

use std::collections::BTreeSet;

use itertools::Itertools;
use tacita_oracle::{
    Argument, Binding, Facts, Features, Instance, Model, Options, Pattern, Query, Rule, Term,
};

fn subsets(model: &Model) -> Vec<Facts> {
    let closure = model.closure().into_iter().filter(|&fact| !model.is_trivial(fact));
    closure.powerset().map(Facts::from_iter).collect()
}

/// Instances with so few facts that every subset of the closure can be tried.
fn tiny_instances(count: u64) -> impl Iterator<Item = (Instance, Model)> {
    (0..count).map(|seed| {
        let features = if seed % 2 == 0 { Features::QL } else { Features::ALL };
        let mut instance = Instance::random(seed, features);
        loop {
            let model = Model::hiding_contradictions(&instance);
            if model.closure().iter().filter(|&&fact| !model.is_trivial(fact)).count() <= 6 {
                return (instance, model);
            }
            instance.facts.pop_first();
        }
    })
}

fn bindings(model: &Model, rule: &Rule) -> Vec<Binding> {
    let terms = model.closure().into_iter().flat_map(|fact| fact.arguments()).map(Term::canonical);
    let terms = terms.chain([Term::Elsewhere(0)]).unique().collect_vec();
    let choices = |x| terms.iter().map(move |&term| (x, term));
    let rows = rule.body.named_variables().into_iter().map(choices).multi_cartesian_product();
    rows.map(Binding::from_iter).collect()
}

#[test]
fn images_are_the_minimal_subsets_that_entail_the_body() {
    let mut compound = 0;
    for (instance, model) in tiny_instances(200) {
        let (subsets, closure) = (subsets(&model), model.closure());
        for rule in model.rules().iter().filter(|rule| rule.body.named_variables().len() <= 3) {
            for binding in bindings(&model, rule) {
                let mut minimal = BTreeSet::new();
                let entails = |facts| model.entails_body(facts, rule, &binding);
                if entails(&closure) {
                    // Subsets come in order of size.
                    for subset in &subsets {
                        if !minimal.iter().any(|image: &Facts| image.is_subset(subset))
                            && entails(subset)
                        {
                            minimal.insert(subset.clone());
                        }
                    }
                }
                assert_eq!(model.images(rule, &binding), minimal, "{instance}{rule}{binding:?}");
                compound += minimal.iter().filter(|image| image.len() > 1).count();
            }
        }
    }
    assert!(compound > 200, "{compound}");
}

#[test]
fn optimal_censors_are_the_maximal_safe_subsets() {
    let mut with_choice = 0;
    for (instance, model) in tiny_instances(200) {
        let Ok(found) = model.optimal_censors() else { continue };
        let safe = subsets(&model).into_iter().filter(|facts| model.satisfies(facts)).collect_vec();
        let is_maximal =
            |facts: &&Facts| !safe.iter().any(|other| other != *facts && facts.is_subset(other));
        let maximal = safe.iter().filter(is_maximal).map(|facts| model.closure_of(facts));
        assert_eq!(found, maximal.sorted().collect_vec(), "{instance}");
        assert!(found.contains(&model.optimal(&[]).unwrap()), "{instance}");
        for facts in subsets(&model).iter().step_by(7) {
            let expected = safe.iter().any(|censor| facts.is_subset(censor));
            assert_eq!(model.disclosable(facts), Ok(expected), "{instance}");
        }
        with_choice += usize::from(found.len() > 1);
    }
    assert!(with_choice > 30, "{with_choice}");
}

#[test]
fn a_condition_stands_for_one_rule_for_each_of_its_bindings() {
    let features = Features { conditions: true, negative: true, literals: true, ..Features::QL };
    let mut with_secrets = 0;
    for seed in 0..300 {
        let mut instance = Instance::random(seed, features);
        instance.rules.retain(|rule| !rule.has_path(|_| true));
        let model = Model::hiding_contradictions(&instance);
        let mut spelt_out = instance.clone();
        spelt_out.rules = instance.rules.iter().flat_map(|rule| instances(&model, rule)).collect();
        let plain = Model::hiding_contradictions(&spelt_out);
        for (ampv, asserted_only) in [(false, false), (true, false), (false, true)] {
            let options = Options { ampv, asserted_only, hide_contradictions: true };
            assert_eq!(model.censor(options), plain.censor(options), "{instance}");
        }
        assert_eq!(model.optimal_censors(), plain.optimal_censors(), "{instance}");
        with_secrets += usize::from(plain.iga().is_ok_and(|iga| iga != plain.closure()));
    }
    assert!(with_secrets > 150, "{with_secrets}");
}

/// The rule with each certain answer to its condition put in.
fn instances(model: &Model, rule: &Rule) -> Vec<Rule> {
    let mut rules = Vec::from_iter(rule.is_plain().then(|| rule.clone()));
    for side in &rule.conditions {
        let query = Query { select: side.named_variables(), branches: vec![side.clone()] };
        for answer in model.answers(&query, &model.closure()) {
            let bound = |argument| {
                let column = query.select.iter().position(|&x| Argument::Named(x) == argument);
                column.map_or(argument, |column| Argument::Constant(answer[column]))
            };
            let bind = |pattern: &Pattern| Pattern::new(pattern.atoms.iter().map(|a| a.map(bound)));
            rules.push(Rule::new(
                &rule.name,
                bind(&rule.body),
                rule.heads.iter().map(bind).collect(),
            ));
        }
    }
    rules
}

#[test]
fn every_censor_keeps_the_guarantees() {
    let all = [Features::QL, Features::HORN, Features::ALL, Features::ALL.large()];
    let language = [Features::LANGUAGE, Features::LANGUAGE_IN_QL, Features::LANGUAGE.large()];
    let plain = (0..1000).zip(all.into_iter().cycle());
    for (seed, features) in plain.chain((0..900).zip(language.into_iter().cycle())) {
        let instance = Instance::random(seed, features);
        let model = Model::hiding_contradictions(&instance);
        for (ampv, asserted_only) in [false, true].into_iter().cartesian_product([false, true]) {
            let options = Options { ampv, asserted_only, hide_contradictions: true };
            let Ok(outcome) = model.censor(options) else { continue };
            let published = outcome.published;
            let context = || format!("seed {seed}, {options:?}\n{instance}");
            assert!(model.satisfies(&published), "{}", context());
            assert!((&published - &outcome.new_facts).is_subset(&model.closure()), "{}", context());
            assert!(asserted_only || model.closure_of(&published) == published, "{}", context());
            let again = Model::hiding_contradictions(&instance.with_facts(published.clone()));
            assert_eq!(again.censor(options).unwrap().published, published, "{}", context());
        }
    }
}
