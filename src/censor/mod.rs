//! The facts of an instance that can be published.

mod options;
mod stats;

use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use foldhash::HashSet;
use oxrdf::Triple;
use tacita_compile::faulty_rules;
use tacita_datalog::RelationKind;
use tacita_diagnostic::{Place, Result};
use tacita_logic::Fact;
use tacita_rdf::SortedFacts;

pub use options::{CensorOptions, Semantics};
pub use stats::{RuleStats, Stats};

use crate::exact::Recovery;
use crate::explain::Record;
use crate::run::into_facts;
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

impl<'a> Censor<'a> {
    pub(crate) fn new(instance: &'a Instance, options: &CensorOptions) -> Result<Self> {
        options.semantics.require_censor()?;
        options.check(instance)?;
        let mut phases = vec![("read", instance.load_time)];
        let mut started = Instant::now();
        let mut lap =
            |phase| phases.push((phase, std::mem::replace(&mut started, Instant::now()).elapsed()));

        let presence = instance.presence();
        let mut compiled = instance.compile(options.semantics.minimality(), &presence)?;
        let recovery = (options.semantics == Semantics::Optimal)
            .then(|| Recovery::new(instance, options, &presence, &mut compiled))
            .transpose()?;
        let program = &mut compiled.program;
        program.relation_mut("hidden").map_err(faulty_rules)?.is_traced = true;
        program.relation_mut("hide").map_err(faulty_rules)?.is_traced = options.counts_rules;
        if instance.settings.asserted_only {
            program.relation_mut("closure").map_err(faulty_rules)?.is_output = true;
        }
        if instance.cluster.is_some() {
            // Each fact is then in one process only, so that their counts add up.
            for name in ["published", "closure"] {
                program
                    .relations
                    .entry(name.to_owned())
                    .and_modify(|r| r.kind = RelationKind::Stored);
            }
        }
        if options.keeps_record {
            Record::request(program, instance.settings.asserted_only)?;
        }
        lap("compile");
        let mut outputs = instance.run(&mut compiled)?;
        drop(compiled);
        lap("dataflow");

        let hidden = instance.gather(outputs.take("hidden"))?.into_iter().flat_map(|chunk| {
            let rows = chunk.as_chunks().0.iter();
            rows.map(|&[s, p, o, round, _]| (Fact::from([s, p, o]), round)).collect::<Vec<_>>()
        });
        let mut hidden: Vec<_> = hidden.collect();
        let hiding = instance.gather(outputs.take("hide"))?;
        let mut causes =
            options.counts_rules.then(move || instance.pool.install(|| stats::causes(&hiding)));
        let mut facts = into_facts(outputs.take("published"));
        let mut won_back = 0;
        if let Some(recovery) = recovery {
            let won = recovery.run(&mut outputs, &hidden)?;
            for listed in causes.iter_mut().chain([&mut hidden]) {
                listed.retain(|(fact, _)| !won.contains(fact));
            }
            won_back = won.iter().filter(|fact| !fact.is_helper()).count();
            facts.push(recovery.with_trivial(&won));
            lap("search");
        }
        facts.push(instance.passed_on.clone());
        instance.label_together(&facts)?;
        let published = instance.sorted(facts);
        let published_count = instance.total(published.len() - instance.passed_on.len())?;
        let asserted_count =
            options.counts_rules.then(|| instance.total(instance.count_asserted())).transpose()?;
        let closure_size = if instance.settings.asserted_only {
            instance.total(instance.count_distinct(into_facts(outputs.take("closure")).concat()))?
        } else {
            published_count + hidden.iter().filter(|h| !h.0.is_helper()).count()
        };
        lap("sort");
        Ok(Self {
            instance,
            published,
            hidden,
            causes,
            record: Record::take(&mut outputs, instance.settings.asserted_only),
            sorted_hidden: OnceLock::new(),
            store: OnceLock::new(),
            asserted_count,
            published_count,
            closure_size,
            won_back,
            phases,
        })
    }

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
