//! One graph in every syntax, encoding and compression.

use std::fs;
use std::io::Write;

use tacita_diagnostic::Kind;
use tacita_rdf::{DEFAULT_GRAPH, Format, OutputFile, ReadOptions, decode_text};

use crate::{FORMATS, assert_says, convert, convert_with};

const CANONICAL: &str = r#"<http://e.org/a> <http://e.org/n> "07"^^<http://www.w3.org/2001/XMLSchema#integer> .
<http://e.org/a> <http://e.org/p> "é<\n😀"@en-gb .
<http://e.org/a> <http://e.org/q> _:b .
"#;

const N_QUADS: &str = r#"# a comment

<http://e.org/\u0061>	<http://e.org/n>	"07"^^<http://www.w3.org/2001/XMLSchema#integer> <a:g>.
<http://e.org/a> <http://e.org/p> "\u00E9<\n😀"@en-GB .
<http://e.org/a> <http://e.org/q> _:b _:g ."#;

const TURTLE: &str = r#"@prefix e: <http://e.org/> . # it's a "comment" [ <<
e:a e:n 07 ;
    e:p 'é<\n😀'@EN-gb ;
    e:q _:b ."#;

const TRIG: &str = r#"BASE <http://e.org/>
<a> <n> 07 .
GRAPH <g> { <a> <p> """é<\n😀"""@en-gb }
{ <a> <q> _:b }"#;

const XML: &str = r#"<?xml version="1.0" encoding="UTF-16"?>
<!DOCTYPE rdf:RDF [ <!ENTITY e 'http://e.org/'> <!-- <!ENTITY a "x"> --> <!ENTITY a "&e;a"> ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="&e;" xml:lang="en-GB">
  <rdf:Description rdf:about="&a;">
    <e:n rdf:datatype="http://www.w3.org/2001/XMLSchema#integer">07</e:n>
    <e:p>é<![CDATA[<]]>
<!-- gap -->😀</e:p>
    <e:q rdf:nodeID="b"/>
  </rdf:Description>
</rdf:RDF>"#;

const JSON_LD: &str = r#"{
  "@id": "e:a",
  "e:n": {"@value": "07", "@type": "http://www.w3.org/2001/XMLSchema#integer"},
  "e:p": {"@value": "é<\n😀", "@language": "en-GB"},
  "e:q": {"@id": "_:b"},
  "@context": {"e": "http://e.org/"}
}"#;

const FILES: [(&str, &str); 6] = [
    ("a.nt", CANONICAL),
    ("a.nq", N_QUADS),
    ("a.ttl", TURTLE),
    ("a.trig", TRIG),
    ("a.rdf", XML),
    ("a.jsonld", JSON_LD),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn compress(extension: &str, text: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("a.nt.{extension}"));
    let mut file = OutputFile::create(&path, false).unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.commit().unwrap();
    fs::read(path).unwrap()
}

#[test]
fn syntax_name_encoding_and_line_ends_change_nothing() {
    for (name, text) in FILES {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            let marked = format!("\u{feff}{text}");
            let encodings = [
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                utf16(&text, u16::to_le_bytes),
                marked.into_bytes(),
                text.into_bytes(),
            ];
            for bytes in encodings {
                assert_eq!(convert(name, &bytes), CANONICAL, "{name}");
                assert_eq!(convert("a.owl", &bytes), CANONICAL, "{name}");
                assert_eq!(convert("a.nt", &bytes), CANONICAL, "{name}");
            }
        }
        assert_eq!(convert(name, ""), "");
    }
}

#[test]
fn keeps_lines_prefixes_and_graphs() {
    let options = ReadOptions { keep_graphs: true, ..ReadOptions::default() };
    let read = |name, text: &str| convert_with(name, text, &options).unwrap().1;
    for (text, lines) in [(N_QUADS, [3, 4, 5]), (TURTLE, [2, 3, 4]), (XML, [5, 7, 8])] {
        let document = read("a", &text.replace('\n', "\r\n"));
        assert_eq!(document.statements.iter().map(|s| s.line).collect::<Vec<_>>(), lines);
    }
    for text in [TURTLE, XML, JSON_LD] {
        assert_eq!(read("a", text).prefixes.get("e"), Some("http://e.org/"), "{text}");
        assert_eq!(read("a", text).graphs, []);
    }
    let named =
        |text| read("a", text).graphs.iter().map(|g| *g != DEFAULT_GRAPH).collect::<Vec<_>>();
    assert_eq!(named(TRIG), [false, true, false]);
    assert_eq!(named(N_QUADS), [true, false, true]);
}

#[test]
fn keeps_the_prefixes_of_inner_elements_and_contexts() {
    let xml = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:a='a:1/'>
        <a:C/><b:C xmlns:b='a:b?&amp;' xmlns:a='a:2/' xmlns='a:3/'/></r:RDF>";
    let json = r#"[{"@context": {"a": "x:1\/", "name": "x:name"}, "name": "a:v/"},
        {"@context": [{"a": "x:2/", "b": {"@id": "a:b?&#", "@prefix": true}}], "b:p": 1}]"#;
    for (text, a, b) in [(xml, "a:1/", "a:b?&"), (json, "x:1/", "a:b?&#")] {
        let prefixes = convert_with("a", text, &ReadOptions::default()).unwrap().1.prefixes;
        assert_eq!(["a", "b", "", "name"].map(|p| prefixes.get(p)), [Some(a), Some(b), None, None]);
    }
}

#[test]
fn names_stand_for_syntaxes() {
    for (format, (name, text)) in FORMATS.into_iter().zip(FILES) {
        assert_eq!(format.extension().parse(), Ok(format));
        assert_eq!(Format::of_name(name), Some(format));
        assert_eq!(Format::of_name(&format!("{name}.gz").to_uppercase()), Some(format));
        let read_as = if format == Format::Turtle { Format::TriG } else { format };
        assert_eq!(
            convert_with(name, text, &ReadOptions::default()).unwrap().1.format,
            Some(read_as)
        );
    }
    assert_eq!(["-", "json", "ttl.gz", "a.txt", "a.ttl/b"].map(Format::of_name), [None; 5]);
}

#[test]
fn reads_every_member_of_an_archive_and_refuses_a_cut_one() {
    let (first, second) = CANONICAL.split_at(40);
    for (extension, magic) in [("gz", 0x1f), ("bz2", b'B'), ("xz", 0xfd), ("zst", 0x28)] {
        let first = compress(extension, first);
        let archive = [&first[..], &compress(extension, second)].concat();
        assert_eq!(archive[0], magic);
        assert_eq!(convert("dump", &archive), CANONICAL);
        assert_eq!(convert("dump", compress(extension, "")), "");
        let options = ReadOptions { skip_invalid: true, ..ReadOptions::default() };
        for length in (0..archive.len()).filter(|length| *length != first.len()) {
            let outcome =
                convert_with(&format!("dump.nt.{extension}"), &archive[..length], &options);
            let refusal = outcome.err().unwrap_or_else(|| panic!("{extension} cut at {length}"));
            assert_eq!(refusal.details().kind, Kind::Refused);
            assert_says(refusal, &["dump.nt", "truncated"]);
        }
    }
}

#[test]
fn decodes_texts() {
    let text = format!("\u{feff}a\r\nb\r{}", "😀x".repeat(40_000));
    let expected = format!("a\nb\n{}", "😀x".repeat(40_000));
    for bytes in [utf16(&text, u16::to_be_bytes), compress("gz", &text), text.into_bytes()] {
        assert!(decode_text("a", &bytes).unwrap().text == expected);
    }
    assert_says(decode_text("a", b"a\r\n\xe9").unwrap_err(), &["a:2", "UTF-8"]);
    assert_says(decode_text("a", b"\xff\xfea\0\0\xd8").unwrap_err(), &["UTF-16"]);
}

#[test]
fn reads_xml_in_latin_1_and_cancelled_languages() {
    let start =
        "<?xml version='1.0' encoding='ISO-8859-1'?><C xmlns='a:' xml:lang='en'><p xml:lang=''>";
    let text = convert("a.rdf", [start.as_bytes(), b"\xe9</p></C>"].concat());
    assert_says(text, &["<a:p> \"é\" ."]);
}

#[test]
fn keeps_what_only_looks_like_syntax_in_a_long_string() {
    let text = "<a:s> <a:p> '''<< \\''' \"\r\nVERSION \"1\" ~ {| [''' .";
    let expected = "<a:s> <a:p> \"<< ''' \\\"\\r\\nVERSION \\\"1\\\" ~ {| [\" .\n";
    assert_eq!(convert("a.ttl", text), expected);
}

#[test]
fn drops_quoted_triples_and_counts_them() {
    let kept = "<a:s> <a:p> <a:o> .\n";
    let xml = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>
        <r:Description r:about='a:s'><p r:resource='a:o'/>
        <q r:parseType='Triple'><r:Description r:about='a:x'><y>z</y></r:Description></q>
        </r:Description></r:RDF>";
    for (name, text, count) in [
        ("a.nt", format!("{kept}_:r <a:q> <<( <a:x> <a:y> \">>\" )>> ."), "1"),
        ("a.nq", format!("{kept}<< <<_:x <a:y> <a:z>>> <a:y> <a:z> >> <a:q> \"1\" <a:g> ."), "1"),
        ("a.ttl", format!("VERSION \"1.2\"\n{kept}<< <a:x>\n<a:y> 3 ~ _:r >> <a:q> 1, 2 ."), "2"),
        ("a.ttl", format!("{kept}<< <a:x> <a:y> 3 >> ."), "1"),
        ("a.ttl", "<a:s> <a:p> <a:o> ~ _:r {| <a:q> [ <a:y> 1 {| <a:y> 2 |} ] |} .".into(), "1"),
        ("a.ttl", format!("PREFIX : <a:>\n<<:x :y 3>>.\n:s :q\n<<:x :y 3>> .\n{kept}"), "2"),
        ("a.rdf", xml.into(), "1"),
    ] {
        let (text, document) = convert_with(name, text, &ReadOptions::default()).unwrap();
        assert_eq!(text, kept);
        assert_says(&document.warnings[0], &[name, &format!("dropped {count} "), "quoted triple"]);
    }
}
