//! Computes a censor: compiles, runs, and collects what comes out.

use std::sync::OnceLock;
use std::time::Instant;

use tacita_compile::faulty_rules;
use tacita_datalog::{Program, RelationKind};
use tacita_diagnostic::Result;
use tacita_logic::Fact;

use super::{Censor, CensorOptions, Semantics, stats};
use crate::Instance;
use crate::exact::Recovery;
use crate::explain::Record;
use crate::run::into_facts;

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
        request_outputs(&mut compiled.program, instance, options)?;
        lap("compile");
        let mut outputs = instance.run(&mut compiled)?;
        drop(compiled);
        lap("dataflow");

        let mut hidden = with_rounds(instance.gather(outputs.take("hidden"))?);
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
}

/// Makes the program give all that the options ask for.
fn request_outputs(
    program: &mut Program,
    instance: &Instance,
    options: &CensorOptions,
) -> Result<()> {
    program.relation_mut("hidden").map_err(faulty_rules)?.is_traced = true;
    program.relation_mut("hide").map_err(faulty_rules)?.is_traced = options.counts_rules;
    if instance.settings.asserted_only {
        program.relation_mut("closure").map_err(faulty_rules)?.is_output = true;
    }
    if instance.cluster.is_some() {
        // Each fact is then in one process only, so that their counts add up.
        for name in ["published", "closure"] {
            program.relations.entry(name.to_owned()).and_modify(|r| r.kind = RelationKind::Stored);
        }
    }
    if options.keeps_record {
        Record::request(program, instance.settings.asserted_only)?;
    }
    Ok(())
}

/// The facts in the rows of a traced relation, each with its round.
fn with_rounds(chunks: Vec<Vec<u32>>) -> Vec<(Fact, u32)> {
    let mut facts = Vec::new();
    for chunk in chunks {
        let rows = chunk.as_chunks().0.iter();
        facts.extend(rows.map(|&[s, p, o, round, _]| (Fact::from([s, p, o]), round)));
    }
    facts
}
