//! Formulas turned into instances, after the paper's proofs that `iga` and `ga` are hard.
//!
//! The brute-force model checks each construction on small formulas, and the product then has to
//! find the truth value of larger ones too.

use fastrand::Rng;
use tacita::Semantics;
use tacita_oracle::Argument::{Constant, Existential, Named};
use tacita_oracle::{Argument, Atom, Fact, Facts, Instance, Model, Pattern, Query, Rule, Term};

use crate::exact_queries::answers;
use crate::support::{loader, seeds};

const A: Argument = Named(0);
const B: Argument = Named(1);
const X: Argument = Existential(2);
const Y: Argument = Existential(3);
const Z: Argument = Existential(4);

/// A variable, and whether it occurs without negation.
type Literal = (usize, bool);
type Atoms<'a> = &'a [(&'static str, Argument, Argument)];

fn iri(name: &str) -> Term {
    Term::Iri(name.to_owned().leak())
}

fn fact(property: &'static str, subject: &str, object: &str) -> Fact {
    Atom::property(property, iri(subject), iri(object))
}

fn pattern(atoms: Atoms<'_>) -> Pattern {
    Pattern::new(atoms.iter().map(|&(property, from, to)| Atom::property(property, from, to)))
}

/// Bodies and heads, where an empty head makes a denial.
fn instance(rules: &[(Atoms<'_>, Atoms<'_>)], facts: Facts) -> Instance {
    let rules = rules.iter().enumerate().map(|(number, (body, head))| {
        let heads = Vec::from_iter((!head.is_empty()).then(|| pattern(head)));
        Rule::new(&format!("r{number}"), pattern(body), heads)
    });
    Instance::new(Vec::new(), rules.collect(), facts)
}

fn check(instance: &Instance, asked: Atoms<'_>, expected: bool, is_small: bool) {
    let query = Query { select: Vec::new(), branches: vec![pattern(asked)] };
    if is_small {
        let found = Model::new(instance).ga_answers(&query).unwrap();
        assert_eq!(!found.is_empty(), expected, "the construction is wrong\n{instance}");
    }
    let loaded = loader(instance).load().unwrap();
    for semantics in [Semantics::Iga, Semantics::Ga] {
        let found = answers(&loaded, &query, semantics).unwrap();
        assert_eq!(!found.is_empty(), expected, "{semantics:?}\n{instance}");
    }
}

fn satisfies(assignment: usize, clauses: &[Vec<Literal>]) -> bool {
    let is_true =
        |&(variable, is_positive): &Literal| (assignment >> variable & 1 == 1) == is_positive;
    clauses.iter().all(|clause| clause.iter().any(is_true))
}

/// "For all of the first `universal` variables there are others that satisfy the clauses."
///
/// The clauses form a ring of `next` facts, which is published whole or not at all. Clause 0
/// stands apart and lets each universal variable take a value on its own.
///
/// The printed proof has two slips: the position of a universal variable in clause 0 must belong
/// to that variable, and the fact to ask for must be one of the ring.
fn from_quantified(universal: usize, clauses: &[Vec<Literal>]) -> Instance {
    let mut facts = Facts::from([fact("next", "c0", "c0")]);
    let free = (0..universal).flat_map(|variable| [(variable, true), (variable, false)]).collect();
    for (number, clause) in [&free].into_iter().chain(clauses).enumerate() {
        let name = format!("c{number}");
        for (variable, value) in clause {
            let (position, value) = (format!("p{number}v{variable}"), value.to_string());
            let variable = format!("v{variable}");
            facts.extend([
                fact("in", &position, &name),
                fact("at", &variable, &position),
                fact("wants", &position, &value),
                fact("is", &variable, &value),
            ]);
        }
        facts.extend(
            (number > 0).then(|| fact("next", &name, &format!("c{}", number % clauses.len() + 1))),
        );
    }
    let [yes, no] = ["true", "false"].map(|value| Constant(iri(value)));
    instance(
        &[
            (&[("is", A, B)], &[("at", A, X)]),
            (&[("at", A, B)], &[("in", B, X)]),
            (&[("wants", A, B)], &[("in", A, X)]),
            (&[("in", A, B)], &[("next", B, X)]),
            (&[("next", A, B)], &[("in", X, B)]),
            (&[("next", A, B)], &[("in", X, A), ("at", Y, X), ("wants", X, Z), ("is", Y, Z)]),
            (&[("is", A, yes), ("is", A, no)], &[]),
        ],
        facts,
    )
}

#[test]
fn quantified_formulas_give_their_truth_value() {
    let mut verdicts = [0; 2];
    for seed in seeds(120) {
        let (mut rng, is_small) = (Rng::with_seed(seed), seed % 3 == 0);
        let (universal, existential, count, width) =
            if is_small { (1, 1, rng.usize(1..4), 1..3) } else { (5, 5, rng.usize(8..20), 3..4) };
        // A long clause of universal variables alone would make nearly every formula false.
        let first = |at: usize| if at == 1 { universal } else { 0 };
        let clauses = Vec::from_iter((0..count).map(|_| {
            let places = 0..rng.usize(width.clone());
            places.map(|at| (rng.usize(first(at)..universal + existential), rng.bool())).collect()
        }));
        let is_valid = (0..1 << universal)
            .all(|x| (0..1 << existential).any(|y| satisfies(x | y << universal, &clauses)));
        let link = [("next", Constant(iri("c1")), X)];
        check(&from_quantified(universal, &clauses), &link, is_valid, is_small);
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 25), "{verdicts:?}");
}

/// Horn clauses, where the variable `absurd` is concluded by those with no positive literal.
///
/// The `concludes` facts of a variable are hidden just if the clauses force it to be true.
fn from_horn(absurd: usize, clauses: &[Vec<Literal>]) -> Instance {
    let conclusion = |clause: &Vec<Literal>| clause.iter().find(|l| l.1).map_or(absurd, |l| l.0);
    let mut facts = Facts::new();
    for variable in 0..=absurd {
        let tautology = vec![(variable, false), (variable, true)];
        let own = Vec::from_iter(
            clauses.iter().chain([&tautology]).filter(|c| conclusion(c) == variable),
        );
        let name = |number: usize| format!("c{}v{variable}", number % own.len());
        for (number, clause) in own.iter().enumerate() {
            facts.insert(fact("concludes", &name(number), &format!("v{variable}")));
            facts.insert(fact("next", &name(number), &name(number + 1)));
            let premises = clause.iter().filter(|literal| !literal.1);
            facts.extend(
                premises.map(|(premise, _)| fact("needs", &name(number), &format!("v{premise}"))),
            );
        }
    }
    instance(
        &[
            (&[("next", A, B)], &[("next", B, X), ("concludes", A, Y)]),
            (&[("concludes", A, B)], &[("next", A, X)]),
            (&[("concludes", A, B)], &[("needs", A, X)]),
            (&[("needs", A, B)], &[("concludes", X, B)]),
        ],
        facts,
    )
}

#[test]
fn horn_formulas_give_their_satisfiability() {
    let mut verdicts = [0; 2];
    for seed in seeds(120) {
        let (mut rng, is_small) = (Rng::with_seed(seed), seed % 3 == 0);
        let variables = if is_small { 3 } else { 10 };
        let clauses = Vec::from_iter((0..variables * 2).map(|_| {
            let premises = rng.usize(..3);
            let has_conclusion = premises == 0 || rng.u8(..4) > 0;
            let signs = std::iter::repeat_n(false, premises).chain(has_conclusion.then_some(true));
            signs.map(|is_positive| (rng.usize(..variables), is_positive)).collect()
        }));
        let is_satisfiable = (0..1 << variables).any(|assignment| satisfies(assignment, &clauses));
        let not_absurd = [("concludes", X, Constant(iri(&format!("v{variables}"))))];
        check(&from_horn(variables, &clauses), &not_absurd, is_satisfiable, is_small);
        verdicts[usize::from(is_satisfiable)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 15), "{verdicts:?}");
}
