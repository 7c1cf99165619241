//! Random circuits, against a list of all their censors.
#![allow(clippy::unwrap_used)]

use std::time::Duration;

use fastrand::Rng;
use tacita_exact::{Circuit, Deadline, Node, Scope, certain, has_censor, optimal};

const FACTS: usize = 9;
const SETS: usize = 1 << FACTS;

#[derive(Clone, Copy, PartialEq)]
enum Rules {
    Any,
    Denials,
    OneAtomBodies,
}

/// A node, and by set of facts whether it holds.
type Formula = (Node, Vec<bool>);

struct Drawn {
    circuit: Circuit,
    /// The facts come first.
    formulas: Vec<Formula>,
    censors: Vec<usize>,
}

fn draw(rng: &mut Rng, rules: Rules) -> Drawn {
    let mut circuit = Circuit::default();
    let fact = |bit: usize| (circuit.fact(), (0..SETS).map(|set| set >> bit & 1 == 1).collect());
    let mut formulas: Vec<Formula> = (0..FACTS).map(fact).collect();
    for _ in 0..14 {
        let inputs =
            Vec::from_iter((0..rng.usize(2..4)).map(|_| &formulas[rng.usize(..formulas.len())]));
        let (nodes, is_any) = (inputs.iter().map(|input| input.0), rng.bool());
        let node = if is_any { circuit.any(nodes) } else { circuit.all(nodes) };
        let holds = |set: usize| inputs.iter().any(|input| input.1[set] == is_any) == is_any;
        formulas.push((node, (0..SETS).map(holds).collect()));
    }
    let mut censors = Vec::from_iter(0..SETS);
    for rule in 0..rng.usize(1..9) {
        let bodies =
            if rules == Rules::OneAtomBodies { 0..FACTS } else { FACTS - 2..formulas.len() };
        let body = &formulas[rng.usize(bodies)];
        let has_head = rules != Rules::Denials && rng.u8(..3) > 0;
        let head = has_head.then(|| &formulas[rng.usize(..formulas.len())]);
        circuit.require(body.0, head.map_or(Node::FALSE, |head| head.0), rule);
        censors.retain(|&set| !body.1[set] || head.is_some_and(|head| head.1[set]));
    }
    Drawn { circuit, formulas, censors }
}

impl Drawn {
    fn is_disclosable(&self, set: usize) -> bool {
        self.censors.iter().any(|censor| censor & set == set)
    }

    /// Compares both scopes on every node. Returns whether they differ from each other.
    fn check_certain(&self, deadline: Deadline, seed: u64) -> bool {
        let is_optimal = |set: &usize| self.censors.iter().all(|c| c == set || c & set != *set);
        let optimal = Vec::from_iter(self.censors.iter().copied().filter(is_optimal));
        let shared = optimal.iter().fold(SETS - 1, |shared, censor| shared & censor);
        let nodes = Vec::from_iter(self.formulas.iter().map(|formula| formula.0));
        let [iga, ga] =
            [(Scope::Intersection, vec![shared]), (Scope::Each, optimal)].map(|(scope, sets)| {
                let holds = |formula: &Formula| sets.iter().all(|set| formula.1[*set]);
                let actual = certain(self.circuit.clone(), nodes.clone(), scope, deadline).unwrap();
                assert_eq!(
                    actual,
                    Vec::from_iter(self.formulas.iter().map(holds)),
                    "seed {seed}, {scope:?}"
                );
                actual
            });
        iga != ga
    }
}

fn no_deadline() -> Deadline {
    Deadline::after(Duration::MAX)
}

#[test]
fn the_optimal_censor_follows_the_order() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let drawn = draw(&mut rng, Rules::Any);
        let mut order = Vec::from_iter(0..FACTS);
        rng.shuffle(&mut order);
        let mut kept = 0;
        let expected = Vec::from_iter(order.iter().map(|bit| {
            let is_kept = drawn.is_disclosable(kept | 1 << bit);
            kept |= usize::from(is_kept) << bit;
            is_kept
        }));
        let facts = order.iter().map(|bit| drawn.formulas[*bit].0).collect();
        assert_eq!(
            optimal(drawn.circuit.clone(), facts, no_deadline()),
            Ok(expected),
            "seed {seed}"
        );

        let (mut circuit, (node, holds)) = (drawn.circuit, drawn.formulas.last().unwrap());
        circuit.require(Node::TRUE, *node, 0);
        let expected = drawn.censors.iter().any(|censor| holds[*censor]);
        assert_eq!(has_censor(circuit, no_deadline()), Ok(expected), "seed {seed}");
    }
}

#[test]
fn what_is_certain_holds_in_all_optimal_censors() {
    for rules in [Rules::Any, Rules::Denials] {
        let differs = |seed: &u64| {
            draw(&mut Rng::with_seed(*seed), rules).check_certain(no_deadline(), *seed)
        };
        let count = (0..1000).filter(differs).count();
        assert!(count > 40, "the scopes differ on only {count} circuits");
    }
}

#[test]
fn one_atom_bodies_need_no_search() {
    for seed in 0..300 {
        let drawn = draw(&mut Rng::with_seed(seed), Rules::OneAtomBodies);
        assert!(!drawn.check_certain(Deadline::after(Duration::ZERO), seed));
    }
}
