//! The reader of RDF Patch.

use tacita_rdf::patch::{Fate, Parser, Update};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary, Format, ReadOptions, parse_str};

fn parse(pieces: &[&[u8]]) -> (Vec<Update>, bool) {
    let options = ReadOptions { max_line_bytes: 200, ..ReadOptions::default() };
    let mut parser = Parser::new("u".into(), options);
    let fed = pieces.iter().try_for_each(|piece| parser.feed(piece));
    let is_whole = fed.and_then(|()| parser.finish()).is_ok();
    (parser.take(), is_whole)
}

#[test]
fn terms_mean_what_they_mean_in_turtle() {
    let objects = r#"1 -01 +1.50 .5 1e3 1.E-2 true "a#b" "\u00e9\"" "x"@EN-gb <x:\u0061#b> _:b.c"#;
    for object in objects.split(' ') {
        for end in [".", " .", "\t. # A <x:s> <x:p> 7 ."] {
            let mut dictionary = Dictionary::new();
            let turtle = format!("_:s <x:p> {object} .");
            let expected = parse_str("t", &turtle, Format::Turtle, &mut dictionary).unwrap();
            let (updates, _) = parse(&[format!("A <_:s> <x:p> {object}{end}").as_bytes()]);
            assert_eq!(updates[0].fate, Fate::Committed, "{object}{end}");
            let edit = updates[0].intern(&mut dictionary, drop).unwrap()[0];
            assert_eq!((edit.fact, edit.graph), (expected.statements[0].fact, DEFAULT_GRAPH));
        }
    }
}

#[test]
fn rows_make_transactions() {
    for (rows, expected) in [
        ("H prev <uuid:1>|PA \"a\" <x:> .|PD \"a\" .|# note||TB .|*|*|TC .", "ok2"),
        ("*|*|TX .|TC .|*", "ok2 ok0 ok1"),
        ("TX .|nonsense|TA .|*", "aborted ok1"),
        ("TX .|*|TX .|*|TC .", "bad3 ok1"),
        ("*|TC .|TA .", "bad2 bad3"),
        ("A <x:s> <x:p> <x:o>", "bad1"),
        ("A <x:s> <x:p> <x:o> . D <x:s> <x:p> <x:o> .", "bad1"),
        ("A .|TX .|A <x:s> <x:p> 1x .|TC .", "bad1 bad3"),
    ] {
        let text = rows.replace('|', "\n").replace('*', "D <x:s> <x:p> <x:o> <x:g> .");
        let brief = |update: &Update| match &update.fate {
            Fate::Committed => format!("ok{}", update.row_count()),
            Fate::Aborted => "aborted".to_owned(),
            Fate::Malformed(e) => {
                format!("bad{}", e.details().place.as_ref().unwrap().line().unwrap())
            }
        };
        let (updates, is_whole) = parse(&[text.as_bytes()]);
        assert_eq!(updates.iter().map(brief).collect::<Vec<_>>().join(" "), expected, "{rows}");
        assert!(is_whole);
    }
    assert!(!parse(&[b"TX .\n"]).1 && !parse(&[&[b'#'; 150], &[b'#'; 51]]).1);
}

#[test]
fn how_the_bytes_arrive_changes_nothing() {
    let parts =
        ["TX .", "TC .", "TA", "A <x:s> <x:p> ", "\"é\" .", "1.", "<", "\"", "\r", "\n", "\r\n"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let text: String = (0..30).map(|_| parts[rng.usize(..parts.len())]).collect();
        let pieces: Vec<_> = text.as_bytes().chunks(rng.usize(1..9)).collect();
        assert_eq!(parse(&pieces), parse(&[text.as_bytes()]), "{text:?}");
    }
}
