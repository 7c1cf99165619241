//! The optimal censor, and the test whether facts can be published together.

use std::time::Duration;

use tacita::oxrdf::{NamedNode, Triple};
use tacita::{CensorOptions, ErrorKind, Input, Loader, Semantics};
use tacita_oracle::{Facts, Features, Instance, Model, NAMESPACE, ntriples, parse_ntriples};

use crate::support::{
    folders, loader, new_loader, published, read, repository, seed_count, seeds, tacita,
};

const HOSPITAL: &str =
    "data/hospital.nt --ontology data/hospital.ttl --policy data/hospital.policy";

/// A random instance with its model, as the product has read it. Some hide contradictions.
/// `None` if its ontology is refused.
pub fn drawn(seed: u64, features: Features) -> Option<(Instance, Model, tacita::Instance)> {
    let (instance, hides) = (Instance::random(seed, features), seed % 5 < 3);
    let model = if hides { Model::hiding_contradictions(&instance) } else { Model::new(&instance) };
    let workers = if seed.is_multiple_of(16) { 3 } else { 1 };
    let loaded = loader(&instance).hide_contradictions(hides).workers(workers).load().ok()?;
    Some((instance, model, loaded))
}

#[test]
fn every_case_gives_its_optimal_censor() {
    for case in folders(&repository("tests/cases")) {
        for (policy, workers) in [("rules.policy", 1), ("policy.json", 4)] {
            let run = tacita(
                &case,
                &format!(
                    "censor data.nt --ontology ontology.ttl --policy {policy} --workers {workers} --semantics optimal"
                ),
            );
            assert_eq!(run.stdout, read(case.join("optimal.nt")), "{case:?}: {}", run.stderr);
        }
    }
}

pub fn agrees_with_the_oracle(features: Features, count: u64) {
    let mut with_gains = 0;
    for seed in seeds(count) {
        let Some((instance, model, loaded)) = drawn(seed, features) else { continue };
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut prefer = Vec::from_iter(model.closure().iter().map(|fact| fact.predicate));
        prefer.retain(|name| !name.starts_with("owl:"));
        rng.shuffle(&mut prefer);
        prefer.truncate(rng.usize(..3));
        let options = (prefer.iter()).fold(CensorOptions::new(Semantics::Optimal), |o, name| {
            o.prefer(format!("{NAMESPACE}{name}"))
        });
        match (model.optimal(&prefer), loaded.censor(options)) {
            (Ok(expected), Ok(censor)) => {
                let context = format!("seed {seed}, prefer {prefer:?}\n{instance}");
                assert_eq!(published(&censor), ntriples(&expected), "{context}");
                let mpv_hid = model.censor(Default::default()).unwrap().hidden;
                let stats = censor.stats();
                assert_eq!(stats.hidden, (&mpv_hid - &expected).len(), "{context}");
                assert_eq!(stats.won_back, mpv_hid.len() - stats.hidden, "{context}");
                with_gains += u64::from(stats.won_back > 0);
            }
            (_, Err(error)) => assert_eq!(loaded.censor(Semantics::Mpv).err(), Some(error)),
            (expected, actual) => panic!("seed {seed}: {expected:?}, but {actual:?}\n{instance}"),
        }
    }
    assert!(with_gains > seed_count(count) / 10, "only {with_gains} instances won anything back");
}

#[test]
fn optimal_agrees_with_the_oracle() {
    [Features::QL, Features::ALL]
        .into_iter()
        .for_each(|features| agrees_with_the_oracle(features, 30));
}

#[test]
#[ignore = "takes minutes"]
fn optimal_agrees_on_many_instances_in_owl_2_ql() {
    agrees_with_the_oracle(Features::QL, 700);
}

#[test]
#[ignore = "takes minutes"]
fn optimal_agrees_on_many_instances_beyond_ql() {
    agrees_with_the_oracle(Features::ALL, 700);
    agrees_with_the_oracle(Features::HORN, 700);
}

#[test]
fn disclosable_agrees_with_the_oracle() {
    let mut verdicts = [0; 2];
    for seed in seeds(40) {
        let Some((instance, model, loaded)) = drawn(1 << 32 | seed, Features::ALL) else {
            continue;
        };
        let Ok(censor) = loaded.censor(Semantics::Mpv) else { continue };
        let mut rng = fastrand::Rng::with_seed(seed);
        let triples: Vec<_> =
            censor.published().chain(censor.hidden()).filter(|_| rng.u8(..3) == 0).collect();
        let lines: String = triples.iter().map(|triple| format!("{triple} .\n")).collect();
        let facts: Facts = parse_ntriples(&lines).unwrap();
        let expected = model.disclosable(&facts).unwrap();
        assert_eq!(loaded.disclosable(&triples), Ok(expected), "seed {seed}\n{lines}{instance}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 4), "{verdicts:?}");
}

/// Turtle and rules in which `:` is `urn:x:`.
pub fn written(turtle: &str, rules: &str) -> Loader {
    new_loader()
        .data(Input::text("data.ttl", format!("@prefix : <urn:x:> .\n{turtle}")))
        .policy(Input::text("rules.policy", format!("PREFIX : <urn:x:>\n{rules}")))
}

#[test]
fn a_fact_outside_the_closure_is_not_disclosable() {
    let instance = written(":a :p :b .", "RULE r HIDE { ?x :q ?y }").load().unwrap();
    let name = |local| NamedNode::new(format!("urn:x:{local}")).unwrap();
    for ([s, p, o], expected) in
        [(["a", "p", "b"], true), (["b", "p", "a"], false), (["a", "p", "unheard-of"], false)]
    {
        assert_eq!(instance.disclosable([&Triple::new(name(s), name(p), name(o))]), Ok(expected));
    }
}

#[test]
fn prefer_says_which_side_of_a_violation_to_keep() {
    let rule = "RULE r HIDE { ?x a :Minor ; :address ?y }";
    let instance = written(":a a :Minor ; :address :home .", rule).load().unwrap();
    for (name, kept) in [
        (":Minor", "<urn:x:Minor>"),
        (":address", "<urn:x:home>"),
        ("urn:x:address", "<urn:x:home>"),
        ("<urn:x:address>", "<urn:x:home>"),
    ] {
        let censor = instance.censor(CensorOptions::new(Semantics::Optimal).prefer(name)).unwrap();
        assert_eq!(Vec::from_iter(censor.published().map(|t| t.object.to_string())), [kept]);
    }
    for name in [":Minr", ":home", "nowhere:Minor"] {
        let error =
            instance.censor(CensorOptions::new(Semantics::Optimal).prefer(name)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_hub_is_not_multiplied_out() {
    let data: String = (0..3000).map(|n| format!(":hub :p :a{n} ; :q :b{n} .\n")).collect();
    let loader = written(&data, "RULE r HIDE { ?x :p ?a ; :q ?b }").max_images(10_000);
    let instance = loader.load().unwrap();
    let censor = instance.censor(Semantics::Optimal).unwrap();
    assert_eq!(censor.published().filter(|t| t.predicate.as_str() == "urn:x:p").count(), 3000);
    assert_eq!(censor.stats().hidden, 3000);
}

#[test]
fn a_search_past_its_budget_names_its_part_and_gives_no_result() {
    // The claim can be published only if 12 pigeons fit into 11 holes.
    let seats = (0..12 * 11).map(|n| format!(":pigeon{} :in :hole{} .\n", n / 11, n % 11));
    let rules = "RULE seated HIDE { ?z a :Claim } UNLESS { PIGEONS }
        RULE alone HIDE { ?p :in ?h . ?q :in ?h FILTER (?p != ?q) }";
    let all_seated: String = (0..12).map(|p| format!(":pigeon{p} :in [] . ")).collect();
    let data: String = seats.chain([":a a :Claim .".to_owned()]).collect();
    let instance = written(&data, &rules.replace("PIGEONS", &all_seated)).load().unwrap();
    let options = CensorOptions::new(Semantics::Optimal).budget(Duration::from_millis(200));
    let error = instance.censor(options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    for expected in ["budget of 0.2 s", "133 facts", "rule seated, rule alone"] {
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    for (arguments, exit, cause) in [
        ("censor --semantics iga", 2, "gives no censor"),
        ("censor --semantics ga", 2, "gives no censor"),
        ("censor --semantics optimal --asserted-only", 2, "--asserted-only"),
        ("compile --semantics ga --asserted-only", 2, "--asserted-only"),
        ("censor --prefer :Minor", 2, "--semantics optimal"),
        ("censor --semantics optimal --budget soon", 2, "number of seconds"),
        ("censor --semantics optimal --budget 0", 3, "past its budget"),
    ] {
        let run = tacita(&repository(""), &format!("{arguments} {HOSPITAL}"));
        assert_eq!((run.exit, run.stdout.as_str()), (exit, ""), "{arguments}: {}", run.stderr);
        assert!(run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn compile_prints_the_images_and_only_optimal_has_rounds() {
    for (semantics, has_rounds) in [("optimal", true), ("iga", false), ("ga", false)] {
        let run = tacita(&repository(""), &format!("compile --semantics {semantics} {HOSPITAL}"));
        assert!(run.stdout.contains("The images of rule 0"), "{}", run.stderr);
        assert_eq!(run.stdout.contains("next hidden"), has_rounds);
    }
}
