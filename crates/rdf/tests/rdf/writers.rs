//! What the writers refuse, and data that strains them.

use tacita_diagnostic::Kind;
use tacita_logic::{Fact, Term};
use tacita_rdf::{Dataset, Dictionary, Format, Graphs, Prefixes, SortedFacts};

use crate::{FORMATS, assert_says, convert, on_threads, rewrite};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

#[test]
fn refuses_what_a_syntax_cannot_hold() {
    let (xml, with_graphs) = (&[Format::RdfXml][..], &[Format::TriG, Format::JsonLd][..]);
    for (line, refusing, cause) in [
        ("<a:s> <http://e/p/123> <a:o> .", xml, "<http://e/p/123> does not end in an XML name"),
        (&format!("<a:s> <{RDF}li> <a:o> ."), xml, "#li> is reserved"),
        (&format!("<a:s> <{RDF}about> <a:o> ."), xml, "#about> is reserved"),
        ("<a:s> <http://www.w3.org/2000/xmlns/a> <a:o> .", xml, "is reserved"),
        ("<a:s> <a:p> \"\\u0001\" .", xml, "U+0001"),
        ("<a:s> <a:p> \"\\uFFFF\" .", xml, "an object of <a:s> <a:p>"),
        ("<a:s> <a:p> <a:%zz> .", &FORMATS[2..], "<a:%zz> is invalid"),
        ("<s> <a:p> <a:o> .", &FORMATS[2..], "<s> is relative"),
        ("<a:s> <a:p> \"\"^^<a:%> .", &FORMATS[2..], "<a:%> is invalid"),
        ("<a:s> <a:p> \"\"@abcdefghi .", &FORMATS[2..], "@abcdefghi is invalid"),
        ("<a:s> <a:p> <a:o> <a:%> .", with_graphs, "<a:%> is invalid"),
    ] {
        for format in FORMATS {
            let refusal = rewrite("a.nq", line, &[], format).err();
            assert_eq!(refusal.is_some(), refusing.contains(&format), "{format}: {line}");
            if let Some(refusal) = refusal {
                assert_eq!(refusal.details().kind, Kind::Refused);
                assert_says(refusal, &[&format!("cannot write {format}"), cause, "N-Triples"]);
            }
        }
    }
}

#[test]
fn control_characters_are_escaped_outside_xml() {
    let line = "<a:s> <a:p> \"\\u0000\\b\\f\\n\\u001F\\uFFFE\" .\n";
    for format in [Format::Turtle, Format::JsonLd] {
        assert_eq!(convert("a", rewrite("a.nt", line, &[], format).unwrap()), line);
    }
}

#[test]
fn made_up_labels_do_not_follow_the_order_of_the_graphs() {
    let graphs =
        ["[] { <a:s> <a:p> 1 }", "[] { <a:s> <a:p> 2 }", "<a:g> { [] <a:p> 3 }", "[] <a:p> 3 ."];
    let backwards: Vec<_> = graphs.into_iter().rev().collect();
    for format in FORMATS {
        let write = |graphs: &[&str]| rewrite("a.trig", &graphs.join("\n"), &[], format).unwrap();
        assert_eq!(write(&graphs), write(&backwards));
    }
}

/// Blank nodes in a row that ends in `end`, as Turtle. In a list, each has a member.
fn chain(length: usize, is_list: bool, end: &str) -> String {
    let dictionary = &mut Dictionary::new();
    let mut term = |text: &str| dictionary.intern_canonical(text).unwrap();
    let [first, rest] = ["first", "rest"].map(|name| term(&format!("<{RDF}{name}>")));
    let mut nodes: Vec<_> = (0..length).map(|at| term(&format!("_:n{at}"))).collect();
    nodes.push(term(end));
    let mut facts: Vec<_> =
        nodes.windows(2).map(|pair| Fact::new(pair[0], rest, pair[1])).collect();
    if is_list {
        facts.extend(nodes[..length].iter().map(|node| Fact::new(*node, first, Term::THING)));
    }
    let facts = &SortedFacts::new(dictionary, vec![facts]);
    let (graphs, prefixes) = (&Graphs::default(), &Prefixes::default());
    let mut out = Vec::new();
    Dataset { facts, graphs, prefixes, dictionary }.write(Format::Turtle, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn long_chains_are_nested_no_deeper_than_can_be_read() {
    for (is_list, end) in [(false, "<a:end>"), (false, "_:n0"), (true, "<a:end>")] {
        let lines = convert("a.ttl", chain(1100, is_list, end)).lines().count();
        assert_eq!(lines, if is_list { 2200 } else { 1100 });
    }
}

#[test]
fn very_long_chains_and_lists_need_no_deep_stack() {
    assert_eq!(chain(100_000, false, "_:n0").matches("rdf:rest").count(), 100_000);
    let list = chain(100_000, true, &format!("<{RDF}nil>"));
    assert_eq!((list.matches("owl:Thing").count(), list.matches('(').count()), (100_000, 1));
}

#[test]
fn blocks_and_threads_change_no_byte() {
    let lines: String =
        (0..4200).map(|n| format!("<a:{n}> <a:p> <a:o> <a:{}> .\n", n % 2)).collect();
    for format in [Format::NQuads, Format::TriG] {
        let write = |threads| on_threads(threads, || rewrite("a.nq", &lines, &[], format).unwrap());
        let text = write(1);
        assert!(write(3) == text);
        assert_eq!(text.lines().count(), if format == Format::TriG { 4205 } else { 4200 });
    }
}
