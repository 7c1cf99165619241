//! Every step of every explanation against the oracle, on seeded random instances.

use serde_json::Value;
use tacita::{Explainer, Semantics, Status};
use tacita_oracle::{Fact, Facts, Features, Instance, Options, Outcome, parse_ntriples};

use crate::explain_audit::{
    Audit, Context, binding, fact, image, is_open, json, known, less_one, list, number,
};
use crate::random::Variant;
use crate::support::{published, seed_count, seeds, semantics};

fn explain(explainer: &Explainer<'_>, audit: &Audit, asked: Fact, status: Status) -> Value {
    let explanation = explainer.explain(&asked.to_string()).unwrap();
    assert_eq!(explanation.status(), status, "{explanation}");
    let document = json(|out| explanation.write_json(out));
    audit.derivations(&document);
    if status != Status::Absent {
        assert_eq!(fact(&document["derivations"][number(&document["derivation"])]["fact"]), asked);
    }
    document
}

/// What is left of the closure when a round starts, and what the policy's heads are judged on.
fn before(audit: &Audit, outcome: &Outcome, round: usize) -> (Facts, Facts) {
    let gone: Facts = outcome.hidden_by_round[..round - 1].iter().flatten().copied().collect();
    let left = &audit.model.closure() - &gone;
    match audit.options.asserted_only {
        true => (left, audit.model.closure_of(&(&audit.instance.facts - &gone))),
        false => (left.clone(), left),
    }
}

/// Checks the first step of a cascade, and that the others are what their own facts get.
fn check_cascade(audit: &Audit, outcome: &Outcome, steps: &[Value]) {
    for (position, step) in steps.iter().enumerate() {
        let (round, image) = (number(&step["round"]), image(step));
        assert_eq!(round, steps.len() - position, "each step goes back one round");
        assert!(outcome.hidden_by_round[round - 1].contains(&fact(&step["fact"])));
        assert!(image.contains(&fact(&step["fact"])) && image.is_subset(&outcome.hidden));
        let (left, backed) = before(audit, outcome, round);
        match audit.rule(step) {
            Some(rule) => audit.violation(step, rule, &backed),
            None => {
                let axioms = &audit.model.rules()[audit.instance.rules.len()..];
                assert!(axioms.iter().any(|axiom| audit.violates(&image, axiom, &left)), "{step}");
            }
        }
        if !audit.options.ampv {
            let is_violation = |part: Facts| audit.holds_violation(&part, &backed, &left);
            assert!(!less_one(&image).any(is_violation), "a smaller one displaces {step}");
        }
        if round == 1 {
            assert!(step["support"].is_null() && step["cause"].is_null());
            continue;
        }
        assert_eq!(number(&step["cause"]), position + 1);
        let (support, cause) = (fact(&step["support"]), fact(&steps[position + 1]["fact"]));
        let Some(rule) = audit.rule(step) else {
            assert!(support == cause && audit.model.entails(&image, support), "{step}");
            continue;
        };
        let earlier = before(audit, outcome, round - 1).1;
        assert!(earlier.contains(&support) && !backed.contains(&support));
        if rule.is_plain() {
            assert!(is_open(step) || audit.model.entails_head(&earlier, rule, &binding(step)));
        } else {
            let failing = |judged| audit.failing_instances(rule, &known(step), &image, judged);
            assert!(failing(&earlier).len() < failing(&backed).len(), "no head fell: {step}");
        }
        assert!(
            support == cause
                || audit.options.asserted_only && audit.instance.facts.contains(&cause)
        );
    }
}

/// The rounds are then those on the data with the new facts, which no file asserts.
fn check_beside_new_facts(explainer: &Explainer<'_>, audit: &Audit, outcome: &Outcome) {
    let extended = audit.instance.with_facts(&audit.instance.facts | &outcome.new_facts);
    let extended = Audit::new(extended, audit.options);
    for asked in &(&audit.model.closure() & &outcome.hidden) - &outcome.new_facts {
        let explanation = explainer.explain(&asked.to_string()).unwrap();
        assert_eq!(explanation.status(), Status::Hidden, "{explanation}");
        let step = &json(|out| explanation.write_json(out))["steps"][0];
        let round = number(&step["round"]);
        assert!(outcome.hidden_by_round[round - 1].contains(&asked), "{step}");
        assert!(image(step).contains(&asked) && image(step).is_subset(&outcome.hidden), "{step}");
        if let Some(rule) = audit.rule(step) {
            extended.violation(step, rule, &before(audit, outcome, round).1);
        }
    }
    for asked in &outcome.published {
        let explanation = explainer.explain(&asked.to_string()).unwrap();
        assert_eq!(explanation.status(), Status::Published, "{explanation}");
    }
}

pub fn explains_every_fact(features: Features, count: u64) {
    let mut cascades = 0;
    for seed in seeds(count) {
        let (instance, Variant { options }) = Variant::drawn(seed, features);
        let audit = Audit::new(instance, options);
        let _context = Context(seed, &audit);
        let Ok(outcome) = audit.model.censor(options) else { continue };
        let instance = audit.load();
        let explainer = instance.explainer(semantics(options.ampv)).unwrap();
        if !outcome.new_facts.is_empty() {
            check_beside_new_facts(&explainer, &audit, &outcome);
            continue;
        }
        for asked in audit.model.closure() {
            if outcome.hidden.contains(&asked) {
                let document = explain(&explainer, &audit, asked, Status::Hidden);
                assert_eq!(fact(&document["steps"][0]["fact"]), asked);
                check_cascade(&audit, &outcome, list(&document["steps"]));
                cascades += u64::from(list(&document["steps"]).len() > 1);
            } else if outcome.published.contains(&asked) {
                explain(&explainer, &audit, asked, Status::Published);
            } else if !asked.object.is_some_and(|object| object.is_literal()) {
                explain(&explainer, &audit, asked, Status::Unwritten);
            }
            let reversed = asked.object.map(|o| Fact::property(asked.predicate, o, asked.subject));
            if let Some(reversed) = reversed.filter(|fact| !fact.subject.is_literal())
                && !audit.model.entails(&audit.instance.facts, reversed)
            {
                explain(&explainer, &audit, reversed, Status::Absent);
            }
        }
    }
    assert!(cascades > seed_count(count) / 10, "only {cascades} facts were hidden by a cascade");
}

#[test]
fn owl_2_ql() {
    explains_every_fact(Features::QL, 80);
}

#[test]
fn all_features() {
    explains_every_fact(Features::ALL, 100);
}

#[test]
fn under_optimal_adding_a_hidden_fact_causes_the_violation() {
    let mut won_back = 0;
    for seed in seeds(50) {
        let features = if seed % 2 == 0 { Features::QL } else { Features::ALL };
        let options = Options { hide_contradictions: seed % 5 < 2, ..Options::default() };
        let audit = Audit::new(Instance::random(seed, features), options);
        let _context = Context(seed, &audit);
        let Ok(mpv) = audit.model.censor(options) else { continue };
        let instance = audit.load();
        let explainer = instance.explainer(Semantics::Optimal).unwrap();
        let output = parse_ntriples(&published(explainer.censor())).unwrap();
        for asked in mpv.hidden {
            if output.contains(&asked) {
                explain(&explainer, &audit, asked, Status::Published);
                won_back += 1;
                continue;
            }
            let document = explain(&explainer, &audit, asked, Status::Hidden);
            assert_eq!(fact(&document["steps"][0]["fact"]), asked);
            for step in list(&document["steps"]) {
                let (added, image) = (fact(&step["fact"]), image(step));
                let known: Facts = output.iter().copied().chain([added]).collect();
                assert!(
                    !output.contains(&added) && image.contains(&added) && image.is_subset(&known)
                );
                match audit.rule(step) {
                    Some(rule) => audit.violation(step, rule, &known),
                    None => assert!(audit.holds_violation(&image, &known, &known), "{step}"),
                }
            }
        }
    }
    assert!(won_back > 0);
}
