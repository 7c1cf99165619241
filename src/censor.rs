//! The facts of an instance that can be published.

use std::io::{self, Write};

use oxrdf::{Triple, TripleRef};
use tacita_rdf::SortedFacts;

use crate::{CensorOptions, Error, Instance, Stats, Warning};

/// The published and the hidden facts of an [`Instance`].
pub struct Censor<'a>(pub(crate) tacita_censor::Censor<'a>);

impl Instance {
    /// Decides which facts to publish.
    ///
    /// # Errors
    /// If the data contradicts the ontology, the ontology alone breaks a rule, a limit or the
    /// budget is passed, or the semantics is only for queries. For a release, if public facts
    /// break a rule and the data has a part in that.
    pub fn censor(&self, options: impl Into<CensorOptions>) -> Result<Censor<'_>, Error> {
        Ok(Censor(tacita_censor::Censor::new(&self.inner, &options.into().0)?))
    }

    /// Whether some censor holds all of these facts, so that they can be published together.
    ///
    /// A fact outside the closure is in no censor. The search has
    /// [`CensorOptions::DEFAULT_BUDGET`].
    ///
    /// ```
    /// # use tacita::{Loader, Semantics};
    /// # let instance = Loader::new().ontology("data/hospital.ttl")
    /// #     .policy("data/hospital.policy").data("data/hospital.nt").load()?;
    /// let censor = instance.censor(Semantics::Optimal)?;
    /// let mut facts: Vec<_> = censor.published().collect();
    /// assert!(instance.disclosable(&facts)?);
    /// facts.extend(censor.hidden().next());
    /// assert!(!instance.disclosable(&facts)?);
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::censor`] under [`crate::Semantics::Optimal`].
    pub fn disclosable<'t>(
        &self,
        triples: impl IntoIterator<Item = impl Into<TripleRef<'t>>>,
    ) -> Result<bool, Error> {
        let triples: Vec<_> = triples.into_iter().map(Into::into).collect();
        Ok(tacita_censor::disclosable(&self.inner, &triples)?)
    }
}

impl Censor<'_> {
    /// The published facts, and the axioms of data files that are passed on, in output order.
    pub fn published(&self) -> impl Iterator<Item = Triple> {
        self.triples(&self.0.published)
    }

    /// The hidden facts, in output order. These are the secrets.
    pub fn hidden(&self) -> impl Iterator<Item = Triple> {
        self.triples(self.0.sorted_hidden())
    }

    /// Writes [`Self::published`] as canonical N-Triples, or as N-Quads if it is a release with
    /// graphs. `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_published(&self, out: impl Write + Send) -> io::Result<()> {
        self.0.write_published(out)
    }

    /// Writes [`Self::hidden`] as canonical N-Triples.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_hidden(&self, out: impl Write + Send) -> io::Result<()> {
        self.0.write_hidden(out)
    }

    /// What only censoring shows, such as the ontology files that assert a hidden fact.
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::all(&self.0.warnings())
    }

    /// Counts the facts.
    pub fn stats(&self) -> Stats {
        self.0.stats()
    }

    fn triples(&self, facts: &SortedFacts) -> impl Iterator<Item = Triple> {
        facts.iter().filter_map(|fact| self.0.instance.terms.read().triple(fact))
    }
}

/// Shows no facts: they may be secrets.
impl std::fmt::Debug for Censor<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Censor").field("published", &self.0.published.len()).finish_non_exhaustive()
    }
}
