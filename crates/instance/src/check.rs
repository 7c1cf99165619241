//! Looks for mistakes in the policy of an instance.

use foldhash::HashMap;
use tacita_check::{Checker, Trial};
use tacita_compile::{Presence, jobs};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Fact, Term};
use tacita_rdf::Dictionary;

use crate::instance::Instance;

impl Instance {
    /// A warning for each thing in the policy that is probably not what its author meant, besides
    /// those that loading gives.
    pub fn lints(&self) -> Result<Vec<Diagnostic>> {
        let trial = if self.names.has_data {
            Trial {
                unmatched: self.unmatched_rules()?,
                involved: self.involved_facts(),
                aliases: self.aliases(),
            }
        } else {
            // Compiling refuses a policy that no data could satisfy.
            self.compile(&Presence::all(), jobs::matched_rules).map(|_| Trial::default())?
        };
        Ok(self.checker(&self.terms.read()).lints(&trial))
    }

    /// Those of them that say that a superproperty repeats what a rule hides.
    pub fn superproperty_warnings(&self) -> Vec<Diagnostic> {
        self.checker(&self.terms.read()).all_superproperties()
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

    /// The facts of each rule's violations. One warning is not worth a refusal at a limit.
    fn involved_facts(&self) -> Vec<(usize, Fact)> {
        let is_needed = self.checker(&self.terms.read()).has_likely_conditions();
        let run =
            || self.run(self.compile(&self.presence(), |source| jobs::verify(source, false))?);
        is_needed.then(run).and_then(Result::ok).map_or_else(Vec::new, |found| found.involved)
    }

    fn aliases(&self) -> HashMap<Term, Term> {
        if !self.checker(&self.terms.read()).hides_equalities() {
            return HashMap::default();
        }
        let links = self.facts().filter(|f| f.property == Term::SAME_AS && f.subject != f.object);
        links.flat_map(|link| [(link.subject, link.object), (link.object, link.subject)]).collect()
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
