//! Computes a censor: compiles, runs, and collects what comes out.

use std::sync::OnceLock;
use std::time::Instant;

use foldhash::HashSet;
use oxrdf::TripleRef;
use tacita_compile::jobs::{self, CensorRequest, NewFact};
use tacita_compile::{Compiled, Presence, Wanted};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_exact::Recovery;
use tacita_instance::Instance;
use tacita_logic::Fact;
use tacita_rdf::Graphs;

use crate::censor::Censor;
use crate::options::Options;
use crate::placement::Placement;
use crate::semantics::{Semantics, minimality, require_censor};
use crate::stats::{causes, count_asserted, count_distinct};

impl<'a> Censor<'a> {
    /// Decides which facts to publish.
    pub fn new(instance: &'a Instance, options: &Options) -> Result<Self> {
        require_censor(options.semantics)?;
        options.check(instance.settings.asserted_only)?;
        let (processes, request) = (&instance.processes, request(instance, options));
        let mut phases = vec![("read", instance.load_time)];
        let mut started = Instant::now();
        let mut lap =
            |phase| phases.push((phase, std::mem::replace(&mut started, Instant::now()).elapsed()));

        let job = instance.compile(&instance.presence(), |source| jobs::censor(source, request))?;
        let recovery = Recovery::new(instance, &options.preferred, options.budget)?;
        lap("compile");
        let censored = instance.run(job)?;
        lap("dataflow");
        let finding = Diagnostic::all(instance.breach_findings(&censored.breaches));
        finding.filter(|_| !options.keeps_findings).map_or(Ok(()), Err)?;

        let (mut facts, mut hidden) = (censored.published, processes.gather(censored.hidden)?);
        let hiding = censored.hiding.map(|own| processes.gather(own)).transpose()?;
        let mut causes = hiding.map(|hiding| instance.pool.install(|| causes(hiding)));
        let mut replacements = processes.gather(censored.replacements)?;
        replacements.sort_unstable();
        let mut won_back = 0;
        if let Some(images) = censored.images {
            let won = recovery.run(images, &hidden)?;
            for listed in causes.iter_mut().chain([&mut hidden]) {
                listed.retain(|(fact, _)| !won.contains(fact));
            }
            won_back = won.iter().filter(|fact| !fact.is_helper()).count();
            facts.push(recovery.written(&won));
            lap("search");
        }
        facts.push(instance.passed_on.clone());
        let graphs = graphs(instance, &facts, &hidden, &replacements);
        facts.iter_mut().for_each(|chunk| instance.pseudonyms.apply(chunk, &instance.terms.read()));
        graphs.label(facts.iter().flatten().copied(), &instance.terms.read());
        processes.label_together(&instance.terms.read(), &facts)?;
        let published = instance.sorted(facts);
        let published_count = processes.total(published.len() - instance.passed_on.len())?;
        let asserted_count = (request.with_rules && processes.is_shared())
            .then(|| processes.total(count_asserted(instance)))
            .transpose()?;
        let closure_size = match censored.closure {
            Some(closure) => processes.total(count_distinct(instance, closure.concat()))?,
            None if instance.settings.asserted_only => 0,
            None => published_count + hidden.iter().filter(|h| !h.0.is_helper()).count(),
        };
        lap("sort");
        Ok(Self {
            instance,
            semantics: options.semantics,
            published,
            graphs,
            breaches: censored.breaches,
            hidden,
            causes,
            replacements,
            record: censored.record,
            phases,
            sorted_hidden: OnceLock::new(),
            store: OnceLock::new(),
            asserted_count,
            published_count,
            closure_size,
            won_back,
        })
    }
}

/// The graphs of the published facts of a release.
fn graphs(
    instance: &Instance,
    published: &[Vec<Fact>],
    hidden: &[(Fact, u32)],
    replacements: &[NewFact],
) -> Graphs {
    if instance.form.graphs.is_empty() {
        return Graphs::default();
    }
    let hidden: HashSet<Fact> = hidden.iter().map(|hidden| hidden.0).collect();
    let mut placement = Placement::new(instance);
    for one in replacements {
        placement.set_superseded(one.new, one.old, hidden.contains(&one.old));
    }
    placement.shown(instance, published.iter().flatten().copied())
}

fn request(instance: &Instance, options: &Options) -> CensorRequest {
    CensorRequest {
        minimality: minimality(options.semantics),
        with_rules: options.counts_rules || options.keeps_record,
        with_record: options.keeps_record,
        with_images: options.semantics == Semantics::Optimal,
        with_closure: options.counts_closure,
        is_partitioned: instance.processes.is_shared(),
    }
}

/// The program that a semantics runs. Without data, it is the program for any data.
pub fn program(instance: &Instance, semantics: Semantics) -> Result<Compiled> {
    let options = Options::new(semantics);
    options.check(instance.settings.asserted_only)?;
    let presence = if instance.names.has_data { instance.presence() } else { Presence::all() };
    instance.compile(&presence, |source| match semantics {
        Semantics::Iga | Semantics::Ga => Ok(jobs::search(source, Wanted::default())?.compiled),
        _ => Ok(jobs::censor(source, request(instance, &options))?.compiled),
    })
}

/// Whether some censor holds all of these triples.
pub fn disclosable(instance: &Instance, triples: &[TripleRef<'_>]) -> Result<bool> {
    let options = Options::new(Semantics::Optimal);
    options.check(instance.settings.asserted_only)?;
    tacita_exact::disclosable(instance, triples, options.budget)
}
