//! No input makes a reader panic, and whatever is read is written so that it reads back the same.
#![no_main]

use libfuzzer_sys::fuzz_target;
use tacita_rdf::{Dictionary, Format, Input, ReadOptions, SortedFacts, read};

fn convert(bytes: &[u8], options: &ReadOptions) -> Option<Vec<u8>> {
    let mut dictionary = Dictionary::new();
    let document = read(&Input::bytes("input", bytes), options, &mut dictionary).ok()?;
    let facts = document.statements.iter().map(|statement| statement.fact).collect();
    let mut out = Vec::new();
    SortedFacts::new(&dictionary, vec![facts]).write(&dictionary, &mut out).ok()?;
    Some(out)
}

fuzz_target!(|bytes: &[u8]| {
    for lenient in [false, true] {
        let options = ReadOptions { lenient, block_bytes: 64, ..ReadOptions::default() };
        let skipping = ReadOptions { skip_invalid: true, keep_graphs: true, ..options.clone() };
        let Some(written) = convert(bytes, &skipping) else { continue };
        assert!(written.split_inclusive(|byte| *byte == b'\n').is_sorted());
        // A first line, which is dropped, keeps odd terms from being taken for another kind of file.
        let again = [b"<a:s> <a:p> <<( <a:s> <a:p> <a:o> )>> .\n", &written[..]].concat();
        let again = convert(&again, &ReadOptions { format: Some(Format::NTriples), ..options });
        assert_eq!(
            again.as_deref().map(String::from_utf8_lossy),
            Some(String::from_utf8_lossy(&written))
        );
    }
});
