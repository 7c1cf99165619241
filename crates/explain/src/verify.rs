//! Whether data, as it stands, satisfies the policy.

use itertools::Itertools;
use tacita_compile::jobs::{self, Violations};
use tacita_diagnostic::Result;
use tacita_instance::Instance;

use crate::narrator::Narrator;
use crate::record::index;
use crate::verification::{Verification, ViolatedRule};

/// Reports every violated rule, with at most `most` violations, and at least one.
pub fn verify(instance: &Instance, most: usize) -> Result<Verification> {
    let Violations { involved, record } =
        instance.run(instance.compile(&instance.presence(), jobs::verify)?)?;
    if involved.is_empty() {
        return Ok(Verification::new(Vec::new(), Vec::new()));
    }
    let evidence = index(record, instance, &[])?;
    let (mut narrator, most) = (Narrator::new(instance, &evidence), most.max(1));
    let violated = involved.chunk_by(|a, b| a.0 == b.0).map(|of_rule| {
        let (number, facts) = (of_rule[0].0, of_rule.iter().map(|row| row.1).collect_vec());
        let found = evidence.violations(number, &facts, most.saturating_add(1));
        ViolatedRule {
            rule: narrator.rule(number),
            facts: facts.len(),
            has_more: found.len() > most,
            violations: found.iter().take(most).map(|v| narrator.violation(v)).collect(),
        }
    });
    let violated = violated.collect();
    Ok(Verification::new(violated, narrator.derivations))
}
