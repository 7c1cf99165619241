//! Certain answers against the oracle, on seeded random instances and queries.

use fastrand::Rng;
use tacita::{Input, Query};
use tacita_oracle::{Answers, Features, Instance, Model, Options, Term};

use crate::support::{loader, new_loader, seeds, semantics};

const QUERIES: usize = 6;

/// The rows in the oracle's terms. A true `ASK` has one empty row.
pub fn rows_of(answers: &tacita::Answers) -> Vec<Vec<Term>> {
    let term = |term: Option<_>| Term::parse(&format!("{}", term.unwrap())).unwrap().canonical();
    let rows = answers.rows().map(|row| row.into_iter().map(term).collect());
    rows.chain(answers.boolean().filter(|is_true| *is_true).map(|_| Vec::new())).collect()
}

fn agrees_with_the_oracle(features: Features, count: u64) {
    let (mut asked, mut answered) = (0, 0);
    for seed in seeds(count) {
        let mut instance = Instance::random(seed, features);
        let options =
            Options { ampv: seed % 2 == 1, asserted_only: seed % 3 == 2, ..Options::default() };
        let files = if seed % 4 == 0 {
            instance.rules.clear();
            new_loader()
                .ontology(Input::text("ontology.ttl", instance.ontology_turtle()))
                .data(Input::text("data.nt", instance.data_ntriples()))
                .workers(1)
        } else {
            loader(&instance)
        };
        let model = Model::new(&instance);
        let Ok(outcome) = model.censor(options) else { continue };
        let loaded = files.asserted_only(options.asserted_only).load().unwrap();
        let censor = loaded.censor(semantics(options.ampv));
        let censor =
            censor.unwrap_or_else(|error| panic!("{error}\nseed {seed}, {options:?}\n{instance}"));
        let mut rng = Rng::with_seed(seed);
        for _ in 0..QUERIES {
            let query = instance.random_query(&mut rng);
            let expected = model.answers(&query, &outcome.published);
            let context = || format!("seed {seed}, {options:?}\n{}\n{instance}", query.sparql());
            let ask = |text| {
                let answers = censor.query(&Query::parse(Input::text("query.rq", text)).unwrap());
                rows_of(&answers.unwrap_or_else(|error| panic!("{error}\n{}", context())))
            };
            let mut rows = ask(query.sparql());
            rows.sort();
            assert_eq!(rows, Vec::from_iter(expected.clone()), "{}", context());

            // Without DISTINCT only blank nodes are existential, so the others are made ones.
            if let (Some(text), false) = (with_blank_nodes(&query), query.select.is_empty()) {
                assert_eq!(Answers::from_iter(ask(text)), expected, "as a bag: {}", context());
            }
            asked += 1;
            answered += usize::from(!expected.is_empty());
        }
    }
    assert!(answered * 4 > asked, "only {answered} of {asked} queries had an answer");
}

/// A plain `SELECT` with a blank node for each variable that is not selected, unless it has a
/// filter.
fn with_blank_nodes(query: &tacita_oracle::Query) -> Option<String> {
    let text = query.sparql().replace("SELECT DISTINCT", "SELECT");
    let (head, body) = text.split_once("WHERE").filter(|_| !text.contains("FILTER"))?;
    let word = |word: &str| match word.strip_prefix('?') {
        Some(name) if !head.contains(&format!("{word} ")) => format!("_:was_{name}"),
        _ => word.to_owned(),
    };
    Some(format!("{head}WHERE {}", body.split(' ').map(word).collect::<Vec<_>>().join(" ")))
}

#[test]
fn answers_agree_with_the_oracle_in_ql() {
    agrees_with_the_oracle(Features::QL, 80);
}

#[test]
fn answers_agree_with_the_oracle_with_every_feature() {
    agrees_with_the_oracle(Features::ALL, 80);
}
