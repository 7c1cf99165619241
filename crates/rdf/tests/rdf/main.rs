//! Tests of the dictionary, the readers and the writers, through the crate's API.
#![cfg(test)]

mod bad_input;
mod blank_nodes;
mod datasets;
mod digests;
mod formats;
mod generate;
mod lines;
mod outputs;
mod patch;
mod pretty;
mod round_trips;
mod sorting;
mod values;
mod w3c;
mod writers;

use tacita_diagnostic::Result;
use tacita_logic::Fact;
use tacita_rdf::{
    Dataset, Dictionary, Document, Format, Graphs, Input, Prefixes, ReadOptions, SortedFacts,
};

const FORMATS: [Format; 6] = [
    Format::NTriples,
    Format::NQuads,
    Format::Turtle,
    Format::TriG,
    Format::RdfXml,
    Format::JsonLd,
];

fn facts(document: &Document) -> Vec<Fact> {
    document.statements.iter().map(|statement| statement.fact).collect()
}

fn written(dictionary: &Dictionary, facts: Vec<Fact>) -> String {
    let mut out = Vec::new();
    SortedFacts::new(dictionary, vec![facts]).write(dictionary, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// A file as canonical N-Triples, and as a document.
fn convert_with(
    name: &str,
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<(String, Document)> {
    let mut dictionary = Dictionary::new();
    let document = tacita_rdf::read(&Input::bytes(name, bytes), options, &mut dictionary)?;
    Ok((written(&dictionary, facts(&document)), document))
}

#[track_caller]
fn convert(name: &str, bytes: impl AsRef<[u8]>) -> String {
    match convert_with(name, bytes, &ReadOptions::default()) {
        Ok((text, _)) => text,
        Err(refusal) => panic!("{refusal}"),
    }
}

/// A file in another syntax, with its own prefixes and some more. Invalid terms are kept.
fn rewrite(name: &str, text: &str, more: &[(&str, &str)], format: Format) -> Result<String> {
    let dictionary = &mut Dictionary::new();
    let options = ReadOptions { keep_graphs: true, lenient: true, ..ReadOptions::default() };
    let documents = [tacita_rdf::read(&Input::bytes(name, text), &options, dictionary)?];
    let (facts, graphs) = (facts(&documents[0]), &Graphs::of_documents(&documents));
    if format.has_graphs() {
        dictionary.label_graphs(facts.iter().flat_map(|f| graphs.of(*f).iter().map(|g| (*f, *g))));
    }
    let prefixes: &mut Prefixes = &mut documents[0].prefixes.clone();
    more.iter().for_each(|(prefix, namespace)| prefixes.insert(*prefix, *namespace));
    let facts = &SortedFacts::new(dictionary, vec![facts]);
    let dataset = Dataset { facts, graphs, prefixes, dictionary };
    dataset.check(format)?;
    let mut out = Vec::new();
    dataset.write(format, &mut out).unwrap();
    Ok(String::from_utf8(out).unwrap())
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[track_caller]
fn assert_says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "no `{part}` in: {message}");
    }
}
