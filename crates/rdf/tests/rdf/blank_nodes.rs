//! The scope and the labels of blank nodes.

use oxrdf::BlankNode;
use tacita_logic::Fact;
use tacita_rdf::{Dictionary, Format, Labelled, parse_str};

use crate::{convert, facts, written};

fn turtle(dictionary: &mut Dictionary, text: &str) -> Vec<Fact> {
    facts(&parse_str("a.ttl", text, Format::Turtle, dictionary).unwrap())
}

#[test]
fn numbers_nodes_as_they_are_written() {
    let mut dictionary = Dictionary::new();
    let facts = turtle(&mut dictionary, "[] <a:p> <a:x> . [] <a:p> <a:y> . [] <a:p> <a:z> .");
    let published = "_:anon1 <a:p> <a:y> .\n_:anon2 <a:p> <a:z> .\n";
    assert_eq!(written(&dictionary, vec![facts[2], facts[1]]), published);
    assert_eq!(written(&dictionary, vec![facts[0]]), "_:anon3 <a:p> <a:x> .\n");
    assert_eq!(written(&dictionary, facts[1..].to_vec()), published);
    let node = facts[0].subject;
    assert_eq!(dictionary.find(dictionary.term(node).as_ref()), Some(node));
}

#[test]
fn both_nodes_lose_a_label_that_clashes() {
    let mut dictionary = Dictionary::new();
    let mut facts = turtle(&mut dictionary, "_:b <a:p> _:c , _:b .");
    let other = parse_str("b.nt", "_:b <a:q> _:b .", Format::NTriples, &mut dictionary).unwrap();
    facts.push(other.statements[0].fact);
    assert_eq!(dictionary.blank_by_label("b"), Labelled::Ambiguous);
    assert_eq!(dictionary.blank_by_label("c"), Labelled::One(facts[0].object));
    assert_eq!(dictionary.blank_by_label("d"), Labelled::None);
    assert!(dictionary.intern(BlankNode::new_unchecked("b").as_ref().into()).is_err());
    let text = written(&dictionary, facts);
    let [p, q] = if text.starts_with("_:anon1 <a:p>") { [1, 2] } else { [2, 1] };
    let mut expected = [
        format!("_:anon{p} <a:p> _:anon{p} .\n_:anon{p} <a:p> _:c .\n"),
        format!("_:anon{q} <a:q> _:anon{q} .\n"),
    ];
    expected.sort();
    assert_eq!(text, expected.concat());
}

#[test]
fn made_up_labels_avoid_written_ones_even_if_those_come_later() {
    let mut dictionary = Dictionary::new();
    let fact = turtle(&mut dictionary, "[] <a:p> _:anon1 .")[0];
    assert_eq!(written(&dictionary, vec![fact]), "_:anonx1 <a:p> _:anon1 .\n");
    let object = dictionary.intern(BlankNode::new_unchecked("anonx1").as_ref().into()).unwrap();
    assert_eq!(dictionary.blank_by_label("anonx1"), Labelled::One(object));
    assert_eq!(written(&dictionary, vec![Fact { object, ..fact }]), "_:anonx1 <a:p> _:anonx2 .\n");
}

#[test]
fn keeps_a_written_label_that_looks_random() {
    let label = "abcdef0123456789abcdef0123456789";
    let rdf = "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'";
    for text in [
        format!("_:{label} <a:p> [] ."),
        format!(r#"{{"@id": "_:{label}", "a:p": {{}}}}"#),
        format!(
            "<r:Description {rdf} r:nodeID='{label}'><p r:parseType='Resource'/></r:Description>"
        ),
    ] {
        assert_eq!(convert("a", text), format!("_:{label} <a:p> _:anon1 .\n"));
    }
}

#[test]
fn replaces_a_label_that_n_triples_cannot_hold() {
    let text = r#"{"@id": "_:a\nb", "a:p": {"@id": "_:a\nb"}, "a:q": {"@id": "_:c."}}"#;
    assert_eq!(convert("a.jsonld", text), "_:anon2 <a:p> _:anon2 .\n_:anon2 <a:q> _:anon1 .\n");
}

#[test]
fn no_random_name_of_any_length_reaches_the_output() {
    let text = convert("a.ttl", "[] <a:p> _:a , _:0f .\n".repeat(2000));
    assert!(text.lines().all(|line| line.starts_with("_:anon")));
    assert!(text.starts_with("_:anon1 <a:p> _:0f .\n_:anon1 <a:p> _:a .\n"));
}
