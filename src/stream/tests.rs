//! What no output shows: which terms a stream keeps.

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, NamedNode, Triple};

use crate::{Input, Loader, Semantics, Stream, Transaction};

fn stream() -> Stream {
    let policy = "RULE r HIDE { ?x <x:age> ?n FILTER(?n < 18) } RULE s HIDE { ?x <x:age> 77 }";
    let loader = Loader::new().policy(Input::text("p.policy", policy)).workers(1);
    loader.load().unwrap().into_stream(Semantics::Mpv).unwrap()
}

fn age(n: u32) -> Triple {
    let (subject, value) = (BlankNode::new_unchecked(format!("p{n}")), format!("0{}", n % 100));
    let age = NamedNode::new_unchecked("x:age");
    Triple::new(subject, age, Literal::new_typed_literal(value, xsd::INTEGER))
}

#[test]
fn fresh_terms_are_released_and_their_numbers_used_again() {
    let mut stream = stream();
    let at_start = stream.instance.terms.read().len();
    let is_shown = |n: &u32| n % 100 >= 18 && n % 100 != 77;
    for n in 1..300 {
        let mut transaction = Transaction::new();
        transaction.add(&age(n)).delete(&age(n - 1)).delete(&age(n + 1000));
        let delta = stream.apply(&transaction).unwrap();
        assert_eq!(delta.added(), Option::as_slice(&Some(n).filter(is_shown).map(age)));
        assert_eq!(delta.removed(), Option::as_slice(&Some(n - 1).filter(is_shown).map(age)));
    }
    assert!(stream.instance.terms.read().len() < at_start + 10);
}

#[test]
fn the_terms_of_a_held_version_stay() {
    let mut stream = stream();
    let is_known = |stream: &Stream| stream.instance.terms.read().find((&age(20).subject).into());
    stream.apply(Transaction::new().add(&age(20))).unwrap();
    stream.oldest_held = Some(stream.version());
    stream.apply(Transaction::new().delete(&age(20))).unwrap();
    stream.apply(&Transaction::new()).unwrap();
    assert!(is_known(&stream).is_some());
    stream.oldest_held = Some(stream.version());
    stream.apply(&Transaction::new()).unwrap();
    assert!(is_known(&stream).is_none());
}
