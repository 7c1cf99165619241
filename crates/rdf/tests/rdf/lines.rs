//! The parallel reader of N-Triples and N-Quads, against oxttl.

use fastrand::Rng;
use oxrdf::{GraphName, Quad};
use oxttl::{NQuadsParser, NTriplesParser};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary, Document, Format, Input, ReadOptions, read};

use crate::generate::{damaged_line, valid_line};
use crate::on_threads;

/// What oxttl makes of one line: nothing if it is invalid.
fn by_oxttl(line: &[u8], format: Format) -> Option<Vec<Quad>> {
    let line = [line, b"\n"].concat();
    if format == Format::NQuads {
        return NQuadsParser::new().for_slice(&line).map(Result::ok).collect();
    }
    let triples = NTriplesParser::new().for_slice(&line);
    triples.map(|triple| Some(triple.ok()?.in_graph(GraphName::DefaultGraph))).collect()
}

fn quads(dictionary: &Dictionary, document: &Document) -> Vec<(u32, String)> {
    let statements = document.statements.iter().enumerate();
    statements
        .map(|(at, statement)| {
            let graph = document.graphs.get(at).filter(|graph| **graph != DEFAULT_GRAPH);
            let terms = statement.fact.terms().into_iter().chain(graph.copied());
            let texts: Vec<_> = terms.map(|term| dictionary.text(term)).collect();
            (statement.line, texts.join(" "))
        })
        .collect()
}

#[test]
fn agrees_with_oxttl_on_every_line() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let format = if rng.bool() { Format::NQuads } else { Format::NTriples };
        let (mut text, mut expected, mut invalid) = (b"# start\n".to_vec(), Vec::new(), Vec::new());
        for number in 2..150 {
            let with_graph = format == Format::NQuads || rng.u8(..20) == 0;
            let line = match rng.u8(..10) {
                0 => b" ".to_vec(),
                1..5 => valid_line(rng, with_graph).into_bytes(),
                _ => [b" ", &*damaged_line(rng, with_graph)].concat(),
            };
            match by_oxttl(&line, format) {
                Some(quads) => expected.extend(quads.iter().map(|q| (number, q.to_string()))),
                None => invalid.push(number),
            }
            text.extend(line);
            text.extend(["\n", "\r\n", "\r"][rng.usize(..3)].bytes());
        }
        let input = Input::bytes("random", text);
        let strict = ReadOptions {
            format: Some(format),
            keep_graphs: true,
            block_bytes: [1, 7, 300, 1 << 20][rng.usize(..4)],
            ..ReadOptions::default()
        };
        let skipping = ReadOptions { skip_invalid: true, ..strict.clone() };
        on_threads(rng.usize(1..4), || {
            let mut dictionary = Dictionary::new();
            let document = read(&input, &skipping, &mut dictionary).unwrap();
            assert_eq!(quads(&dictionary, &document), expected, "seed {seed}");
            let summary = format!("skipped {} unreadable statements", invalid.len());
            assert_eq!(document.warnings[0].details().message, summary, "seed {seed}");
            let refusal = read(&input, &strict, &mut Dictionary::new()).unwrap_err();
            let line = refusal.details().place.as_ref().unwrap().line();
            assert_eq!(line, Some(invalid[0].into()), "seed {seed}");
        });
    }
}

#[test]
fn numbers_terms_alike_for_any_threads_and_blocks() {
    let rng = &mut Rng::with_seed(1);
    let lines = (0..2000).map(|_| damaged_line(rng, false));
    let input = Input::bytes("a.nt", lines.collect::<Vec<_>>().join(&b'\n'));
    let [first, others @ ..] = [(1, 1 << 20), (4, 500), (3, 1)].map(|(threads, block_bytes)| {
        let options =
            ReadOptions { block_bytes, lenient: true, skip_invalid: true, ..Default::default() };
        let document = on_threads(threads, || read(&input, &options, &mut Dictionary::new()));
        document.map(|document| (document.statements, document.warnings)).unwrap()
    });
    assert!(first.0.len() > 500);
    assert!(others.iter().all(|other| *other == first));
}

#[test]
fn terms_survive_the_way_through_oxrdf() {
    let rng = &mut Rng::with_seed(2);
    let lines = (0..3000).map(|_| damaged_line(rng, false));
    let input = Input::bytes("a.nt", lines.collect::<Vec<_>>().join(&b'\n'));
    let options = ReadOptions { lenient: true, skip_invalid: true, ..ReadOptions::default() };
    let mut dictionary = Dictionary::new();
    let document = read(&input, &options, &mut dictionary).unwrap();
    for term in document.statements.iter().flat_map(|statement| statement.fact.terms()) {
        let found = dictionary.find(dictionary.term(term).as_ref());
        assert_eq!(found, Some(term), "{}", dictionary.text(term));
    }
}

#[test]
fn reports_progress_up_to_the_size() {
    let input = Input::bytes("a.nt", "<a:s> <a:p> <a:o> .\n".repeat(10_000));
    let seen = std::sync::Mutex::new(Vec::new());
    let options = ReadOptions { block_bytes: 4096, ..ReadOptions::default() };
    let progress = |bytes| seen.lock().unwrap().push(bytes);
    tacita_rdf::read_with_progress(&input, &options, &mut Dictionary::new(), &progress).unwrap();
    let seen = seen.into_inner().unwrap();
    assert!(seen.is_sorted() && seen.len() > 10);
    assert_eq!(seen.last().copied(), input.size());
}
