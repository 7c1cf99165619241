//! Looks for mistakes in the policy of an instance.

use foldhash::HashSet;
use tacita_check::Checker;
use tacita_compile::{Minimality, Options, Presence, compile_matches};
use tacita_diagnostic::Result;
use tacita_rdf::Dictionary;

use crate::{Error, Instance, Warning};

impl Instance {
    /// [`Self::warnings`], followed by one for each thing in the policy that is probably not what
    /// its author meant. Data is optional: with it, rules that match nothing are found too.
    ///
    /// ```
    /// use tacita::{Input, Loader};
    ///
    /// let policy = "PREFIX : <http://example.org/hospital#>
    ///               RULE no-diagnoses HIDE { ?patient :affectedBy ?disease }";
    /// let loader = Loader::new().ontology("data/hospital.ttl");
    /// let warnings = loader.policy(Input::text("a.policy", policy)).load()?.check()?;
    /// assert_eq!(warnings[0].code(), Some("W02"));
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the data contradicts the ontology, the ontology alone breaks a rule, or a limit is passed.
    pub fn check(&self) -> std::result::Result<Vec<Warning>, Error> {
        Ok([self.warnings.clone(), self.doubts()?].concat())
    }

    /// The warnings that loading does not give.
    pub(crate) fn doubts(&self) -> Result<Vec<Warning>> {
        let unmatched = if self.names.has_data {
            self.unmatched_rules()?
        } else {
            // Compiling refuses a policy that no data could satisfy.
            self.compile(Minimality::default(), &Presence::all()).map(|_| Vec::new())?
        };
        let doubts = self.checker(&self.terms.read()).doubts(&unmatched);
        Ok(doubts.into_iter().map(Warning).collect())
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
        let options = Options {
            minimality: Minimality::default(),
            asserted_only: self.settings.asserted_only,
            presence: &self.presence(),
            passes: &|id, left, right| self.terms.passes(&self.policy.filters, id, left, right),
        };
        let mut outputs = self.run(&mut compile_matches(&self.theory, options)?)?;
        let matched: HashSet<u32> = outputs.take("matched").into_iter().flatten().collect();
        let needs_facts = |rule: usize| {
            self.theory.dependencies[rule].rewritings.iter().all(|r| !r.goals.is_empty())
        };
        let rules = 0..self.policy.rules.len();
        Ok(rules.filter(|&rule| needs_facts(rule) && !matched.contains(&(rule as u32))).collect())
    }
}
