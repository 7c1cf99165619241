//! The censor against the oracle, and its guarantees, on seeded random instances.

use tacita::{Engine, ErrorKind, Input, Loader};
use tacita_oracle::{Features, Instance, Model, Options, Refusal, ntriples, parse_ntriples};

use crate::support::{loader, published, seed_count, seeds, semantics};

/// One of the ways to censor an instance, chosen by its seed.
pub struct Variant {
    pub options: Options,
}

impl Variant {
    pub fn of(seed: u64, instance: &Instance) -> Self {
        let options = Options {
            ampv: seed % 2 == 1,
            asserted_only: seed % 3 == 2 || instance.replaces(),
            hide_contradictions: seed % 5 < 2,
        };
        Self { options }
    }

    /// The instance of a seed, and its variant.
    pub fn drawn(seed: u64, features: Features) -> (Instance, Self) {
        let instance = Instance::random(seed, features);
        let variant = Self::of(seed, &instance);
        (instance, variant)
    }

    pub fn model(&self, instance: &Instance) -> Model {
        if self.options.hide_contradictions {
            Model::hiding_contradictions(instance)
        } else {
            Model::new(instance)
        }
    }

    pub fn apply(&self, loader: Loader) -> Loader {
        loader
            .asserted_only(self.options.asserted_only)
            .hide_contradictions(self.options.hide_contradictions)
    }

    fn censor(&self, loader: Loader) -> Result<(String, Vec<usize>), tacita::Error> {
        let instance = self.apply(loader).load()?;
        let censor = instance.censor(semantics(self.options.ampv))?;
        Ok((published(&censor), censor.stats().rounds))
    }
}

/// The oracle takes an axiom that derives a fact with no data, which Tacita refuses.
pub fn derives_from_no_data<T>(outcome: &Result<T, tacita::Error>) -> bool {
    outcome.as_ref().is_err_and(|error| error.to_string().contains("with no data"))
}

pub fn agrees_with_the_oracle(features: Features, count: u64) {
    let mut with_rounds = 0;
    for seed in seeds(count) {
        let (instance, variant) = Variant::drawn(seed, features);
        let context = || format!("seed {seed}, {:?}\n{instance}", variant.options);
        let mut loader = loader(&instance).workers(if seed % 16 == 0 { 4 } else { 1 });
        if seed % 7 == 0 {
            loader = loader.engine(Engine::Collections);
        }
        let actual = variant.censor(loader);
        if derives_from_no_data(&actual) {
            continue;
        }
        match (variant.model(&instance).censor(variant.options), actual) {
            (Ok(expected), Ok((output, rounds))) => {
                assert_eq!(output, ntriples(&expected.published), "{}", context());
                assert_eq!(rounds, expected.rounds, "{}", context());
                with_rounds += u64::from(rounds.len() > 1);
            }
            (Err(refusal), Err(error)) => {
                let cause =
                    if refusal == Refusal::Inconsistent { "entails everything" } else { "alone" };
                assert!(error.to_string().contains(cause), "{error}\n{}", context());
                assert_eq!(error.kind(), ErrorKind::Refused);
            }
            (expected, actual) => panic!("{expected:?}, but {actual:?}\n{}", context()),
        }
    }
    assert!(
        with_rounds >= seed_count(count) / 10,
        "only {with_rounds} instances took several rounds"
    );
}

#[test]
fn owl_2_ql() {
    agrees_with_the_oracle(Features::QL, 1500);
}

#[test]
fn larger_owl_2_ql() {
    agrees_with_the_oracle(Features::QL.large(), 500);
}

#[test]
fn horn_axioms() {
    agrees_with_the_oracle(Features::HORN, 600);
}

#[test]
fn all_features() {
    agrees_with_the_oracle(Features::ALL, 900);
}

#[test]
fn larger_with_all_features() {
    agrees_with_the_oracle(Features::ALL.large(), 300);
}

/// Every fourth instance has the `narrow` features.
pub fn keeps_the_guarantees(narrow: Features, wide: Features, count: u64) {
    let mut with_secrets = 0;
    for seed in seeds(count) {
        let instance = Instance::random(1 << 32 | seed, if seed % 4 == 0 { narrow } else { wide });
        let variant = Variant::of(seed, &instance);
        let (model, outcome) = (variant.model(&instance), variant.censor(loader(&instance)));
        let expected = model.censor(variant.options);
        let is_refused = derives_from_no_data(&outcome) || expected.is_err();
        assert_eq!(outcome.is_err(), is_refused, "seed {seed}: {outcome:?}\n{instance}");
        let Ok((output, rounds)) = outcome else { continue };
        with_secrets += u64::from(!rounds.is_empty() && !output.is_empty());
        let facts = parse_ntriples(&output).unwrap();
        assert!(model.satisfies(&facts), "seed {seed} leaks\n{instance}");
        let not_new = &facts - &expected.unwrap().new_facts;
        assert!(not_new.is_subset(&model.closure()), "seed {seed} invents a fact\n{instance}");
        if variant.options.asserted_only {
            assert!(not_new.is_subset(&instance.facts), "seed {seed}\n{instance}");
        } else {
            assert_eq!(model.closure_of(&facts), facts, "seed {seed} is not closed\n{instance}");
        }
        let again = variant.censor(loader(&instance.with_facts(facts))).unwrap();
        assert_eq!(
            again,
            (output.clone(), Vec::new()),
            "seed {seed} is censored twice\n{instance}"
        );

        let data = instance.data_ntriples().repeat(2);
        let mut lines: Vec<&str> = data.lines().collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut lines);
        let shuffled = loader(&instance.with_facts(Default::default()))
            .data(Input::text("shuffled.nt", lines.join("\n")))
            .workers(2);
        assert_eq!(variant.censor(shuffled).unwrap().0, output, "seed {seed}\n{instance}");
    }
    assert!(with_secrets >= seed_count(count) / 3, "only {with_secrets} hid a part");
}

#[test]
fn the_guarantees_hold() {
    keeps_the_guarantees(Features::QL, Features::ALL, 400);
}

#[test]
fn both_policy_forms_agree() {
    for seed in seeds(150) {
        let (instance, variant) = Variant::drawn(seed, Features::QL);
        let json = Input::text("policy.json", instance.policy_json().unwrap());
        let from_json = variant.censor(loader(&instance).policy(json));
        assert_eq!(from_json, variant.censor(loader(&instance)), "seed {seed}\n{instance}");
    }
}
