//! A reader with someone else's OWL 2 RL reasoner learns nothing that the policy forbids.

use std::process::{Command, Stdio};

use itertools::Itertools;
use tacita::Semantics;
use tacita_oracle::{Facts, Features, Instance, Model, NAMESPACE, Rule, ntriples, parse_ntriples};

use crate::support::{loader, published, repository, seeds};

fn censor(instance: &Instance) -> Facts {
    let loaded = loader(instance).load().unwrap();
    parse_ntriples(&published(&loaded.censor(Semantics::Mpv).unwrap())).unwrap()
}

/// The instance less its active axioms, each of which names the rule that it adds.
fn without_active_axioms(instance: &Instance) -> Instance {
    let (model, mut blind) = (Model::new(instance), instance.clone());
    blind.axioms.retain(|axiom| model.rules().iter().all(|rule| rule.name != axiom.to_string()));
    blind
}

/// What owlrl derives from each output and its instance's ontology.
fn reason(releases: &[(u64, Instance, Facts)]) -> Vec<Facts> {
    let texts =
        releases.iter().map(|(_, instance, out)| instance.ontology_turtle() + &ntriples(out));
    let mut python = Command::new("python3");
    python.arg(repository("tests/suite/outside_reasoner.py")).arg(NAMESPACE);
    let mut python = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    serde_json::to_writer(python.stdin.take().unwrap(), &texts.collect_vec()).unwrap();
    let ended = python.wait_with_output().unwrap();
    assert!(ended.status.success(), "this test needs `pip install owlrl`");
    let closures: Vec<String> = serde_json::from_slice(&ended.stdout).unwrap();
    closures.iter().map(|text| parse_ntriples(text).unwrap()).collect()
}

/// Whether a body matches the derived facts as they stand, with no head that the oracle accepts.
fn leaks(instance: &Instance, output: &Facts, derived: &Facts) -> bool {
    let model = Model::new(instance);
    let known = model.closure_of(output);
    instance.rules.iter().any(|rule| {
        let denial = Rule { heads: Vec::new(), ..rule.clone() };
        let bare = Model::new(&Instance::new(Vec::new(), vec![denial], Facts::new()));
        bare.violations(derived)
            .iter()
            .any(|found| !model.entails_head(&known, rule, &found.binding))
    })
}

#[test]
#[ignore = "needs python3 with owlrl"]
fn owlrl_finds_leaks_only_if_the_active_axioms_are_withheld() {
    let (mut safe, mut blind) = (Vec::new(), Vec::new());
    for seed in seeds(250) {
        let instance = Instance::random(seed, Features::HORN);
        let (output, careless) = (censor(&instance), censor(&without_active_axioms(&instance)));
        if !careless.is_subset(&output) && blind.len() < safe.len() / 6 {
            blind.push((seed, instance.clone(), careless));
        }
        safe.push((seed, instance, output));
    }
    let releases = [&safe[..], &blind].concat();
    let verdicts = releases.iter().zip_eq(reason(&releases));
    let verdicts = verdicts.map(|((_, instance, out), derived)| leaks(instance, out, &derived));
    let verdicts = verdicts.collect_vec();
    for ((seed, instance, output), is_leaking) in safe.iter().zip(&verdicts) {
        assert!(!is_leaking, "seed {seed}\n{instance}\n# published\n{}", ntriples(output));
    }
    let caught = verdicts[safe.len()..].iter().filter(|is_leaking| **is_leaking).count();
    println!("owlrl finds a leak in {caught} of {} outputs without the axioms", blind.len());
    assert!(caught > safe.len() / 30, "only {caught}");
}
