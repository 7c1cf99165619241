//! The N-Triples reader keeps exactly the lines that oxttl reads, with the same terms.
#![no_main]

use libfuzzer_sys::fuzz_target;
use oxttl::NTriplesParser;
use tacita_rdf::{Dictionary, Format, Input, ReadOptions, read};

fn by_oxttl(line: &[u8]) -> Option<String> {
    let line = [line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line), b"\n"].concat();
    let triples: Result<Vec<_>, _> = NTriplesParser::new().for_slice(&line).collect();
    Some(format!("{} .\n", triples.ok()?.first()?))
}

fuzz_target!(|text: &[u8]| {
    // A first triple keeps the text from being taken for an archive, UTF-16 or HTML.
    let text = [b"<a:s> <a:p> <a:o> .\n", text].concat();
    let options = ReadOptions {
        format: Some(Format::NTriples),
        skip_invalid: true,
        block_bytes: 1 + text.len() % 97,
        ..ReadOptions::default()
    };
    let mut dictionary = Dictionary::new();
    let document = match read(&Input::bytes("a.nt", &text), &options, &mut dictionary) {
        Ok(document) => document,
        Err(refusal) => {
            let cause = &refusal.details().message;
            return assert!(cause.contains("nesting") || cause.contains("tar archive"), "{cause}");
        }
    };
    let mut lines = String::new();
    for statement in document.statements {
        dictionary.push_line(&mut lines, statement.fact);
    }
    let expected: String = text.split(|byte| b"\r\n".contains(byte)).filter_map(by_oxttl).collect();
    assert_eq!(lines, expected);
});
