//! Tests of the dictionary, the readers and the writers, through the crate's API.
#![cfg(test)]

mod bad_input;
mod blank_nodes;
mod formats;
mod generate;
mod lines;
mod outputs;
mod patch;
mod sorting;
mod values;
mod w3c;

use tacita_diagnostic::Result;
use tacita_logic::Fact;
use tacita_rdf::{Dictionary, Document, Input, ReadOptions, SortedFacts};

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
