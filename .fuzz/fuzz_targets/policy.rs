//! No text makes the policy reader, a filter, the rewriter or a message panic, and every rule that is read keeps
//! the promises that later stages rely on.
#![no_main]

use libfuzzer_sys::fuzz_target;
use tacita_logic::{MAX_BODY_ATOMS, MAX_HEAD_ATOMS, Test, Theory};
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
        assert!((1..=MAX_BODY_ATOMS).contains(&rule.body.goals().count()));
        assert!(rule.body.paths.is_empty());
        assert_eq!(rule.body.atoms.len(), spans.body.atoms.len());
        let matched: Vec<_> = rule.body.variables().chain(rule.condition.variables()).collect();
        assert!(rule.named.iter().all(|named| matched.contains(named)));
        for head in &rule.heads {
            assert!(
                head.atoms.len() <= MAX_HEAD_ATOMS
                    && head.wildcards.is_empty()
                    && head.paths.is_empty()
            );
            assert!(head.variables().all(|v| rule.named.contains(&v) || !matched.contains(&v)));
        }
        for block in rule.heads.iter().chain([&rule.body, &rule.condition]) {
            policy.show(block, &|_| String::new());
            for test in &block.tests {
                if let Test::Filter(filter) = test {
                    policy.filters.passes(
                        filter.id,
                        &vec![iri; filter.operands.len()],
                        &dictionary,
                    );
                }
            }
        }
    }
    Theory::new(Default::default(), &policy.rules, Default::default()).ok();
});
