//! Both engines against plain Rust, on random graphs, in batch and under random updates.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use tacita_engine::{Checked, Engine, Halt, Live, Mode, Program, run_batch, stage_count};

use crate::support::{ENGINES, checked, parse, pruned, setup};

type Pairs = BTreeSet<(u32, u32)>;

fn batch(
    program: &Arc<Checked>,
    engine: Engine,
    edges: &Pairs,
    workers: usize,
) -> Result<Pairs, Halt> {
    let (input, edges) = (program.input("edge")?, Vec::from_iter(edges));
    let mut outputs = run_batch(program, setup(engine, workers), &|share, feed| {
        share.of(&edges).iter().for_each(|(a, b)| feed.push(input, &[*a, *b]));
    })?;
    Ok(outputs.take("result")?.decode(|[a, b]| (a, b))?.into_iter().flatten().collect())
}

fn agrees(rules: &str, model: impl Fn(&Pairs) -> Pairs) {
    let program = pruned(rules);
    let mut nonempty = 0;
    for (seed, engine) in (0..12).cartesian_product(ENGINES) {
        let (mut rng, workers) = (fastrand::Rng::with_seed(seed), 1 + seed as usize % 3);
        let input = program.input("edge").unwrap();
        let mut live = Live::start(&program, setup(engine, workers), Arc::new(|_, _| {})).unwrap();
        let (mut edges, mut result) = (Pairs::new(), Pairs::new());
        for _ in 0..12 {
            for _ in 0..rng.u8(1..4) {
                let edge = (rng.u32(1..7), rng.u32(1..7));
                let is_added = edges.insert(edge) || !edges.remove(&edge);
                live.update(input, &[edge.0, edge.1], is_added);
                live.seal().unwrap();
            }
            for change in live.settle().unwrap() {
                let row = (change.row[0], change.row[1]);
                assert!(if change.is_added { result.insert(row) } else { result.remove(&row) });
            }
            assert_eq!(result, model(&edges), "{engine:?}, seed {seed}, {edges:?}");
            nonempty += usize::from(!result.is_empty());
        }
        assert_eq!(
            batch(&program, engine, &edges, workers).unwrap(),
            result,
            "{engine:?}, seed {seed}"
        );
    }
    assert!(nonempty > 40, "the instances are too dull");
}

fn compose(left: &Pairs, right: &Pairs) -> Pairs {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.1 == b.0).map(|(a, b)| (a.0, b.1)).collect()
}

fn fixpoint(mut pairs: Pairs, step: impl Fn(&Pairs) -> Pairs) -> Pairs {
    loop {
        let next = step(&pairs);
        if next == pairs {
            return pairs;
        }
        pairs = next;
    }
}

fn paths(edges: &Pairs) -> Pairs {
    fixpoint(edges.clone(), |paths| paths | &compose(paths, edges))
}

#[test]
fn recursion() {
    agrees("result(A, B) :- edge(A, B). result(A, C) :- result(A, B), result(B, C).", paths);
}

#[test]
fn negation_inside_a_recursion() {
    let rules =
        "result(A, B) :- edge(A, B). result(A, C) :- result(A, B), edge(B, C), !edge(C, C).";
    agrees(rules, |edges| {
        let steps = edges.iter().filter(|e| !edges.contains(&(e.1, e.1))).copied().collect();
        fixpoint(edges.clone(), |paths| paths | &compose(paths, &steps))
    });
}

#[test]
fn tables_functions_and_constants() {
    let rules = ".table name(term, term). name(1, 10). name(1, 11). name(2, 12).
        result(N, H) :- edge(A, B), name(A, N), half(B, H), !even(B), A != B.
        result(0, 0) :- !edge(3, _).";
    agrees(rules, |edges| {
        let odd = edges.iter().filter(|(a, b)| b % 2 == 1 && a != b).map(|(a, b)| (*a, b / 2));
        let mut result = compose(&[(10, 1), (11, 1), (12, 2)].into(), &odd.collect());
        result.extend(edges.iter().all(|edge| edge.0 != 3).then_some((0, 0)));
        result
    });
}

/// The rows of the key 0, which no edge has, use up more and more of the planner's effort.
#[test]
fn tables_give_the_same_whether_or_not_they_are_folded() {
    for (seed, unused) in [0, 0, 0, 1500, 2700, 4000, 8000, 20_000].into_iter().enumerate() {
        let mut rng = fastrand::Rng::with_seed(seed as u64);
        let mut up: Pairs = (0..10 + 10 * seed).map(|_| (rng.u32(1..6), rng.u32(1..15))).collect();
        up.extend((0..unused).map(|n| (0, n + 1)));
        let rows: String = up.iter().map(|(a, b)| format!("up({a}, {b}).\n")).collect();
        let rules = format!(
            ".table up(term, term). .table picked(term). .view lifted(term, term).
            picked(2). picked(3). picked(11). {rows}
            lifted(X, Y) :- edge(X, Y).
            lifted(Z, Y) :- edge(X, Y), up(X, Z).
            lifted(X, Z) :- edge(X, Y), !even(X), up(Y, Z).
            lifted(Z, Y) :- edge(4, Y), up(Y, Z).
            result(X, Y) :- lifted(X, Y), picked(X).
            result(H, X) :- lifted(X, Y), !picked(X), half(Y, H).
            result(Z, X) :- lifted(X, 3), X != 2, up(X, Z)."
        );
        let above = |x| up.range((x, 0)..(x + 1, 0)).map(|pair| pair.1);
        agrees(&rules, |edges| {
            let mut lifted = edges.clone();
            for &(x, y) in edges {
                lifted.extend(above(x).map(|z| (z, y)));
                lifted.extend(above(y).filter(|_| x % 2 == 1).map(|z| (x, z)));
                lifted.extend(above(y).filter(|_| x == 4).map(|z| (z, y)));
            }
            let mut result = Pairs::new();
            for (x, y) in lifted {
                result.insert(if [2, 3, 11].contains(&x) { (x, y) } else { (y / 2, x) });
                result.extend(above(x).filter(|_| y == 3 && x != 2).map(|z| (z, x)));
            }
            result
        });
    }
}

#[test]
fn rounds_with_a_recursion_inside() {
    let rules = ".view cut(term, term). .view path(term, term).
        result(A, B) :- edge(A, B), !cut(A, B).
        path(A, B) :- result(A, B), A != B.
        path(A, C) :- path(A, B), result(B, C).
        next cut(A, B) :- edge(A, B), even(A), !path(B, 1).
        next cut(A, B) :- cut(A, B).";
    agrees(rules, |edges| {
        fixpoint(edges.clone(), |kept| {
            let first: Pairs = kept.iter().filter(|(a, b)| a != b).copied().collect();
            let paths = &first | &compose(&first, &paths(kept));
            kept.iter().filter(|(a, b)| a % 2 == 1 || paths.contains(&(*b, 1))).copied().collect()
        })
    });
}

#[test]
fn a_part_is_subtracted_from_its_whole() {
    let rules = ".stored all(term, term). .view cut(term, term). .view kept(term, term).
        all(A, B) :- edge(A, B).
        kept(A, B) :- all(A, B), !cut(A, B).
        next cut(A, B) :- all(A, B), !kept(B, _).
        next cut(A, B) :- cut(A, B).
        result(A, B) :- all(A, B), !cut(A, B).
        result(B, 0) :- all(A, B), even(B), !cut(A, B).
        result(0, A) :- all(A, B), !cut(B, A).";
    let declared = format!("{rules} .within cut all.");
    agrees(&declared, |edges| {
        let goes_on = |kept: &Pairs, b| kept.iter().any(|next| next.0 == b);
        let kept = fixpoint(edges.clone(), |kept| {
            kept.iter().filter(|edge| goes_on(kept, edge.1)).copied().collect()
        });
        let cut = edges - &kept;
        let even = kept.iter().filter(|edge| edge.1 % 2 == 0).map(|edge| (edge.1, 0));
        let one_way = edges.iter().filter(|(a, b)| !cut.contains(&(*b, *a))).map(|e| (0, e.0));
        kept.iter().copied().chain(even).chain(one_way).collect()
    });
    for mode in [Mode::Batch, Mode::Live] {
        let stages = |rules| stage_count(&checked(rules), mode).unwrap();
        assert!(stages(&declared) < stages(rules));
    }
}

#[test]
fn sets_as_values() {
    let rules = ".type pair = 2 term. .type walk = 3 pair. .view walks(walk). .view long(walk).
        walks(W) :- edge(A, B), edge(B, C), edge(C, D), set(W, (A, B), (B, C), (C, D)).
        long(W) :- walks(W), subset(V, W), walks(V).
        result(A, B) :- walks(W), !long(W), member((A, B), W).";
    agrees(rules, |edges| {
        let after = |edge: &(u32, u32)| edges.range((edge.1, 0)..(edge.1 + 1, 0));
        let walks: Vec<Pairs> = (edges.iter())
            .flat_map(|a| after(a).flat_map(move |b| after(b).map(move |c| [*a, *b, *c].into())))
            .collect();
        let is_minimal = |w: &&Pairs| !walks.iter().any(|v| v != *w && v.is_subset(w));
        walks.iter().filter(is_minimal).flatten().copied().collect()
    });
}

#[test]
fn a_join_past_its_limit_halts_every_worker() {
    let program = checked("@limit(pairs) result(A, B) :- edge(X, A), edge(X, B).");
    let star = |size| (0..size).map(|leaf| (1, leaf)).collect();
    for engine in ENGINES {
        assert_eq!(batch(&program, engine, &star(31), 3).unwrap().len(), 961);
        for size in [32, 5000] {
            assert_eq!(batch(&program, engine, &star(size), 3), Err(Halt::Limit("pairs".into())));
        }
    }
}

#[test]
fn rows_that_are_taken_back_no_longer_count() {
    let program = checked("@limit(pairs) result(A, B) :- edge(X, A), edge(X, B).");
    let input = program.input("edge").unwrap();
    for engine in ENGINES {
        let mut live = Live::start(&program, setup(engine, 1), Arc::new(|_, _| {})).unwrap();
        for is_added in [true, false].repeat(10) {
            (0..20).for_each(|leaf| live.update(input, &[1, leaf], is_added));
            live.seal().unwrap();
            assert_eq!(live.settle().unwrap().len(), 400);
        }
    }
}

#[test]
fn more_rules_need_no_more_operators() {
    let stages = |rules: u32| {
        let rule = |n| format!("result(A, {n}) :- edge(A, B), edge(B, {n}), !edge(A, {n}).\n");
        stage_count(&checked(&(0..rules).map(rule).collect::<String>()), Mode::Live).unwrap()
    };
    assert_eq!(stages(200), stages(2));
}

#[test]
fn a_printed_program_reads_back() {
    let program = parse(
        ".type pair = 2 term. .table t(number). t(4). 
        % What.
        .stored p(pair). .rare p. .within p edge.
        % Why.
        @limit(p.rows) next p((A, 7)) :- edge(A, _), !t(A), A != 2.",
    );
    let mut text = Vec::new();
    program.write(&mut text, &|word| word.to_string()).unwrap();
    let mut again = Program::default();
    again.extend_from_text(&String::from_utf8(text).unwrap(), &|_| None).unwrap();
    assert_eq!(again, program);
}
