//! The facts of an instance that can be published.

mod compute;
mod options;
mod stats;

use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::Duration;

use foldhash::HashSet;
use oxrdf::Triple;
use tacita_diagnostic::{Place, Result};
use tacita_logic::Fact;
use tacita_rdf::SortedFacts;

pub use options::{CensorOptions, Semantics};
pub use stats::{RuleStats, Stats};

use crate::explain::Record;
use crate::{Error, Instance, Warning};

/// The published and the hidden facts of an [`Instance`].
pub struct Censor<'a> {
    pub(crate) instance: &'a Instance,
    /// With the axioms that are passed on.
    pub(crate) published: SortedFacts,
    /// Each hidden fact with its round, from 1. Helper facts are among them.
    pub(crate) hidden: Vec<(Fact, u32)>,
    /// Each hidden fact with a rule that hid it, if rules were counted.
    pub(crate) causes: Option<Vec<(Fact, u32)>>,
    /// Empty unless it was asked for.
    pub(crate) record: Record,
    sorted_hidden: OnceLock<SortedFacts>,
    /// The index that queries share.
    pub(crate) store: OnceLock<Result<std::sync::Arc<tacita_query::Store>>>,
    /// Counts over all processes. That of the asserted facts is there if rules were counted.
    asserted_count: Option<usize>,
    published_count: usize,
    closure_size: usize,
    won_back: usize,
    pub(crate) phases: Vec<(&'static str, Duration)>,
}

impl Instance {
    /// Decides which facts to publish.
    ///
    /// # Errors
    /// If the data contradicts the ontology, the ontology alone breaks a rule, a limit or the
    /// budget is passed, or the semantics is only for queries.
    pub fn censor(
        &self,
        options: impl Into<CensorOptions>,
    ) -> std::result::Result<Censor<'_>, Error> {
        Ok(Censor::new(self, &options.into())?)
    }
}

impl Censor<'_> {
    /// The published facts, and the axioms of data files that are passed on, in output order.
    pub fn published(&self) -> impl Iterator<Item = Triple> {
        self.triples(&self.published)
    }

    /// The hidden facts, in output order. These are the secrets.
    pub fn hidden(&self) -> impl Iterator<Item = Triple> {
        self.triples(self.sorted_hidden())
    }

    /// Writes [`Self::published`] as canonical N-Triples. `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_published(&self, out: impl Write + Send) -> io::Result<()> {
        self.instance.write_merged(&self.published, out)
    }

    /// Writes [`Self::hidden`] as canonical N-Triples.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_hidden(&self, out: impl Write + Send) -> io::Result<()> {
        let (instance, facts) = (self.instance, self.sorted_hidden());
        instance.pool.install(|| facts.write(&instance.terms.read(), out))
    }

    /// What only censoring shows: the ontology files that assert a hidden fact.
    pub fn warnings(&self) -> Vec<Warning> {
        let ontologies = &self.instance.documents[..self.instance.ontology_count];
        let asserted: HashSet<Fact> =
            ontologies.iter().flat_map(|d| &d.statements).map(|s| s.fact).collect();
        let hidden: HashSet<Fact> =
            self.hidden.iter().map(|h| h.0).filter(|f| asserted.contains(f)).collect();
        let warnings = ontologies.iter().filter_map(|document| {
            let first =
                document.statements.iter().find(|statement| hidden.contains(&statement.fact))?;
            Some(Warning::unsafe_ontology(Place::Line(document.name.clone(), first.line.into())))
        });
        warnings.collect()
    }

    fn sorted_hidden(&self) -> &SortedFacts {
        let facts = self.hidden.iter().map(|hidden| hidden.0).filter(|fact| !fact.is_helper());
        self.sorted_hidden.get_or_init(|| self.instance.sorted(vec![facts.collect()]))
    }

    fn triples(&self, facts: &SortedFacts) -> impl Iterator<Item = Triple> {
        facts.iter().filter_map(|fact| self.instance.terms.read().triple(fact))
    }
}

impl Instance {
    pub(crate) fn sorted(&self, facts: Vec<Vec<Fact>>) -> SortedFacts {
        self.pool.install(|| SortedFacts::new(&self.terms.read(), facts))
    }
}

/// Shows no facts: they may be secrets.
impl std::fmt::Debug for Censor<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Censor").field("published", &self.published.len()).finish_non_exhaustive()
    }
}
