//! The guarantees of a release, on the model.

use tacita_oracle::{Features, Instance, Model, Options, Release};

fn check(seed: u64, features: Features) {
    let instance = Instance::random_release(seed, features);
    let options =
        Options { ampv: seed % 2 == 1, hide_contradictions: seed % 5 < 2, asserted_only: true };
    let model_of =
        if options.hide_contradictions { Model::hiding_contradictions } else { Model::new };
    let (model, context) = (model_of(&instance), format!("seed {seed}, {options:?}\n{instance}"));
    let Ok(Release { outcome, cut_off, set_aside, findings, .. }) = model.release(options) else {
        return;
    };
    let published = &outcome.published;
    assert!(published.is_subset(&(&instance.facts | &outcome.new_facts)), "{context}");
    assert!(outcome.hidden.is_disjoint(&model.public()), "{context}");
    let mut terms = published.iter().flat_map(|fact| fact.arguments());
    assert!(!terms.any(|term| cut_off.contains(&term)), "{context}");

    let reader = model_of(&instance.with_facts(published.clone()));
    for violation in reader.violations(&(published | &instance.ontology_facts)) {
        assert!(set_aside.contains(&violation.rule), "{violation:?}\n{context}");
    }
    let (again, verdict) = (reader.release(options).unwrap(), reader.verify_release().unwrap());
    assert_eq!(again.outcome.published, *published, "{context}");
    assert!(again.findings.is_subset(&findings), "{context}");
    assert_eq!(again.findings, verdict.findings, "{context}");
    assert!(again.outcome.hidden.is_empty() && verdict.violated.is_empty(), "{context}");
}

#[test]
fn the_guarantees_hold() {
    for features in [Features::QL, Features::ALL, Features::LANGUAGE_IN_QL, Features::LANGUAGE] {
        (0..100).for_each(|seed| check(seed, features));
    }
}

#[test]
fn with_nothing_public_or_cut_off_a_release_is_the_asserted_part_of_a_censor() {
    for seed in 0..100 {
        let instance = Instance::random(seed, Features::LANGUAGE);
        let options = Options { ampv: seed % 2 == 1, asserted_only: true, ..Options::default() };
        let model = Model::new(&instance);
        let release = model.release(options);
        if !release.as_ref().is_ok_and(|release| !release.cut_off.is_empty()) {
            assert_eq!(
                release.map(|r| r.outcome),
                model.censor(options),
                "seed {seed}\n{instance}"
            );
        }
    }
}
