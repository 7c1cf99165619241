//! What no output shows: which terms a stream keeps.
#![allow(clippy::unwrap_used)]

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, GraphName, Literal, NamedNode, Triple};
use tacita_censor::Semantics;
use tacita_instance::Loader;
use tacita_rdf::Input;
use tacita_rdf::patch::Update;
use tacita_stream::{Outcome, Stream};

fn stream() -> Stream {
    let policy = "RULE r HIDE { ?x <x:age> ?n FILTER(?n < 18) } RULE s HIDE { ?x <x:age> 77 }";
    let mut loader = Loader { policy: Some(Input::bytes("p.policy", policy)), ..Loader::default() };
    loader.settings.workers = 1;
    Stream::new(loader.load(&|_| {}).unwrap(), Semantics::Mpv).unwrap()
}

fn age(n: u32) -> Triple {
    let (subject, value) = (BlankNode::new_unchecked(format!("p{n}")), format!("0{}", n % 100));
    let age = NamedNode::new_unchecked("x:age");
    Triple::new(subject, age, Literal::new_typed_literal(value, xsd::INTEGER))
}

/// Adds (`true`) and deletes the ages of these people.
fn transaction(rows: &[(bool, u32)]) -> Update {
    let mut update = Update::new("u".into(), 0, 1);
    for &(is_added, n) in rows {
        update.push(is_added, age(n).in_graph(GraphName::DefaultGraph).as_ref(), 1);
    }
    update
}

/// What each transaction added and removed, read only after all of them are applied.
fn apply(stream: &mut Stream, group: &[Update]) -> Vec<[Vec<Triple>; 2]> {
    let outcomes = stream.apply_all(group, false).into_iter().map(|outcome| {
        let Outcome::Applied(changes) = outcome else { unreachable!("{outcome:?}") };
        let triple = |fact| stream.instance.terms.read().triple(fact).unwrap();
        [changes.added, changes.removed].map(|facts| facts.into_iter().map(triple).collect())
    });
    outcomes.collect()
}

#[test]
fn fresh_terms_are_released_and_their_numbers_used_again() {
    let mut stream = stream();
    let at_start = stream.instance.terms.read().len();
    let shown = |n: u32| Vec::from_iter((n % 100 >= 18 && n % 100 != 77).then(|| age(n)));
    for n in 1..300 {
        let update = transaction(&[(true, n), (false, n - 1), (false, n + 1000)]);
        assert_eq!(apply(&mut stream, &[update]), [[shown(n), shown(n - 1)]]);
    }
    assert!(stream.instance.terms.read().len() < at_start + 10);
}

/// Deltas are written after their whole group, so a number that was used again within the group
/// would put another person into an earlier delta.
#[test]
fn the_terms_of_a_group_stay_until_the_next() {
    let mut stream = stream();
    let is_known = |stream: &Stream| stream.instance.terms.read().find((&age(20).subject).into());
    let group = [(true, 20), (false, 20), (true, 21)].map(|row| transaction(&[row]));
    let expected = [[vec![age(20)], vec![]], [vec![], vec![age(20)]], [vec![age(21)], vec![]]];
    assert_eq!(apply(&mut stream, &group), expected);
    assert!(is_known(&stream).is_some());
    apply(&mut stream, &[transaction(&[])]);
    assert!(is_known(&stream).is_none());
}
