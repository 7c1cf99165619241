//! Why a fact is hidden or published.

pub(crate) mod account;
mod explanation;
pub(crate) mod narrator;
pub(crate) mod outline;
mod record;

use std::fmt;

use foldhash::HashSet;
use tacita_diagnostic::{Result, Source};
use tacita_explain::{Evidence, Reading, Step};
use tacita_logic::Fact;

use explanation::Account;
pub use explanation::{Explanation, Status};
use narrator::Narrator;
pub(crate) use record::Record;

use crate::{Censor, CensorOptions, Error, Instance, Semantics};

/// A censor, with what it takes to say why each fact is in it or not.
pub struct Explainer<'a> {
    pub(crate) censor: Censor<'a>,
    pub(crate) evidence: Evidence<'a>,
    pub(crate) semantics: Semantics,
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
    pub fn explainer(
        &self,
        options: impl Into<CensorOptions>,
    ) -> std::result::Result<Explainer<'_>, Error> {
        let options = options.into().keep_record(true);
        Ok(Explainer::new(Censor::new(self, &options)?, options.semantics)?)
    }

    /// Reads `S P O`. Messages call the text by `name`.
    pub(crate) fn parse_fact(&self, name: &str, text: &str) -> Result<Fact> {
        tacita_policy::parse_fact(&Source::new(name, text), &self.prefixes, &mut self.terms.write())
    }
}

impl<'a> Explainer<'a> {
    /// Takes a censor that has kept its record.
    pub(crate) fn new(mut censor: Censor<'a>, semantics: Semantics) -> Result<Self> {
        let evidence = std::mem::take(&mut censor.record).index(censor.instance, &censor.hidden)?;
        Ok(Self { censor, evidence, semantics })
    }

    /// The censor that is explained.
    pub fn censor(&self) -> &Censor<'a> {
        &self.censor
    }

    /// Explains a fact, written as in Turtle with the prefixes of the policy and the files. A
    /// literal stands for all spellings of its value.
    ///
    /// # Errors
    /// If the text is not one fact.
    pub fn explain(&self, fact: &str) -> std::result::Result<Explanation, Error> {
        Ok(self.explain_fact(self.censor.instance.parse_fact("fact", fact)?))
    }

    pub(crate) fn explain_fact(&self, asked: Fact) -> Explanation {
        if let Some((fact, _)) = self.evidence.hidden(asked) {
            return self.explain_hidden(fact, self.step(fact), usize::MAX);
        }
        let mut narrator = Narrator::new(self.censor.instance, &self.evidence);
        let written = self.published(asked);
        let fact = written.unwrap_or(asked);
        let derivation = narrator.prover.follows(fact).then(|| narrator.derivation(fact));
        let status = match (written, derivation) {
            (Some(_), _) => Status::Published,
            (None, Some(_)) => Status::Unwritten,
            (None, None) => Status::Absent,
        };
        self.explanation(narrator, fact, status, derivation, Vec::new())
    }

    /// Explains a hidden fact by at most this many steps of the cascade that starts with `first`.
    pub(crate) fn explain_hidden(
        &self,
        fact: Fact,
        first: Option<Step<'_>>,
        most: usize,
    ) -> Explanation {
        let mut narrator = Narrator::new(self.censor.instance, &self.evidence);
        let (reading, derivation) = (self.reading(), narrator.derivation(fact));
        let cascade = first.into_iter().flat_map(|first| {
            self.evidence.cascade(first, reading, |fact, rule| self.has_hidden(fact, rule))
        });
        let steps = narrator.steps(cascade.take(most), reading != Reading::Added);
        self.explanation(narrator, fact, Status::Hidden, Some(derivation), steps)
    }

    /// Why a fact is hidden by the rule with a number. Under `optimal`, what keeps it hidden can
    /// be another rule.
    pub(crate) fn step_by(&self, fact: Fact, number: usize) -> Option<Step<'_>> {
        self.evidence.step(fact, self.reading(), &|rule| rule == number).or_else(|| self.step(fact))
    }

    fn step(&self, fact: Fact) -> Option<Step<'_>> {
        self.evidence.step(fact, self.reading(), &|rule| self.has_hidden(fact, rule))
    }

    fn reading(&self) -> Reading {
        match self.semantics {
            Semantics::Mpv => Reading::AcrossRules,
            Semantics::Ampv => Reading::PerBinding,
            _ => Reading::Added,
        }
    }

    /// Whether the rule with a number can be the reason why a fact is hidden.
    fn has_hidden(&self, fact: Fact, rule: usize) -> bool {
        let causes = self.censor.causes.as_ref().filter(|_| self.reading() != Reading::Added);
        causes.is_none_or(|causes| causes.binary_search(&(fact, rule as u32)).is_ok())
    }

    /// The fact as the output spells it, if it is there.
    fn published(&self, asked: Fact) -> Option<Fact> {
        let terms = &self.censor.instance.terms;
        let spellings = self.censor.published.iter().filter(|fact| {
            (fact.subject, fact.property) == (asked.subject, asked.property)
                && terms.value(fact.object) == terms.value(asked.object)
        });
        spellings.min_by_key(|fact| *fact != asked)
    }

    fn explanation(
        &self,
        narrator: Narrator<'_>,
        fact: Fact,
        status: Status,
        derivation: Option<usize>,
        steps: Vec<account::Step>,
    ) -> Explanation {
        let theory = &self.censor.instance.theory;
        let has_inactive_axioms = status == Status::Absent && {
            let active: HashSet<_> =
                theory.activation.axioms.iter().map(|a| a.horn.axiom).collect();
            theory.ontology.horn.iter().any(|horn| !active.contains(&horn.axiom))
        };
        Explanation(Account {
            fact: narrator.fact(fact),
            semantics: self.semantics.name(),
            status,
            derivation,
            steps,
            derivations: narrator.derivations,
            has_inactive_axioms,
        })
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Explainer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explainer").field("censor", &self.censor).finish_non_exhaustive()
    }
}
