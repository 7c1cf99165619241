//! A damaged policy is refused with a place and a remedy, or read into well-formed rules.

use tacita_logic::{Pattern, Test};
use tacita_policy::Policy;
use tacita_rdf::Dictionary;

use crate::read;

const POLICIES: [&str; 4] = [
    r#"RULE c HIDE { ?x :p|^:q/:r ?v VALUES (?x ?y) { (:a 1) } } WHEN { ?x ?p [ a ?c ] . ?c rdfs:subClassOf* :A }
       UNION { ?x (:p/:q?)+ ?c FILTER(?v - ?c < YEAR(NOW())) } UNLESS { ?c :s ?y }
       RULE d HIDE { ?x ?p ?v } REPLACE ?v WITH (ROUND(?v))"#,
    r#"BASE <http://b.example/> RULE a HIDE { ?x a :A, <B> ; :p [ :q 'é\n'@fr, -1.5e3 ], _:b } # c
       UNLESS { [] :r $x . ?x :s """y"""^^xsd:string } UNION { ?y :t\#u true }"#,
    r#"RULE "b" HIDE { ?x :p ?y FILTER(?x != ?y && !(?y + 1 < 18)) FILTER REGEX(STR(?x), "a+", "i") }
       UNLESS { FILTER(?y IN (1, :a) || xsd:date(?y) > "2020-01-01"^^xsd:date) }"#,
    r#"{"prefixes": {"": "a:"}, "rules": [{"name": "é", "body": "Q(x, y) :- :p(x, y), <a:A>(z).",
       "head": "Q(x) :- :q(x, \"\u00e9\"@fr), rdf:type(w, :B)"}, {"body": "Q() :- :A(_)", "head": "false"}]}"#,
];

fn mutate(rng: &mut fastrand::Rng) -> String {
    let mut text: Vec<char> = rng.choice(POLICIES).unwrap().chars().collect();
    for _ in 0..rng.usize(1..=3) {
        let donor: Vec<char> = rng.choice(POLICIES).unwrap().chars().collect();
        let inserted = match rng.u8(..4) {
            0 => vec![rng.char(..)],
            1 => vec![rng.char('\0'..='\x7f')],
            2 => donor[rng.usize(..donor.len())..].iter().copied().take(rng.usize(..9)).collect(),
            _ => Vec::new(),
        };
        let start = rng.usize(..=text.len());
        let length = if rng.u8(..20) == 0 { text.len() } else { rng.usize(..4) };
        text.splice(start..text.len().min(start + length), inserted);
    }
    text.into_iter().collect()
}

fn assert_well_formed(policy: &Policy, dictionary: &mut Dictionary) {
    let term = dictionary.intern(oxrdf::Literal::from(17).as_ref().into()).unwrap();
    assert_eq!(policy.rules.len(), policy.spans.len());
    for (rule, spans) in policy.rules.iter().zip(&policy.spans) {
        let binds = |pattern: &Pattern, variable| {
            let lists =
                pattern.tests.iter().filter(|test| test.list().is_some()).cloned().collect();
            Pattern { tests: lists, ..pattern.clone() }.variables().any(|v| v == variable)
        };
        let is_matched = |variable| binds(&rule.body, variable) || binds(&rule.condition, variable);
        assert!(rule.named.iter().copied().all(is_matched));
        assert!(
            rule.condition.variables().all(|v| rule.named.contains(&v) || !binds(&rule.body, v))
        );
        assert_eq!(rule.heads.len(), spans.heads.len());
        for (head, spans) in rule.heads.iter().zip(&spans.heads) {
            assert_eq!(head.atoms.len(), spans.atoms.len());
            let is_local = |variable| binds(head, variable) && !is_matched(variable);
            assert!(head.variables().all(|v| rule.named.contains(&v) || is_local(v)));
        }
        for test in
            rule.heads.iter().chain([&rule.body, &rule.condition]).flat_map(|side| &side.tests)
        {
            let Test::Filter(filter) = test else { continue };
            policy.filters.passes(filter.id, &vec![term; filter.operands.len()], dictionary);
        }
    }
}

#[test]
fn mutations_never_panic() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut dictionary = Dictionary::new();
    assert!(POLICIES.iter().all(|text| read(text, &mut dictionary).is_ok()));
    let mut accepted = 0;
    for _ in 0..10_000 {
        match read(&mutate(&mut rng), &mut dictionary) {
            Ok(policy) => {
                accepted += 1;
                assert_well_formed(&policy, &mut dictionary);
            }
            Err(error) => {
                assert!(error.details().place.is_some(), "{error}");
                assert!(error.to_string().contains("help: "), "{error}");
            }
        }
    }
    assert!(accepted > 200, "{accepted}");
}
