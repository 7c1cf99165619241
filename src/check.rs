//! Checks a policy for mistakes, and data against a policy.

use crate::{Error, Instance, Verification, Warning};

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
    /// If the data contradicts the ontology, the ontology alone breaks a rule, or a limit is
    /// passed.
    pub fn check(&self) -> Result<Vec<Warning>, Error> {
        Ok([self.warnings.clone(), Warning::all(&self.inner.lints()?)].concat())
    }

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
    pub fn verify(&self, most: usize) -> Result<Verification, Error> {
        Ok(tacita_explain::verify(&self.inner, most)?.0)
    }
}
