//! The fused engine against `collections`, on random programs.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;
use tacita_engine::{Engine, Live, run_batch};

use crate::generator::{Declared, Generator, INPUTS, LAST_WORD};
use crate::support::{ENGINES, checked, pruned, setup};

type Data = BTreeSet<(&'static str, Vec<u32>)>;

/// The seeds to try. `TACITA_SEEDS=1000..50000` asks for others.
fn seeds(count: u64) -> Range<u64> {
    let Ok(asked) = std::env::var("TACITA_SEEDS") else { return 0..count };
    let (first, end) = asked.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn random_row(rng: &mut Rng) -> (&'static str, Vec<u32>) {
    let (input, width) = rng.choice(INPUTS).unwrap();
    (input, (0..width).map(|_| rng.u32(1..=LAST_WORD)).collect())
}

/// Some of the derived relations. With all of them reported, few could be inlined or pruned.
fn reported(generated: &Generator, rng: &mut Rng, widest: usize) -> Vec<Declared> {
    let derived = generated.relations[INPUTS.len()..].iter().filter(|r| r.width <= widest).rev();
    derived.enumerate().filter(|(at, _)| *at == 0 || rng.bool()).map(|(_, r)| r.clone()).collect()
}

/// Each row of a trace with the rounds in which it enters and leaves.
fn lifetimes(words: &[u32], width: usize) -> BTreeSet<Vec<u32>> {
    let mut changes = BTreeMap::<_, BTreeMap<u32, i32>>::new();
    for row in words.chunks(width + 2) {
        *changes.entry(&row[..width]).or_default().entry(row[width]).or_default() +=
            row[width + 1].cast_signed();
    }
    let lifetimes = changes.into_iter().filter_map(|(row, by_round)| {
        let mut count = 0;
        let turns = by_round.into_iter().filter(|(_, change)| {
            count += change;
            (count > 0) != (count - change > 0)
        });
        let rounds = turns.map(|(round, _)| round).collect_vec();
        (!rounds.is_empty()).then(|| [row, &rounds].concat())
    });
    lifetimes.collect()
}

#[test]
fn batch_runs_agree() {
    let (mut with_rows, mut with_late_rounds) = (0, 0);
    for seed in seeds(600) {
        let (generated, mut rng) = (Generator::program(seed), Rng::with_seed(!seed));
        let outputs = reported(&generated, &mut rng, usize::MAX);
        let outputs = outputs.into_iter().map(|output| (output, rng.bool())).collect_vec();
        let marks = outputs.iter().map(|(output, is_traced)| {
            format!(".{} {}.", if *is_traced { "trace" } else { "output" }, output.name)
        });
        let text = format!("{}{}", generated.text, marks.format("\n"));
        let data = (0..rng.u8(5..40)).map(|_| random_row(&mut rng)).collect_vec();
        // Pruning can take a relation out of the rounds, which changes its trace.
        let program = if seed % 2 == 0 { pruned(&text) } else { checked(&text) };
        let [fused, collections] = ENGINES.map(|engine| {
            let mut results =
                run_batch(&program, setup(engine, 1 + seed as usize % 3), &|share, feed| {
                    share
                        .of(&data)
                        .iter()
                        .for_each(|(name, row)| feed.push(program.input(name).unwrap(), row));
                })
                .unwrap_or_else(|halt| panic!("seed {seed}: {halt:?}\n{text}"));
            let rows = outputs.iter().map(|(Declared { name, width }, is_traced)| {
                let words = if *is_traced { width + 2 } else { 1.max(*width) };
                let all = results.take(name).unwrap().into_words(words).unwrap().concat();
                let rows = || all.chunks(words).map(Vec::from).collect();
                (name, *width, if *is_traced { lifetimes(&all, *width) } else { rows() })
            });
            rows.collect_vec()
        });
        assert_eq!(fused, collections, "seed {seed}\n{text}\n{data:?}");
        with_rows += u64::from(fused.iter().any(|(_, _, rows)| rows.len() > 1));
        let is_late = |width, row: &Vec<u32>| row[width..].iter().any(|&round| round > 1);
        with_late_rounds +=
            u64::from(fused.iter().any(|(_, w, all)| all.iter().any(|r| is_late(*w, r))));
    }
    let count = seeds(600).count() as u64;
    assert!(
        with_rows > count / 3 && with_late_rounds > count / 20,
        "{with_rows}, {with_late_rounds}"
    );
}

#[test]
fn live_runs_agree() {
    let mut with_removals = 0;
    for seed in seeds(300) {
        let (generated, mut rng) = (Generator::program(1 << 32 | seed), Rng::with_seed(seed));
        let marks =
            reported(&generated, &mut rng, 3).into_iter().map(|r| format!(".output {}.", r.name));
        let text = format!("{}{}", generated.text, marks.format("\n"));
        let programs = [(Engine::Fused, pruned(&text)), (Engine::Collections, checked(&text))];
        let [fused, collections] = programs.map(|(engine, program)| {
            let setup = setup(engine, 1 + seed as usize % 2);
            let mut live = Live::start(&program, setup, Arc::new(|_, _| {})).unwrap();
            let (mut rng, mut data, mut changes) = (rng.clone(), Data::new(), Vec::new());
            for epoch in 0..16 {
                for _ in 0..if epoch == 0 { 20 } else { rng.u8(1..4) } {
                    let row = random_row(&mut rng);
                    let is_added = data.insert(row.clone()) || !data.remove(&row);
                    live.update(program.input(row.0).unwrap(), &row.1, is_added);
                }
                live.seal().unwrap();
                if rng.bool() {
                    changes.extend(live.settle().unwrap());
                }
            }
            changes.into_iter().chain(live.settle().unwrap()).sorted().collect_vec()
        });
        assert_eq!(fused, collections, "seed {seed}\n{text}");
        with_removals += u64::from(fused.iter().any(|change| !change.is_added));
    }
    assert!(with_removals > seeds(300).count() as u64 / 3, "only {with_removals} took rows back");
}
