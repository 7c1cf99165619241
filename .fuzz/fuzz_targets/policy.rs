//! No text makes the policy reader, a filter or a message panic, and every rule that is read keeps
//! the promises that later stages rely on.
#![no_main]

use libfuzzer_sys::fuzz_target;
use tacita_logic::{Condition, MAX_BODY_ATOMS, MAX_HEAD_ATOMS};
use tacita_rdf::{Dictionary, decode_text};

fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode_text("input", bytes) else { return };
    let mut dictionary = Dictionary::new();
    let policy = match tacita_policy::parse(&source, Some("a:"), &mut dictionary) {
        Ok(policy) => policy,
        Err(refusal) => return assert!(refusal.to_string().contains("input")),
    };
    let iri = dictionary.iri("a:b").unwrap();
    assert!(!policy.rules.is_empty() && policy.rules.len() == policy.spans.len());
    for (rule, spans) in policy.rules.iter().zip(&policy.spans) {
        assert!((1..=MAX_BODY_ATOMS).contains(&rule.body.atoms.len()));
        assert_eq!(rule.body.atoms.len(), spans.body.atoms.len());
        let in_body: Vec<_> = rule.body.atoms.iter().flat_map(|atom| atom.variables()).collect();
        assert!(rule.named.iter().all(|named| in_body.contains(named)));
        for head in &rule.heads {
            assert!(head.atoms.len() <= MAX_HEAD_ATOMS);
            assert!(head.variables().all(|v| rule.named.contains(&v) || !in_body.contains(&v)));
        }
        for condition in rule.heads.iter().chain([&rule.body]).flat_map(|p| &p.conditions) {
            if let Condition::Filter(id, ..) = *condition {
                policy.filters.passes(id, iri, iri, &dictionary);
            }
        }
    }
});
