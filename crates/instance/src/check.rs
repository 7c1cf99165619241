//! Looks for mistakes in the policy of an instance.

use tacita_check::Checker;
use tacita_compile::{Presence, jobs};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::Dictionary;

use crate::instance::Instance;

impl Instance {
    /// A warning for each thing in the policy that is probably not what its author meant, besides
    /// those that loading gives.
    pub fn lints(&self) -> Result<Vec<Diagnostic>> {
        let unmatched = if self.names.has_data {
            self.unmatched_rules()?
        } else {
            // Compiling refuses a policy that no data could satisfy.
            self.compile(&Presence::all(), jobs::matched_rules).map(|_| Vec::new())?
        };
        Ok(self.checker(&self.terms.read()).lints(&unmatched))
    }

    pub(crate) fn checker<'a>(&'a self, dictionary: &'a Dictionary) -> Checker<'a> {
        Checker {
            policy: &self.policy,
            theory: &self.theory,
            names: &self.names,
            dictionary,
            prefixes: &self.prefixes,
            asserted_only: self.settings.asserted_only,
        }
    }

    fn unmatched_rules(&self) -> Result<Vec<usize>> {
        let matched = self.run(self.compile(&self.presence(), jobs::matched_rules)?)?;
        let needs_facts = |rule: usize| {
            self.theory.dependencies[rule].rewritings.iter().all(|r| !r.goals.is_empty())
        };
        let rules = 0..self.policy.rules.len();
        Ok(rules.filter(|&rule| needs_facts(rule) && !matched.contains(&rule)).collect())
    }
}
