//! Planned queries against the unplanned ones, which the SPARQL library answers on its own.

use fastrand::Rng;
use itertools::Itertools;
use spareval::{QueryEvaluator, QueryResults};
use tacita::oxrdf::{Dataset, GraphName};
use tacita::{Input, Query, Semantics};

use crate::support::{new_loader, seeds};

fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect_vec()).unwrap()
}

fn group(rng: &mut Rng, depth: usize) -> String {
    let variable = |rng: &mut Rng| pick(rng, "?a ?b ?c ?d");
    let node = |rng: &mut Rng| pick(rng, "?a ?a ?b ?b ?c ?d [] <x:0> <x:1>");
    let part = |rng: &mut Rng| match rng.usize(..if depth == 0 { 6 } else { 14 }) {
        0..5 => format!(
            "{} {} {} .",
            node(rng),
            pick(rng, "<x:p> <x:p> <x:q> <x:q> ?p <x:p>/<x:q> <x:p>+"),
            node(rng)
        ),
        5 => format!("VALUES {} {{ <x:0> <x:2> {} }}", variable(rng), pick(rng, "<x:3> UNDEF")),
        6 | 7 => format!("OPTIONAL {}", group(rng, depth - 1)),
        8 => format!("{} UNION {}", group(rng, depth - 1), group(rng, depth - 1)),
        9 => format!("MINUS {}", group(rng, depth - 1)),
        10 => format!("FILTER {}EXISTS {}", pick(rng, " NOT\t"), group(rng, 0)),
        11 => format!("FILTER({} != {})", variable(rng), variable(rng)),
        12 => format!("{{ SELECT {} ?a ?b {} }}", pick(rng, " DISTINCT"), group(rng, depth - 1)),
        _ => group(rng, depth - 1),
    };
    format!("{{ {} }}", (0..rng.usize(1..4)).map(|_| part(rng)).join(" "))
}

#[test]
fn planning_changes_no_solution() {
    let mut answered = 0;
    for seed in seeds(10) {
        let mut rng = Rng::with_seed(seed);
        let mut fact =
            || format!("<x:{}> <x:{}> <x:{}> .", rng.u8(..4), pick(&mut rng, "p q"), rng.u8(..4));
        let data = Input::text("d.nt", (0..8).map(|_| fact()).join("\n"));
        let instance = new_loader().data(data).workers(1).load().unwrap();
        let censor = instance.censor(Semantics::Mpv).unwrap();
        let dataset: Dataset =
            censor.published().map(|t| t.in_graph(GraphName::DefaultGraph)).collect();
        for _ in 0..30 {
            let form =
                rng.choice(["?a ?b ?c ?d ?p", "DISTINCT ?a ?b", "(COUNT(*) AS ?n)"]).unwrap();
            let text = format!("SELECT {form} {}", group(&mut rng, 2));
            let parsed = spargebra::SparqlParser::new().parse_query(&text).unwrap();
            let evaluator = QueryEvaluator::new().without_optimizations();
            let Ok(QueryResults::Solutions(rows)) = evaluator.prepare(&parsed).execute(&dataset)
            else {
                panic!("{text}")
            };
            let width = rows.variables().len();
            let rows = rows
                .map(Result::unwrap)
                .map(|row| format!("{:?}", (0..width).map(|at| row.get(at)).collect_vec()));
            let expected = rows.sorted().collect_vec();
            let answers = censor.query(&Query::parse(Input::text("q.rq", &text)).unwrap()).unwrap();
            let actual = answers.rows().map(|row| format!("{row:?}")).sorted().collect_vec();
            assert!(
                actual == expected,
                "seed {seed}: {} rows for {}: {text}",
                actual.len(),
                expected.len()
            );
            answered += usize::from(expected.len() > 1);
        }
    }
    assert!(answered > 50, "only {answered} queries had several solutions");
}
