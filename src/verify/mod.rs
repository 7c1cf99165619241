//! Whether data, as it stands, satisfies the policy.

mod verification;

use itertools::Itertools;
use tacita_compile::{Minimality, Options, faulty_rules};
use tacita_datalog::Outputs;
use tacita_diagnostic::Result;
use tacita_logic::Fact;

pub use verification::Verification;
use verification::ViolatedRule;

use crate::explain::Record;
use crate::explain::narrator::Narrator;
use crate::{Error, Instance};

impl Instance {
    /// Finds out whether a reader of the data and the ontology learns anything that the policy
    /// forbids. Every violated rule is reported, with at most `most` violations, and at least one.
    ///
    /// A reader infers all that follows, so [`crate::Loader::asserted_only`] has no effect here.
    ///
    /// ```
    /// let loader = tacita::Loader::new().ontology("data/hospital.ttl").policy("data/hospital.policy");
    /// let verification = loader.data("data/hospital-redacted.nt").load()?.verify(10)?;
    /// assert!(!verification.is_satisfied());
    /// assert!(verification.violated_rules().any(|rule| rule == "no-diagnoses-of-minors"));
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::censor`].
    pub fn verify(&self, most: usize) -> std::result::Result<Verification, Error> {
        let mut outputs = self.first_round()?;
        let chunks = outputs.take("hide");
        let rows = chunks.iter().flat_map(|chunk| chunk.as_chunks().0);
        let involved = rows.map(|&[rule, s, p, o]| (rule as usize, Fact::from([s, p, o])));
        let involved = involved.sorted_unstable().dedup().collect_vec();
        if involved.is_empty() {
            return Ok(Verification::new(Vec::new(), Vec::new()));
        }
        let evidence = Record::take(&mut outputs, false).index(self, &[])?;
        let (mut narrator, most) = (Narrator::new(self, &evidence), most.max(1));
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

    /// Runs the first round of `ampv`, where no rule's violations displace those of another.
    fn first_round(&self) -> Result<Outputs> {
        let options = Options {
            minimality: Minimality::PerBinding,
            asserted_only: false,
            presence: &self.presence(),
            passes: &|id, left, right| self.terms.passes(&self.policy.filters, id, left, right),
        };
        let mut compiled = tacita_compile::compile(&self.theory, options)?;
        let program = &mut compiled.program;
        program.rules.retain(|rule| rule.head.relation != "hidden");
        program.relation_mut("published").map_err(faulty_rules)?.is_output = false;
        program.relation_mut("hide").map_err(faulty_rules)?.is_output = true;
        Record::request(program, false)?;
        self.run(&mut compiled)
    }
}
