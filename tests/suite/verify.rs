//! `tacita verify`.

use std::collections::BTreeSet;
use std::fmt::Write;

use serde_json::Value;
use tacita::{ErrorKind, Input};
use tacita_oracle::{Facts, Features, Options, Rule, Violation, parse_ntriples};

use crate::explain_audit::{Audit, Context, binding, extends, image, is_open, json, known, list};
use crate::random::Variant;
use crate::support::{new_loader, published, repository, seed_count, seeds, semantics, tacita};

const HOSPITAL: &str = "--ontology hospital.ttl --policy hospital.policy";

/// Returns whether the data satisfies the policy, unless it is refused.
fn agrees_with_the_oracle(seed: u64, audit: &Audit) -> Option<bool> {
    let _context = Context(seed, audit);
    let (facts, verification) = (&audit.instance.facts, audit.load().verify(usize::MAX));
    if audit.model.censor(audit.options).is_err() {
        assert_eq!(verification.unwrap_err().kind(), ErrorKind::Refused);
        return None;
    }
    let verification = verification.unwrap();
    assert_eq!(verification.is_satisfied(), audit.model.satisfies(facts));
    let document = json(|out| verification.write_json(out));
    audit.derivations(&document);
    let (closure, expected) = (audit.model.closure(), audit.model.violations(facts));
    for rule in &audit.instance.rules {
        let expected: BTreeSet<_> =
            expected.iter().filter(|v| v.rule == rule.name).cloned().collect();
        let found = list(&document["violated"]).iter().find(|v| v["rule"]["name"] == *rule.name);
        let found = found.map_or(&[][..], |violated| list(&violated["violations"]));
        assert_eq!(found.is_empty(), expected.is_empty(), "rule {}", rule.name);
        if !rule.is_plain() {
            check_instances(audit, rule, found, &expected);
            continue;
        }
        found.iter().for_each(|violation| audit.violation(violation, rule, &closure));
        if !found.iter().any(is_open) {
            let named = |v| Violation { rule: rule.name.clone(), binding: binding(v) };
            assert!(found.iter().map(named).collect::<BTreeSet<_>>() == expected);
            assert_eq!(found.len(), expected.len());
        }
    }
    for violated in list(&document["violated"]).iter().filter(|v| v["rule"]["axiom"] == true) {
        let clash = audit.instance.with_facts(image(&violated["violations"][0]));
        assert!(!Audit::new(clash, Options::default()).model.is_consistent());
    }
    Some(verification.is_satisfied())
}

/// A listed binding may leave out variables of the condition, and its image may have facts of it.
fn check_instances(audit: &Audit, rule: &Rule, found: &[Value], expected: &BTreeSet<Violation>) {
    let closure = audit.model.closure();
    for violation in found {
        let shown = audit.failing_instances(rule, &known(violation), &image(violation), &closure);
        assert!(!shown.is_empty(), "no violation: {violation}");
    }
    for Violation { binding, .. } in expected {
        let is_listed = found.iter().any(|violation| extends(binding, &known(violation)));
        assert!(is_listed, "rule {} lacks {binding:?}", rule.name);
    }
}

pub fn passes_censors_and_judges_subsets(features: Features, count: u64) {
    let mut verdicts = Vec::new();
    for seed in seeds(count) {
        let (instance, Variant { options }) = Variant::drawn(seed, features);
        let audit = Audit::new(instance, options);
        let over = |facts: Facts| Audit::new(audit.instance.with_facts(facts), options);
        if let Ok(censor) = audit.load().censor(semantics(options.ampv)) {
            let output = parse_ntriples(&published(&censor)).unwrap();
            assert_eq!(agrees_with_the_oracle(seed, &over(output)), Some(true), "seed {seed}");
        }
        let mut random = fastrand::Rng::with_seed(seed);
        let share = random.f32();
        let subset = audit.model.closure().into_iter().filter(|_| random.f32() < share);
        verdicts.extend(agrees_with_the_oracle(seed, &over(subset.collect())));
    }
    for verdict in [true, false] {
        assert!(verdicts.iter().filter(|v| **v == verdict).count() as u64 > seed_count(count) / 10);
    }
}

#[test]
fn owl_2_ql() {
    passes_censors_and_judges_subsets(Features::QL, 60);
}

#[test]
fn all_features() {
    passes_censors_and_judges_subsets(Features::ALL, 80);
}

#[test]
fn a_dump_without_its_secrets_still_leaks() {
    let run = tacita(&repository("data"), &format!("verify hospital-redacted.nt {HOSPITAL}"));
    assert_eq!(run.exit, 1, "{run:?}");
    for line in [
        "rule no-diagnoses-of-minors is violated, with ?patient = :ann",
        "follows from :ann :hasPediatrician :cloe (hospital-redacted.nt:3)",
        "by :hasPediatrician rdfs:domain :Minor (hospital.ttl:23)",
        "allowed only if :finn :consentsTo :research, which does not follow",
    ] {
        assert!(run.stdout.contains(line), "{line}\n{}", run.stdout);
    }
}

#[test]
fn a_censor_passes() {
    let (data, folder) = (repository("data"), tempfile::tempdir().unwrap());
    let output = folder.path().join("public.nt");
    std::fs::write(&output, tacita(&data, &format!("censor hospital.nt {HOSPITAL}")).stdout)
        .unwrap();
    let run = tacita(&data, &format!("verify {} {HOSPITAL}", output.display()));
    assert_eq!((run.exit, run.stdout.as_str()), (0, "the data satisfies the policy\n"));
}

#[test]
fn a_hub_is_cut_short_and_displaces_no_rule() {
    let mut data = String::from("@prefix : <urn:x:> . :hub a :Secret .");
    (0..3000).for_each(|n| write!(data, ":hub :p :a{n} ; :q :b{n} .").unwrap());
    let policy = "PREFIX : <urn:x:>
        RULE pairs  HIDE { ?x a :Secret ; :p ?a ; :q ?b }
        RULE any    HIDE { ?x a :Secret ; :p [] ; :q [] }
        RULE secret HIDE { ?x a :Secret }";
    let loader = new_loader().policy(Input::text("p.policy", policy));
    let verification = loader.data(Input::text("d.ttl", data)).load().unwrap().verify(3).unwrap();
    let document = json(|out| verification.write_json(out));
    let summary = list(&document["violated"]).iter().map(|violated| {
        let listed = list(&violated["violations"]).len();
        format!("{} {listed} {} {}", violated["rule"]["name"], violated["facts"], violated["more"])
    });
    let expected = [r#""pairs" 3 6001 true"#, r#""any" 1 6001 false"#, r#""secret" 1 1 false"#];
    assert_eq!(summary.collect::<Vec<_>>(), expected);
    assert!(verification.to_string().contains("rule pairs has more violations, over 6001 facts"));
}
