//! Compiles an instance and runs the program on its facts.

mod contradiction;
mod limits;
mod listing;

use std::sync::Arc;
use std::time::Duration;

use tacita_compile::{Compiled, Minimality, Options, Presence, base_functions, faulty_rules};
use tacita_datalog::{Mode, Outputs, Peers, Plan, Setup, run_batch};
use tacita_diagnostic::Result;
use tacita_logic::{Fact, FilterId, Term};

use crate::Instance;
use crate::instance::Settings;

impl Instance {
    /// The classes and properties of the asserted facts.
    pub(crate) fn presence(&self) -> Presence {
        Presence::Only(self.names.asserted.clone())
    }

    /// The program that censors any data over these classes and properties.
    pub(crate) fn compile(&self, minimality: Minimality, presence: &Presence) -> Result<Compiled> {
        let passes = &|id, left, right| self.terms.passes(&self.policy.filters, id, left, right);
        let asserted_only = self.settings.asserted_only;
        tacita_compile::compile(
            &self.theory,
            Options { minimality, asserted_only, presence, passes },
        )
    }

    /// Runs a program on the asserted facts, and refuses them if they contradict the ontology.
    pub(crate) fn run(&self, compiled: &mut Compiled) -> Result<Outputs> {
        let (plan, asserted) = plan(compiled, Mode::Batch)?;
        self.agree_on_program(&compiled.program)?;
        let setup = self.setup(compiled, self.take_peers());
        let outputs = run_batch(plan, &setup, &|share, feed| {
            for statement in self.documents.iter().flat_map(|d| share.of(&d.statements)) {
                feed.push(asserted, &<[u32; 3]>::from(statement.fact));
            }
        });
        let mut outputs = outputs.map_err(|halt| self.explain_halt(compiled, halt))?;
        let clashes = self.share(outputs.take("clash"))?;
        match self.contradiction(compiled, clashes.iter().flat_map(|chunk| chunk.as_chunks().0)) {
            Some(contradiction) => Err(contradiction),
            None => Ok(outputs),
        }
    }

    /// Waking a worker takes longer than a step of a round or an update, so idle ones poll for a
    /// while, unless that would keep a busy one from its core.
    fn patience(&self) -> Duration {
        let has_cores =
            self.cluster.is_none() && self.settings.workers <= Settings::default().workers;

        Duration::from_micros(if has_cores { 100 } else { 0 })
    }

    /// The sockets of the other processes, which serve one dataflow only.
    pub(crate) fn take_peers(&self) -> Option<Peers> {
        let cluster = self.cluster.as_ref()?;
        Some(Peers { process: cluster.process(), sockets: cluster.take_sockets() })
    }

    /// The workers, limits and functions for a program.
    pub(crate) fn setup(&self, compiled: &Compiled, peers: Option<Peers>) -> Setup {
        let (values, filtered) = (self.terms.clone(), self.terms.clone());
        let filters = self.policy.filters.clone();
        let filter =
            move |w: &[u32]| filtered.passes(&filters, FilterId(w[0]), Term(w[1]), Term(w[2]));
        let mut functions = base_functions(move |term| values.value(term));
        functions.push(("filter", Arc::new(move |words| filter(words).into())));
        let limits = compiled.limits.iter().map(|limit| self.most_rows(*limit)).collect();
        Setup {
            workers: self.settings.workers,
            functions,
            limits,
            patience: self.patience(),
            peers: peers.into(),
        }
    }
}

/// Prunes and plans a program. Also returns the number of its input.
pub(crate) fn plan(compiled: &mut Compiled, mode: Mode) -> Result<(Arc<Plan>, usize)> {
    compiled.program.prune();
    let plan = Plan::new(&compiled.program, mode).map_err(faulty_rules)?;
    let asserted = plan.input("asserted").ok_or_else(|| faulty_rules("`asserted` is no input"))?;
    Ok((Arc::new(plan), asserted))
}

/// The rows of an output of facts.
pub(crate) fn into_facts(chunks: Vec<Vec<u32>>) -> Vec<Vec<Fact>> {
    let facts = |chunk: Vec<u32>| chunk.as_chunks().0.iter().map(|&row| Fact::from(row)).collect();
    chunks.into_iter().map(facts).collect()
}
