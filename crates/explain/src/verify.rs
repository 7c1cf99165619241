//! Whether data, as it stands, satisfies the policy.

use itertools::Itertools;
use tacita_compile::jobs::{self, Violations};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;

use crate::narrator::Narrator;
use crate::record::index;
use crate::verification::{Verification, ViolatedRule};

/// Reports every violated rule, with at most `most` violations, and at least one. Also gives the
/// warnings about public facts.
pub fn verify(instance: &Instance, most: usize) -> Result<(Verification, Vec<Diagnostic>)> {
    let Violations { involved, record, breaches } = instance
        .run(instance.compile(&instance.presence(), |source| jobs::verify(source, true))?)?;
    let findings = instance.breach_findings(&breaches).iter().map(ToString::to_string).collect();
    let warnings = instance.breach_warnings(&breaches);
    if involved.is_empty() {
        return Ok((Verification::new(Vec::new(), Vec::new(), findings), warnings));
    }
    let evidence = index(record, instance, &[], &[])?;
    let (mut narrator, most) = (Narrator::new(instance, &evidence), most.max(1));
    // The alternatives of a written rule are one rule to its author.
    let name =
        |number: usize| instance.policy.rules.get(number).map(|rule| &rule.name).ok_or(number);
    let violated = involved.chunk_by(|a, b| name(a.0) == name(b.0)).map(|of_rule| {
        let found = of_rule.chunk_by(|a, b| a.0 == b.0).flat_map(|rows| {
            let facts = rows.iter().map(|row| row.1).collect_vec();
            evidence.violations(rows[0].0, &facts, most.saturating_add(1))
        });
        let found = found.take(most.saturating_add(1)).collect_vec();
        ViolatedRule {
            rule: narrator.rule(of_rule[0].0),
            facts: of_rule.iter().map(|row| row.1).unique().count(),
            has_more: found.len() > most,
            violations: found.iter().take(most).map(|v| narrator.violation(v)).collect(),
        }
    });
    let violated = violated.collect();
    Ok((Verification::new(violated, narrator.derivations, findings), warnings))
}
