//! Each construct of the policy language changes the result of random instances often enough.

use std::collections::BTreeSet;

use fastrand::Rng;
use tacita_oracle::{
    Argument, Binding, Facts, Features, Filter, Instance, Model, Options, Outcome, Path, Pattern,
    Repetition, Rule, Term,
};

use crate::generator::{assert_shares, promises_an_individual};

fn censor(instance: &Instance) -> Option<Outcome> {
    let options = Options { asserted_only: instance.replaces(), ..Options::default() };
    Model::new(instance).censor(options).ok()
}

/// Whether the instances of some rule over the same closure differ once `change` is made to it.
fn changes_instances(instance: &Instance, change: impl Fn(&mut Rule)) -> bool {
    let model = Model::new(instance);
    let bindings = |rule: &Rule| {
        let bindings = model.expansions(rule).into_iter().flat_map(|e| e.bindings);
        bindings.collect::<BTreeSet<_>>()
    };
    instance.rules.iter().any(|rule| {
        let mut changed = rule.clone();
        change(&mut changed);
        changed != *rule && bindings(&changed) != bindings(rule)
    })
}

/// The path with each `+` cut down to one step, and each `*` to at most one.
fn shortened(path: &Path) -> Path {
    match path {
        Path::Repeated(step, Repetition::OnceOrMore) => shortened(step),
        Path::Repeated(step, _) => shortened(step).repeated(Repetition::AtMostOnce),
        Path::Inverse(path) => shortened(path).inverted(),
        Path::Sequence(a, b) => shortened(a).then(shortened(b)),
        Path::Either(a, b) => shortened(a).or(shortened(b)),
        other => other.clone(),
    }
}

fn has_a_cycle(instance: &Instance, model: &Model) -> bool {
    let links =
        instance.rules.iter().flat_map(|rule| &rule.conditions).flat_map(|side| &side.links);
    links.filter(|link| matches!(link.path, Path::Repeated(..))).any(|link| {
        let (mut round_trip, step) = (link.clone(), link.path.parts()[1].clone());
        round_trip.path = step.repeated(Repetition::OnceOrMore);
        (round_trip.subject, round_trip.object) = [Argument::Named(0); 2].into();
        !model
            .expansions(&Rule::new("cycle", Pattern::linking([round_trip]), Vec::new()))
            .is_empty()
    })
}

fn traits(instance: &Instance) -> Vec<(&'static str, bool)> {
    let (Some(outcome), model) = (censor(instance), Model::new(instance)) else {
        return Vec::new();
    };
    let matters = |change: &dyn Fn(&mut Rule)| {
        let mut changed = instance.clone();
        changed.rules.iter_mut().for_each(change);
        changed != *instance && censor(&changed).is_none_or(|other| other.hidden != outcome.hidden)
    };
    let without_filters = |is_dropped: &dyn Fn(&Filter) -> bool| {
        matters(&|rule| rule.patterns_mut().for_each(|p| p.filters.retain(|f| !is_dropped(f))))
    };
    let fires = |test: &dyn Fn(&Rule) -> bool| {
        let violations = model.violations(&instance.facts);
        violations.iter().any(|v| instance.rules.iter().any(|r| r.name == v.rule && test(r)))
    };
    let is_selective = |rule: &Rule| {
        let mut everywhere = Rule::new("everywhere", rule.body.clone(), Vec::new());
        everywhere.body.filters.clear();
        let bindings = |rule| model.expansions(rule).into_iter().flat_map(|e| e.bindings);
        let held: Vec<_> = bindings(rule).collect();
        let fails = |all: Binding| !held.iter().any(|b| all.iter().all(|(x, t)| b[x] == *t));
        !rule.conditions.is_empty() && bindings(&everywhere).any(fails)
    };
    let mut all_named = instance.with_facts(model.closure());
    all_named.axioms.retain(|axiom| !promises_an_individual(axiom));
    let all_named = Model::new(&all_named);
    let needs_unnamed = |rule: &Rule| {
        let holds = |model: &Model, side: &Pattern| {
            let side = Pattern::new(side.atoms.iter().copied());
            model.expansions(&Rule::new("side", side, Vec::new())).pop().map(|e| e.bindings)
        };
        rule.conditions.iter().any(|side| holds(&model, side) != holds(&all_named, side))
    };
    let head_uses_condition = |rule: &Rule| {
        let in_conditions = |x| rule.conditions.iter().any(|c| c.named_variables().contains(x));
        let in_heads: Vec<_> = rule.heads.iter().flat_map(Pattern::named_variables).collect();
        in_heads.iter().any(|x| in_conditions(x) && !rule.body.named_variables().contains(x))
    };
    let has_spellings = instance.facts.iter().any(|fact| fact.map(Term::canonical) != *fact);
    let spelt_alike =
        instance.with_facts(instance.facts.iter().map(|f| f.map(Term::canonical)).collect());
    let canonical = |facts: &Facts| Facts::from_iter(facts.iter().map(|f| f.map(Term::canonical)));
    let new = &outcome.new_facts - &instance.facts;
    let shorten = |rule: &mut Rule| {
        let links = rule.conditions.iter_mut().flat_map(|side| &mut side.links);
        links.for_each(|link| link.path = shortened(&link.path));
    };
    vec![
        ("hides and publishes", !outcome.hidden.is_empty() && !outcome.published.is_empty()),
        ("several rounds", outcome.rounds.len() > 1),
        ("selective condition", fires(&is_selective)),
        ("second side", matters(&|rule| rule.conditions.truncate(1))),
        ("head uses condition", fires(&head_uses_condition)),
        ("unnamed in condition", fires(&needs_unnamed)),
        ("several steps", changes_instances(instance, shorten)),
        ("cycle", has_a_cycle(instance, &model)),
        ("sequence", fires(&|rule| rule.has_path(|path| matches!(path, Path::Sequence(..))))),
        ("alternative", fires(&|rule| rule.has_path(|path| matches!(path, Path::Either(..))))),
        ("subclass", fires(&|rule| rule.has_path(|path| *path == Path::SubClassOf))),
        (
            "variable property",
            fires(&|rule| rule.has_path(|path| matches!(path, Path::Variable(_)))),
        ),
        ("variable class", fires(&|rule| rule.has_path(|path| *path == Path::Type))),
        ("list", matters(&|rule| rule.patterns_mut().for_each(|p| p.values.clear()))),
        ("filter", without_filters(&|filter| !filter.sees_spellings())),
        (
            "spelling",
            has_spellings
                && censor(&spelt_alike)
                    .is_some_and(|other| other.hidden != canonical(&outcome.hidden)),
        ),
        ("new fact written", !new.is_disjoint(&outcome.published)),
        ("new fact hidden", !(&new - &outcome.contradicting).is_disjoint(&outcome.hidden)),
        ("new fact contradicts", !outcome.contradicting.is_empty()),
    ]
}

#[test]
fn every_construct_matters() {
    let least = [
        ("hides and publishes", 70),
        ("several rounds", 12),
        ("selective condition", 30),
        ("second side", 3),
        ("head uses condition", 4),
        ("unnamed in condition", 10),
        ("several steps", 7),
        ("cycle", 10),
        ("sequence", 10),
        ("alternative", 15),
        ("subclass", 3),
        ("variable property", 12),
        ("variable class", 5),
        ("list", 8),
        ("filter", 12),
        ("spelling", 3),
        ("new fact written", 8),
        ("new fact hidden", 5),
        ("new fact contradicts", 1),
    ];
    for features in [Features::LANGUAGE, Features::LANGUAGE_IN_QL] {
        assert_shares(features, traits, &least);
    }
}

#[test]
fn updates_bring_predicates_that_a_variable_covers() {
    let mut covered = 0;
    for seed in 0..300 {
        let mut instance = Instance::random(seed, Features::LANGUAGE_IN_QL);
        let mut rng = Rng::with_seed(seed);
        for _ in 0..8 {
            instance.facts = instance.random_transaction(&mut rng).applied_to(&instance.facts);
        }
        let hidden = censor(&instance).map(|outcome| outcome.hidden).unwrap_or_default();
        covered +=
            usize::from(hidden.iter().any(|fact| ["Late", "later"].contains(&fact.predicate)));
    }
    assert!(covered >= 10, "{covered} of 300");
}
