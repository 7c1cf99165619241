//! Why a fact is hidden or published.

use std::fmt;

use tacita_censor::Options;
use tacita_diagnostic::Diagnostic;
use tacita_explain::{Asked, Evidence, asked_facts, take_evidence};

use crate::{Censor, CensorOptions, Error, Explanation, Instance};

/// A censor, with what it takes to say why each fact is in it or not.
pub struct Explainer<'a> {
    censor: Censor<'a>,
    evidence: Evidence<'a>,
}

impl Instance {
    /// Computes a censor, and indexes the closure so that its facts can be explained.
    ///
    /// ```
    /// use tacita::{Loader, Semantics, Status};
    ///
    /// let loader = Loader::new().ontology("data/hospital.ttl").policy("data/hospital.policy");
    /// let instance = loader.data("data/hospital.nt").load()?;
    /// let explanation = instance.explainer(Semantics::Mpv)?.explain(":gus :guardianOf :ann")?;
    /// assert_eq!(explanation.status(), Status::Hidden);
    /// assert!(explanation.to_string().contains("allowed only if :ann a :Minor"));
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::censor`].
    pub fn explainer(&self, options: impl Into<CensorOptions>) -> Result<Explainer<'_>, Error> {
        let options = Options { keeps_record: true, ..options.into().0 };
        let mut censor = self.censor(CensorOptions(options))?;
        Ok(Explainer { evidence: take_evidence(&mut censor.0)?, censor })
    }
}

impl<'a> Explainer<'a> {
    /// The censor that is explained.
    pub fn censor(&self) -> &Censor<'a> {
        &self.censor
    }

    /// Explains a fact, written as in Turtle with the prefixes of the policy and the files. A
    /// literal stands for all spellings of its value.
    ///
    /// # Errors
    /// If the text is not one fact.
    pub fn explain(&self, fact: &str) -> Result<Explanation, Error> {
        match asked_facts(&self.censor.0, "fact", fact)? {
            Asked::Fact(fact) => Ok(self.inner().explain(fact)),
            Asked::Matches(_) => Err(Diagnostic::refused("a fact has no variable")
                .remedy("call `Explainer::explain_matches` for a pattern")
                .into()),
        }
    }

    /// Explains each hidden fact that matches a pattern such as `:ann ?p ?o`, and then each published
    /// one.
    ///
    /// # Errors
    /// If the text is not one pattern.
    pub fn explain_matches(
        &self,
        pattern: &str,
    ) -> Result<impl Iterator<Item = Explanation>, Error> {
        let facts = asked_facts(&self.censor.0, "pattern", pattern)?.into_facts();
        Ok(facts.into_iter().map(|fact| self.inner().explain(fact)))
    }

    /// Writes a page that shows what is hidden and why, as `tacita censor --report` does. It needs
    /// no network, and it holds secrets.
    ///
    /// # Errors
    /// If `out` fails.
    #[cfg(feature = "report")]
    pub fn write_report(&self, out: impl std::io::Write) -> std::io::Result<()> {
        tacita_report::write_report(self.inner(), out)
    }

    fn inner(&self) -> tacita_explain::Explainer<'_> {
        tacita_explain::Explainer { censor: &self.censor.0, evidence: &self.evidence }
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Explainer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explainer").field("censor", &self.censor).finish_non_exhaustive()
    }
}
