//! What is refused, and what the options make of it.

use tacita_diagnostic::Kind;
use tacita_rdf::{Dictionary, Input, ReadOptions, read, read_text};

use crate::{assert_says, convert, convert_with};

const RDF: &str = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>";

fn lenient() -> ReadOptions {
    ReadOptions { lenient: true, ..ReadOptions::default() }
}

fn skipping() -> ReadOptions {
    ReadOptions { skip_invalid: true, ..ReadOptions::default() }
}

#[track_caller]
fn refusal(name: &str, text: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    let refusal = convert_with(name, text, options).unwrap_err();
    assert_eq!(refusal.details().kind, Kind::Refused);
    assert_says(&refusal, &[name, "help: "]);
    refusal.to_string()
}

/// No option waives it.
#[track_caller]
fn assert_always_refused(name: &str, text: impl AsRef<[u8]>, parts: &[&str]) {
    assert_says(refusal(name, text, &ReadOptions { lenient: true, ..skipping() }), parts);
}

#[test]
fn an_invalid_iri_is_refused_kept_or_skipped_in_every_syntax() {
    for iri in ["a:x|y", "relative"] {
        let lines = format!("<a:s> <a:p> <a:o> .\n<a:s> <a:p> <{iri}> .");
        let xml = format!(
            "{RDF}<r:Description r:about='a:s'><p r:resource='a:o'/>\n\
             <p r:resource='{iri}'/></r:Description></r:RDF>"
        );
        let json = format!(
            "{{\"@id\": \"a:s\", \"a:p\": [{{\"@id\": \"a:o\"}},\n{{\"@id\": \"{iri}\"}}]}}"
        );
        for (name, text) in
            [("a.nt", &lines), ("a.ttl", &lines), ("a.rdf", &xml), ("a.json", &json)]
        {
            let place = format!("{name}:2");
            let message = refusal(name, text, &ReadOptions::default());
            assert_says(message, &[&place, iri, "--lenient", "--skip-invalid"]);
            let (kept, document) = convert_with(name, text, &lenient()).unwrap();
            assert_eq!(kept, format!("{lines}\n"));
            assert_says(&document.warnings[0], &["kept 1 ", &place]);
            let (rest, document) = convert_with(name, text, &skipping()).unwrap();
            assert_eq!(rest, "<a:s> <a:p> <a:o> .\n");
            assert_says(&document.warnings[0], &["skipped 1 ", &place]);
            let ontology = ReadOptions { is_ontology: true, ..lenient() };
            assert!(!refusal(name, text, &ontology).contains("--"));
        }
    }
}

#[test]
fn a_kept_term_cannot_forge_a_line() {
    let text = "<a:s> <a:p> <a:o\\u003E .\\u000A\\u003Ca:x \\u005C> .\n";
    for name in ["a.nt", "a.ttl"] {
        assert_eq!(convert_with(name, text, &lenient()).unwrap().0, text);
    }
    let json = r#"{"@id": "a:s", "a:p": {"@value": "x", "@language": "en .\n"}}"#;
    assert_says(refusal("a.jsonld", json, &lenient()), &["language tag"]);
}

#[test]
fn a_json_key_that_names_no_property_is_not_lost_in_silence() {
    let json = r#"{"@id": "a:s", "name": "Ann"}"#;
    assert_says(refusal("a.jsonld", json, &ReadOptions::default()), &["name"]);
}

#[test]
fn a_word_that_only_looks_like_a_json_keyword_is_not_lost_in_silence() {
    for (member, word) in [
        (r#""@Type": "a:Minor""#, "`@Type`"),
        (r#""@type": ["a:C", "@Minor"]"#, "`@Minor`"),
        (r#""a:q": {"@id": "@ann"}"#, "`@ann`"),
        (r#""a:q": [{"@value": 1}, {"@ID": "a:o"}]"#, "`@ID`"),
    ] {
        let json = format!("{{\"@id\": \"a:s\", \"a:p\": \"x\",\n{member}}}");
        assert_says(refusal("a.jsonld", &json, &lenient()), &["a.jsonld:2", word]);
        assert_says(convert_with("a.jsonld", &json, &skipping()).unwrap().0, &["<a:s> <a:p>"]);
    }
}

#[test]
fn a_json_literal_may_hold_what_looks_like_a_keyword() {
    for json in [
        r#"{"@id": "a:s", "a:p": "@ann"}"#,
        r#"{"@type": "a:C", "a:p": [{"@id": "a:o"}, "@ann"]}"#,
        r#"{"a:p": {"@type": "@json", "@value": {"a": {}, "@ann": 1}}}"#,
        r#"{"@context": {"p": {"@id": "a:p", "@type": "@json"}}, "p": {"@ann": 1}}"#,
    ] {
        assert_says(convert("a.jsonld", json), &["@ann"]);
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let xml = format!("{RDF}<C><p>x</p></C></r:RDF>");
    for (name, text) in [
        ("a.nt", "<a:s> <a:p> \"x\"@en ."),
        ("a.ttl", "<a:s> <a:p> [ <a:q> ( '''x''' << <a:s> <a:p> 1 >> ) ] ."),
        ("a.trig", "<a:g> { <a:s> <a:p> <a:o> . }"),
        ("a.rdf", &xml),
        ("a.jsonld", r#"[{"@id": "a:s", "a:p": ["x"]}]"#),
    ] {
        assert!(!convert(name, text).is_empty());
        for length in 1..text.len() {
            let outcome = convert_with(name, &text[..length], &ReadOptions::default());
            assert!(outcome.is_err(), "{}", &text[..length]);
        }
    }
}

#[test]
fn a_syntax_error_has_its_line_and_is_skipped_only_where_lines_stand_alone() {
    let text = "<a:s> <a:p> <a:o> .\n<a:s> <a:p> \"no end .\n<a:s> <a:p> \"x\" .";
    assert_says(refusal("a.nt", text, &lenient()), &["a.nt:2", "--skip-invalid"]);
    assert_eq!(convert_with("-", text, &skipping()).unwrap().1.statements.len(), 2);
    assert_always_refused("a.ttl", text, &["a.ttl:2", "not closed"]);
    assert_always_refused("a.ttl", "# c\r\n<a:s> <a:p> '''\r\n''' ;\r\n e:x 1 .", &["a.ttl:4"]);
    assert_always_refused("a.rdf", format!("{RDF}\n<C>\n</D>"), &["a.rdf:3"]);
    assert_always_refused("a.json", "{\"a:p\":\n\n x}", &["a.json:3"]);
}

#[test]
fn names_what_is_not_rdf() {
    let owl_xml = "<?xml version='1.0'?>\n<!DOCTYPE Ontology [ <!ENTITY a 'b'> ]>\n<!-- <a> -->\n\
        <Ontology xmlns='http://www.w3.org/2002/07/owl#'></Ontology>";
    for (text, parts) in [
        ("<!DOCTYPE html>\n<html>", ["HTML", "download"]),
        ("<HTML>\n<body>404", ["HTML", "download"]),
        ("# c\nPrefix(:=<a:>)\nOntology()", ["functional", "convert"]),
        ("Prefix: : <a:>\nOntology:", ["Manchester", "convert"]),
        (owl_xml, ["OWL/XML", "convert"]),
        ("PK\x03\x04", ["ZIP", "unpack"]),
        (r#"{"@context": "https://e.org/c", "name": "x"}"#, ["context", "fetched"]),
    ] {
        assert_always_refused("a.nt", text, &parts);
    }
    assert_eq!(convert("a", "Prefix : <a:>\n:s :p :o ."), "<a:s> <a:p> <a:o> .\n");
}

#[test]
fn refuses_long_lines_and_literals() {
    let long = "x".repeat(3000);
    for block_bytes in [10, 1 << 20] {
        let options = ReadOptions { max_line_bytes: 2000, block_bytes, ..skipping() };
        for (name, text) in [
            ("a.nt", format!("\n<a:s> <a:p> \"{long}\" .\n")),
            ("a.ttl", format!("\n<a:s> <a:p> '''{}''' .", "x\n".repeat(1500))),
            ("a.rdf", format!("{RDF}\n<C><p>{long}</p></C></r:RDF>")),
            ("a.jsonld", format!("\n{{\"a:p\": \"{long}\"}}")),
        ] {
            let parts = [&format!("{name}:2"), "2000", "--max-line-bytes"];
            assert_says(refusal(name, &text, &options), &parts);
            assert!(convert(name, text).len() > 3000);
        }
    }
}

#[test]
fn refuses_deep_nesting() {
    for (name, start, open, middle, close, end) in [
        ("a.ttl", "<a:s> <a:p> ", "[ <a:p> ", "1", "]", " ."),
        ("a.ttl", "<a:s> <a:p> ", "(", "1", ")", " ."),
        ("a.nt", "<a:s> <a:p> ", "<<( <a:s> <a:p> ", "<a:o>", ")>>", " ."),
        (
            "a.rdf",
            "<C xmlns='a:' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>",
            "<p r:parseType='Resource'>",
            "",
            "</p>",
            "</C>",
        ),
        ("a.jsonld", "", "{\"a:p\":", "1", "}", ""),
    ] {
        let nest = |depth| [start, &open.repeat(depth), middle, &close.repeat(depth), end].concat();
        let limit = if name == "a.jsonld" { 128 } else { 1024 };
        assert_always_refused(name, nest(20_000), &["nesting", &limit.to_string()]);
        convert(name, nest(limit / 2 - 1));
    }
}

#[test]
fn bounds_a_json_context() {
    let chain = |length: usize| {
        let terms: String = (0..length).map(|n| format!("\"t{n}\": \"t{}:x/\", ", n + 1)).collect();
        format!("{{\"@context\": {{{terms} \"p\": \"a:p\"}}, \"p\": 1}}")
    };
    assert_always_refused("a.jsonld", chain(20_001), &["20000"]);
    assert_says(convert("a.jsonld", chain(2000)), &["<a:p>"]);
}

#[test]
fn bounds_xml_entities_and_reads_none_from_outside() {
    let tenfold = |n: usize| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
    let document = |entities: &str, text: &str| {
        format!("<!DOCTYPE x [<!ENTITY e0 'ha'>{entities}]>{RDF}<C><p>{text}</p></C></r:RDF>")
    };
    let entities = |count| (0..count).map(tenfold).collect::<String>();
    assert_always_refused("a.rdf", document(&entities(12), ""), &["entities", "limit"]);
    assert_always_refused("a.rdf", document(&entities(5), &"&e5;".repeat(999)), &["entities"]);
    assert_always_refused("a.rdf", document("<!ENTITY f SYSTEM 'f.txt'>", "&f;"), &["entity f"]);
    assert_always_refused("a.rdf", document("<!ENTITY f '&f;'>", "&f;"), &["entity"]);
}

#[test]
fn a_file_that_cannot_be_read_is_the_environments_fault() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().join("absent.nt"), folder.path().to_owned()] {
        let data = read(&Input::path(&path), &ReadOptions::default(), &mut Dictionary::new());
        for failure in [data.unwrap_err(), read_text(&path).unwrap_err()] {
            assert_eq!(failure.details().kind, Kind::Environment);
            assert_says(failure, &[path.to_str().unwrap()]);
        }
    }
}
