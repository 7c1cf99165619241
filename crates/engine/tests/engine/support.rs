//! What the tests share.

use std::sync::Arc;

use tacita_engine::{Checked, Engine, Function, Program, Setup};

pub const ENGINES: [Engine; 2] = [Engine::Fused, Engine::Collections];

const DECLARATIONS: &str = "
    .input edge(term, term). .view result(term, term). .output result.
    .test even(term). .function half(term, term). .function mix(term, term, term).";

pub fn parse(rules: &str) -> Program {
    let mut program = Program::default();
    program.extend_from_text(&format!("{DECLARATIONS}\n{rules}"), &|_| None).unwrap();
    program
}

pub fn checked(rules: &str) -> Arc<Checked> {
    Arc::new(Checked::new(parse(rules)).unwrap())
}

pub fn pruned(rules: &str) -> Arc<Checked> {
    let mut program = parse(rules);
    program.prune();
    Arc::new(Checked::new(program).unwrap())
}

pub fn setup(engine: Engine, workers: usize) -> Setup {
    let functions: [(_, Function); 3] = [
        ("even", Arc::new(|w| u32::from(w[0] % 2 == 0))),
        ("half", Arc::new(|w| w[0] / 2)),
        ("mix", Arc::new(|w| (w[0] + 2 * w[1]) % 4 + 1)),
    ];
    let limits = [("pairs".to_owned(), 1000)].into_iter().collect();
    Setup {
        engine,
        workers,
        functions: functions.into_iter().collect(),
        limits,
        ..Setup::default()
    }
}
