//! The patch reader gives the same however its bytes arrive, and reads back what it lets through.
#![no_main]

use libfuzzer_sys::fuzz_target;
use tacita_rdf::patch::{Parser, Update, push_block};
use tacita_rdf::{Dictionary, ReadOptions};

fn parse(text: &[u8], piece_bytes: usize) -> Vec<Update> {
    let mut parser = Parser::new("patch".into(), ReadOptions::default());
    // An unfinished block is refused, and the transactions before it stand.
    drop(text.chunks(piece_bytes).try_for_each(|p| parser.feed(p)).and_then(|()| parser.finish()));
    parser.take()
}

fuzz_target!(|text: &[u8]| {
    let updates = parse(text, usize::MAX);
    assert_eq!(updates, parse(text, 1 + text.len() % 13));
    let mut dictionary = Dictionary::new();
    let facts_of = |updates: &[Update], dictionary: &mut Dictionary| -> Vec<_> {
        let edits = updates.iter().flat_map(|update| update.intern(dictionary, drop).unwrap());
        edits.map(|edit| (edit.fact, edit.graph)).collect()
    };
    let facts = facts_of(&updates, &mut dictionary);
    let mut block = String::new();
    push_block(&mut block, &dictionary, &[], &facts);
    assert_eq!(facts_of(&parse(block.as_bytes(), usize::MAX), &mut dictionary), facts);
});
