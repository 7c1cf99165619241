//! Releases against the oracle, and their guarantees, on seeded random instances.

use std::collections::BTreeSet;

use tacita::oxrdf::Triple;
use tacita::{Engine, Error, ErrorKind, Input, Loader, Status, Stream};
use tacita_oracle::{
    Facts, Features, Finding, Instance, Refusal, Release, ntriples, parse_ntriples,
};

use crate::explain_audit::json;
use crate::random::{Variant, derives_from_no_data};
use crate::stream_random::{self, apply, block};
use crate::support::{loader, published, seed_count, seeds, semantics};

/// An instance, and the flags that it is released with.
struct Case {
    seed: u64,
    instance: Instance,
    variant: Variant,
}

impl Case {
    /// Seven sets of features, so that each meets every variant.
    fn drawn(seed: u64) -> Self {
        let features = match seed % 7 {
            0 => Features::QL,
            1 | 2 => Features::ALL,
            3 | 4 => Features::LANGUAGE_IN_QL,
            _ => Features::LANGUAGE,
        };
        let instance = Instance::random_release(seed, features);
        let mut variant = Variant::of(seed, &instance);
        // A release must not need this flag.
        variant.options.asserted_only = false;
        Self { seed, instance, variant }
    }

    fn with_facts(&self, facts: Facts) -> Self {
        let variant = Variant { options: self.variant.options };
        Self { seed: self.seed, instance: self.instance.with_facts(facts), variant }
    }

    fn context(&self) -> String {
        format!("seed {}, {:?}\n{}", self.seed, self.variant.options, self.instance)
    }

    fn expected(&self) -> Result<Release, Refusal> {
        self.variant.model(&self.instance).release(self.variant.options)
    }

    fn loader(&self) -> Loader {
        let loader = self.variant.apply(loader(&self.instance)).release(true);
        match self.seed % 11 {
            9 => loader.workers(4),
            10 => loader.engine(Engine::Collections),
            _ => loader,
        }
    }

    fn publish(&self, loader: Loader) -> Result<String, Error> {
        let instance = loader.load()?;
        let censor = instance.censor(semantics(self.variant.options.ampv))?;
        Ok(published(&censor))
    }

    fn stream(&self) -> Result<Stream, Error> {
        self.loader().load()?.into_stream(semantics(self.variant.options.ampv))
    }

    /// Asserts that the oracle also gives no release, and for the same reason.
    fn check_error(&self, error: &Error, expected: &Result<Release, Refusal>) {
        let context = format!("{error}\n{expected:?}\n{}", self.context());
        let Ok(Release { findings, .. }) = expected else {
            return assert_eq!(error.kind(), ErrorKind::Refused, "{context}");
        };
        assert!(error.kind() == ErrorKind::Finding && !findings.is_empty(), "{context}");
        let found: BTreeSet<_> = findings.iter().map(Finding::rule).collect();
        // The oracle has its own names for the rules that negative axioms add.
        for rule in self.instance.rules.iter().filter(|rule| found.contains(&*rule.name)) {
            assert!(error.to_string().contains(&format!("rule {}", rule.name)), "{context}");
        }
    }

    /// The oracle's release, which neither a refusal nor a finding may stop.
    fn released(&self, expected: Result<Release, Refusal>) -> Release {
        let release = expected.unwrap_or_else(|why| panic!("{why:?}\n{}", self.context()));
        assert!(release.findings.is_empty(), "{:?}\n{}", release.findings, self.context());
        release
    }

    /// Returns whether the data passes as a finished release, unless it is refused.
    fn verify(&self) -> Option<bool> {
        let actual =
            self.loader().load().and_then(|instance| Ok(instance.verify(3)?.is_satisfied()));
        if derives_from_no_data(&actual) {
            return None;
        }
        let verdict = self.variant.model(&self.instance).verify_release();
        let expected = verdict.as_ref().map(|v| v.is_satisfied()).map_err(|_| ErrorKind::Refused);
        assert_eq!(actual.map_err(|e| e.kind()), expected, "{verdict:?}\n{}", self.context());
        expected.ok()
    }
}

fn facts(triples: impl Iterator<Item = Triple>) -> Facts {
    parse_ntriples(&triples.map(|triple| format!("{triple} .\n")).collect::<String>()).unwrap()
}

#[test]
fn releases_agree_with_the_oracle() {
    let (mut warned, mut stopped, mut cut_off) = (0, 0, 0);
    for case in seeds(600).map(Case::drawn) {
        let (expected, context) = (case.expected(), case.context());
        let actual = case.loader().load().and_then(|instance| {
            let censor = instance.censor(semantics(case.variant.options.ampv))?;
            let warnings: Vec<_> = censor.warnings().iter().map(ToString::to_string).collect();
            Ok((published(&censor), facts(censor.hidden()), censor.stats().rounds, warnings))
        });
        if derives_from_no_data(&actual) {
            continue;
        }
        let Ok((output, hidden, rounds, warnings)) =
            actual.inspect_err(|error| case.check_error(error, &expected))
        else {
            stopped += u64::from(expected.is_ok());
            continue;
        };
        let Release { outcome, set_aside, hidden_by_rules, .. } = case.released(expected);
        assert_eq!(output, ntriples(&outcome.published), "{context}");
        assert_eq!(ntriples(&hidden), ntriples(&outcome.hidden), "{context}");
        assert_eq!(rounds, outcome.rounds, "{context}");
        for rule in &case.instance.rules {
            let words = format!("rule {}", rule.name);
            let warns = warnings.iter().any(|w| w.contains(&words) && w.contains("ontology file"));
            assert_eq!(warns, set_aside.contains(&rule.name), "{words}: {warnings:?}\n{context}");
        }
        warned += u64::from(!set_aside.is_empty());
        cut_off += u64::from(hidden != hidden_by_rules);
    }
    let counts = [warned, stopped, cut_off];
    assert!(counts.iter().all(|&count| count >= seed_count(600) / 20), "{counts:?}");
}

#[test]
fn streams_agree_with_the_oracle() {
    let (mut changed, mut stopped) = (0, 0);
    for mut case in seeds(150).map(Case::drawn) {
        let (stream, expected) = (case.stream(), case.expected());
        if derives_from_no_data(&stream) {
            continue;
        }
        let Ok(mut stream) = stream.inspect_err(|error| case.check_error(error, &expected)) else {
            continue;
        };
        let mut before = ntriples(&case.released(expected).outcome.published);
        let (mut rng, mut history) = (fastrand::Rng::with_seed(case.seed), case.context());
        assert_eq!(stream_random::published(&stream), before, "{history}");
        for _ in 0..8 {
            let transaction = case.instance.random_release_transaction(&mut rng);
            let next = case.with_facts(transaction.applied_to(&case.instance.facts));
            if next.variant.model(&next.instance).closure().len() >= 90 {
                break;
            }
            history += &transaction.patch();
            let expected = next.expected();
            match apply(&mut stream, &transaction) {
                Ok(delta) => {
                    let after = ntriples(&next.released(expected).outcome.published);
                    assert_eq!(delta, block(&before, &after), "{history}");
                    changed += u64::from(!delta.is_empty());
                    (before, case) = (after, next);
                }
                Err(error) => {
                    next.check_error(&error, &expected);
                    stopped += u64::from(expected.is_ok());
                }
            }
            assert_eq!(stream_random::published(&stream), before, "{history}");
        }
    }
    assert!(changed > seed_count(150), "only {changed} transactions changed anything");
    assert!(stopped >= seed_count(150) / 50, "only {stopped} transactions brought a finding");
}

#[test]
fn the_guarantees_hold() {
    let mut released = 0;
    for case in seeds(150).map(|seed| Case::drawn(1 << 32 | seed)) {
        let Ok(output) = case.publish(case.loader()) else { continue };
        let context = case.context();
        released += 1;

        let release = case.with_facts(parse_ntriples(&output).unwrap());
        assert_eq!(release.verify(), Some(true), "{context}");
        assert_eq!(release.publish(release.loader()).as_ref(), Ok(&output), "{context}");

        let data = case.instance.data_ntriples().repeat(2);
        let mut lines: Vec<&str> = data.lines().collect();
        fastrand::Rng::with_seed(case.seed).shuffle(&mut lines);
        let empty = case.with_facts(Facts::new()).loader();
        let shuffled = empty.data(Input::text("shuffled.nt", lines.join("\n"))).workers(2);
        assert_eq!(case.publish(shuffled), Ok(output), "{context}");
    }
    assert!(released >= seed_count(150) / 2, "only {released} instances have a release");
}

#[test]
fn verdicts_on_raw_data_agree_with_the_oracle() {
    let mut verdicts = Vec::new();
    for case in seeds(200).map(Case::drawn) {
        // Nearly all of the data violates the policy, so most seeds take only a part.
        let mut rng = fastrand::Rng::with_seed(case.seed);
        let share = rng.f32() * 1.3;
        let part = case.instance.facts.iter().copied().filter(|_| rng.f32() < share);
        verdicts.extend(case.with_facts(part.collect()).verify());
    }
    for verdict in [true, false] {
        assert!(verdicts.iter().filter(|v| **v == verdict).count() as u64 > seed_count(200) / 10);
    }
}

#[test]
fn every_hidden_fact_is_explained() {
    for case in seeds(100).map(Case::drawn) {
        if case.publish(case.loader()).is_err() {
            continue;
        }
        let (instance, context) = (case.loader().load().unwrap(), case.context());
        let explainer = instance.explainer(semantics(case.variant.options.ampv)).unwrap();
        let outcome = case.released(case.expected()).outcome;
        // A new fact that would contradict the ontology is in no violation.
        for fact in &outcome.hidden - &outcome.contradicting {
            let explanation = explainer.explain(&fact.to_string()).unwrap();
            assert_eq!(explanation.status(), Status::Hidden, "{explanation}\n{context}");
            let document = json(|out| explanation.write_json(out));
            let has_steps = document["steps"].as_array().is_some_and(|steps| !steps.is_empty());
            assert!(has_steps || document.get("cut_off").is_some(), "{document}\n{context}");
        }
    }
}
