//! The facts of an instance that can be published.

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tacita_compile::Breach;
use tacita_compile::jobs::{NewFact, Record};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::Fact;
use tacita_rdf::{Format, Graphs, SortedFacts};

use crate::semantics::Semantics;

/// The published and the hidden facts of an [`Instance`].
pub struct Censor<'a> {
    /// What was censored.
    pub instance: &'a Instance,
    /// How.
    pub semantics: Semantics,
    /// The published facts, with the axioms that are passed on, under the names that readers see.
    pub published: SortedFacts,
    /// In a release, their graphs.
    pub graphs: Graphs,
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
    pub(crate) breaches: Vec<Breach>,
    /// The index that queries share.
    pub(crate) store: OnceLock<Result<Arc<tacita_query::Store>>>,
    /// Counts over all processes. That of the asserted facts is there if several counted rules.
    pub(crate) asserted_count: Option<usize>,
    pub(crate) published_count: usize,
    pub(crate) closure_size: usize,
    pub(crate) won_back: usize,
}

impl Censor<'_> {
    /// Writes the published facts as canonical N-Triples, or N-Quads if they have graphs.
    pub fn write_published(&self, out: impl Write + Send) -> io::Result<()> {
        self.instance.write(&self.published, &self.graphs, Format::NQuads, out)
    }

    /// Writes the hidden facts as canonical N-Triples.
    pub fn write_hidden(&self, out: impl Write + Send) -> io::Result<()> {
        let (instance, facts) = (self.instance, self.sorted_hidden());
        instance.pool.install(|| facts.write(&instance.terms.read(), out))
    }

    /// The rules that public facts break in a way that stops a release.
    pub fn findings(&self) -> Vec<Diagnostic> {
        self.instance.breach_findings(&self.breaches)
    }

    /// The rules that hid a fact, by number. It is empty unless rules were counted.
    pub fn hiding(&self, fact: Fact) -> impl Iterator<Item = usize> {
        let causes = self.causes.as_deref().unwrap_or_default();
        let own = causes[causes.partition_point(|cause| cause.0 < fact)..].iter();
        own.take_while(move |cause| cause.0 == fact).map(|cause| cause.1 as usize)
    }

    /// Whether a fact was hidden for no other reason than that its subject is cut off.
    pub fn is_cut_off(&self, fact: Fact) -> bool {
        self.hiding(fact).eq([self.instance.theory.cut_off_number()])
    }

    /// The hidden facts that are no helper facts, in output order.
    pub fn sorted_hidden(&self) -> &SortedFacts {
        let facts = self.hidden.iter().map(|hidden| hidden.0).filter(|fact| !fact.is_helper());
        self.sorted_hidden.get_or_init(|| self.instance.sorted(vec![facts.collect()]))
    }
}
