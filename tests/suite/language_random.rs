//! Conditions, paths, lists, variable properties and replacements against the oracle.

use spargebra::SparqlParser;
use tacita_oracle::{Features, Instance, NAMESPACE};

use crate::support::seeds;
use crate::{exact, exact_queries, explain_random, random, stream_random, verify};

const LANGUAGE: Features = Features::LANGUAGE;
const IN_QL: Features = Features::LANGUAGE_IN_QL;

#[test]
fn every_random_block_is_sparql() {
    let prefixes = format!(
        "PREFIX : <{NAMESPACE}> PREFIX owl: <urn:owl:> PREFIX rdf: <urn:rdf:>
         PREFIX rdfs: <urn:rdfs:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>"
    );
    for seed in seeds(300) {
        let instance = Instance::random(seed, LANGUAGE);
        for block in instance.rules.iter().flat_map(|rule| rule.patterns()) {
            let query = SparqlParser::new().parse_query(&format!("{prefixes} ASK {block}"));
            assert!(query.is_ok(), "seed {seed}: {block}\n{query:?}");
        }
    }
}

#[test]
fn censors_in_owl_2_ql() {
    random::agrees_with_the_oracle(IN_QL, 1200);
}

#[test]
fn censors_with_all_features() {
    random::agrees_with_the_oracle(LANGUAGE, 1200);
}

#[test]
fn larger_censors() {
    random::agrees_with_the_oracle(IN_QL.large(), 300);
    random::agrees_with_the_oracle(LANGUAGE.large(), 300);
}

#[test]
fn the_guarantees_hold() {
    random::keeps_the_guarantees(IN_QL, LANGUAGE, 300);
}

#[test]
fn streams_in_owl_2_ql() {
    stream_random::one_by_one(IN_QL, 600, 6);
}

#[test]
fn streams_with_all_features() {
    stream_random::one_by_one(LANGUAGE, 400, 6);
}

#[test]
fn optimal_censors() {
    for features in [IN_QL, LANGUAGE] {
        exact::agrees_with_the_oracle(features.without_replacements(), 100);
    }
}

#[test]
fn answers_under_iga_and_ga() {
    for features in [IN_QL, LANGUAGE] {
        exact_queries::agree_with_the_oracle(features.without_replacements(), 200);
    }
}

#[test]
fn verdicts() {
    for features in [IN_QL, LANGUAGE] {
        verify::passes_censors_and_judges_subsets(features, 100);
    }
}

#[test]
fn explanations() {
    for features in [IN_QL, LANGUAGE] {
        explain_random::explains_every_fact(features, 100);
    }
}
