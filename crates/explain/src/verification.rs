//! The result of verifying.

use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use crate::account::{self, Derivation, Rule, Violation};
use crate::outline::{Outline, binding, title};

/// The version of the format of `verify --json`.
const VERSION: u32 = 1;

/// The rules that some data violates. It displays as a tree for each violation, and can hold
/// secrets.
pub struct Verification(Findings);

#[derive(Serialize)]
struct Findings {
    satisfied: bool,
    violated: Vec<ViolatedRule>,
    derivations: Vec<Derivation>,
    /// In a release, the rules that public facts break, where the data has a part in that.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    findings: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct ViolatedRule {
    pub rule: Rule,
    /// How many facts of the closure are in its violations, listed or not.
    pub facts: usize,
    pub violations: Vec<Violation>,
    #[serde(rename = "more")]
    pub has_more: bool,
}

impl Verification {
    pub(crate) fn new(
        violated: Vec<ViolatedRule>,
        derivations: Vec<Derivation>,
        findings: Vec<String>,
    ) -> Self {
        let satisfied = violated.is_empty() && findings.is_empty();
        Self(Findings { satisfied, violated, derivations, findings })
    }

    /// Whether the data satisfies the policy.
    pub fn is_satisfied(&self) -> bool {
        self.0.satisfied
    }

    /// The name of each violated rule, or the text of its axiom, in the order of the policy.
    pub fn violated_rules(&self) -> impl Iterator<Item = &str> {
        self.0.violated.iter().map(|violated| violated.rule.name.as_str())
    }

    /// Writes the violations with their whole derivations, as `tacita verify --json` does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        account::write_json(VERSION, &self.0, out)
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_satisfied() {
            return writeln!(f, "the data satisfies the policy");
        }
        self.0.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        let mut gap = "";
        let mut print =
            |tree: Outline<'_>| write!(f, "{}{tree}", std::mem::replace(&mut gap, "\n"));
        for violated in &self.0.violated {
            let rule = title(&violated.rule);
            for violation in &violated.violations {
                let root = format!("{rule} is violated{}", binding(violation));
                let mut tree = Outline::new(root, &self.0.derivations);
                tree.violation(violation);
                print(tree)?;
            }
            if violated.has_more {
                let root = format!(
                    "… {rule} has more violations, over {} facts in all (--max-violations lists more)",
                    violated.facts
                );
                print(Outline::new(root, &[]))?;
            }
        }
        Ok(())
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verification").field("satisfied", &self.0.satisfied).finish_non_exhaustive()
    }
}
