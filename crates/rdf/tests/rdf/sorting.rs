//! The writers, against sorting the lines as text.

use std::collections::BTreeSet;

use fastrand::Rng;
use oxrdf::Literal;
use tacita_logic::{Fact, Term};
use tacita_rdf::{Dictionary, Format, SortedFacts, parse_str};

use crate::generate::valid_line;
use crate::{facts, on_threads, written};

fn by_text(dictionary: &Dictionary, facts: &[Fact]) -> String {
    let line = |fact: &Fact| format!("{} .\n", dictionary.triple(*fact).unwrap());
    facts.iter().map(line).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn writes_distinct_lines_in_byte_order() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let lines: Vec<_> = (0..=seed * seed * 2).map(|_| valid_line(rng, false)).collect();
        let mut dictionary = Dictionary::new();
        let text = lines.join("\n");
        let read = facts(&parse_str("a", &text, Format::NTriples, &mut dictionary).unwrap());
        let mut any = || read[rng.usize(..read.len())];
        let mut mixed = read.repeat(2);
        mixed.extend(read.iter().map(|_| Fact::new(any().subject, read[0].property, any().object)));
        rng.shuffle(&mut mixed);
        let chunks = mixed.chunks(rng.usize(1..2000)).map(<[_]>::to_vec).collect();
        let mut out = Vec::new();
        let sorted = on_threads(rng.usize(1..4), || {
            let sorted = SortedFacts::new(&dictionary, chunks);
            sorted.write(&dictionary, &mut out).unwrap();
            sorted
        });
        let expected = by_text(&dictionary, &mixed);
        assert!(out == expected.as_bytes(), "seed {seed}");
        assert_eq!(sorted.len(), expected.lines().count());
        assert_eq!(sorted.triples(&dictionary).count(), sorted.len());
        dictionary.sort_facts(&mut mixed);
        assert!(sorted.iter().eq(mixed), "seed {seed}");
    }
}

#[test]
fn writes_a_hub_of_long_literals_that_start_alike() {
    let mut dictionary = Dictionary::new();
    let facts: Vec<_> = (0..400)
        .map(|length| {
            let literal = Literal::from("x".repeat(length * 64));
            let object = dictionary.intern(literal.as_ref().into()).unwrap();
            Fact::new(Term::THING, Term::SAME_AS, object)
        })
        .collect();
    assert!(written(&dictionary, facts.clone()) == by_text(&dictionary, &facts));
}

#[test]
fn leaves_out_what_rdf_cannot_state() {
    let mut dictionary = Dictionary::new();
    let literal = dictionary.intern(Literal::from("x").as_ref().into()).unwrap();
    let facts = vec![
        Fact::new(Term::THING, Term::TYPE, Term::fresh_constant(0)),
        Fact::new(literal, Term::TYPE, Term::THING),
    ];
    assert_eq!(written(&dictionary, facts), "");
}
