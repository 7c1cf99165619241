//! The facts of an instance that can be published.

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_compile::jobs::{NewFact, Record};
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_instance::{Instance, unsafe_ontology};
use tacita_logic::Fact;
use tacita_rdf::SortedFacts;

use crate::semantics::Semantics;

/// The published and the hidden facts of an [`Instance`].
pub struct Censor<'a> {
    /// What was censored.
    pub instance: &'a Instance,
    /// How.
    pub semantics: Semantics,
    /// The published facts, with the axioms that are passed on.
    pub published: SortedFacts,
    /// Each hidden fact with its round, from 1. Helper facts are among them.
    pub hidden: Vec<(Fact, u32)>,
    /// Each hidden fact with each rule that hid it, in order, if rules were counted.
    pub causes: Option<Vec<(Fact, u32)>>,
    /// The new facts, published or not, sorted.
    pub replacements: Vec<NewFact>,
    /// What it takes to explain the censor, if that was asked for.
    pub record: Option<Record>,
    /// How long each phase of the job took.
    pub phases: Vec<(&'static str, Duration)>,
    pub(crate) sorted_hidden: OnceLock<SortedFacts>,
    /// The index that queries share.
    pub(crate) store: OnceLock<Result<Arc<tacita_query::Store>>>,
    /// Counts over all processes. That of the asserted facts is there if rules were counted.
    pub(crate) asserted_count: Option<usize>,
    pub(crate) published_count: usize,
    pub(crate) closure_size: usize,
    pub(crate) won_back: usize,
}

impl Censor<'_> {
    /// Writes the published facts as canonical N-Triples.
    pub fn write_published(&self, out: impl Write + Send) -> io::Result<()> {
        self.instance.write_merged(&self.published, out)
    }

    /// Writes the hidden facts as canonical N-Triples.
    pub fn write_hidden(&self, out: impl Write + Send) -> io::Result<()> {
        let (instance, facts) = (self.instance, self.sorted_hidden());
        instance.pool.install(|| facts.write(&instance.terms.read(), out))
    }

    /// What only censoring shows.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        [self.unsafe_ontologies(), self.idle_replacements()].concat()
    }

    /// The rules that make new facts, of which none is published.
    fn idle_replacements(&self) -> Vec<Diagnostic> {
        let rule = |new: &NewFact| &self.instance.theory.dependencies[new.rule as usize];
        let working: HashSet<&str> = self.replaced().map(|new| &*rule(new).name).collect();
        let idle = self.replacements.iter().map(rule).filter(|one| !working.contains(&*one.name));
        let warnings = idle.unique_by(|one| &one.name).filter_map(|one| {
            let message = format!("{} replaces nothing: every new value is hidden too", one.title());
            let found = Diagnostic::warning(message)
                .at(one.replacement.as_ref()?.place.clone())
                .remedy("make the expression leave its own results as they are; `tacita explain` says what hides one");
            Some(found)
        });
        warnings.collect()
    }

    /// The ontology files that assert a hidden fact.
    fn unsafe_ontologies(&self) -> Vec<Diagnostic> {
        let ontologies = &self.instance.documents[..self.instance.ontology_count];
        let asserted: HashSet<Fact> =
            ontologies.iter().flat_map(|d| &d.statements).map(|s| s.fact).collect();
        let hidden: HashSet<Fact> =
            self.hidden.iter().map(|h| h.0).filter(|f| asserted.contains(f)).collect();
        let warnings = ontologies.iter().filter_map(|document| {
            let first =
                document.statements.iter().find(|statement| hidden.contains(&statement.fact))?;
            Some(unsafe_ontology(Place::Line(document.name.clone(), first.line.into())))
        });
        warnings.collect()
    }

    /// The hidden facts that are no helper facts, in output order.
    pub fn sorted_hidden(&self) -> &SortedFacts {
        let facts = self.hidden.iter().map(|hidden| hidden.0).filter(|fact| !fact.is_helper());
        self.sorted_hidden.get_or_init(|| self.instance.sorted(vec![facts.collect()]))
    }
}
