//! Compiles jobs for an instance, and runs them on its facts.

use std::time::Duration;

use tacita_compile::jobs::{LiveCensor, StreamJob};
use tacita_compile::{Expressions, Host, Job, Peers, Presence, Source};
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Term};

use crate::instance::Instance;
use crate::settings::Settings;

impl Instance {
    /// The classes and properties of the asserted facts.
    pub fn presence(&self) -> Presence {
        Presence::Only(self.names.asserted.clone())
    }

    /// Compiles one of [`tacita_compile::jobs`], for any data over these classes and properties.
    pub fn compile<J>(
        &self,
        presence: &Presence,
        job: impl FnOnce(Source<'_>) -> Result<J>,
    ) -> Result<J> {
        job(Source {
            theory: &self.theory,
            presence,
            asserted_only: self.settings.asserted_only,
            release: self.release_source().as_ref(),
            passes: &|filter, terms| self.evaluator.passes(filter, terms),
        })
    }

    /// Runs a job on the asserted facts, and refuses them if they contradict the ontology.
    pub fn run<T>(&self, job: Job<T>) -> Result<T> {
        self.agree_on_program(&job.compiled)?;
        let documents = self.censored_documents();
        let outcome = job.run(
            self.host(),
            |share| documents.iter().flat_map(move |d| share.of(&d.statements)).map(|s| s.fact),
            &self.public_facts(),
        );
        let (result, own) = outcome.map_err(|stop| self.explain_stop(&job.compiled, stop))?;
        self.contradiction(&job.compiled, &self.processes.share(own)?).map_or(Ok(result), Err)
    }

    /// Starts a job that follows updates, on distinct facts.
    pub fn start(&self, job: &StreamJob, facts: Vec<Fact>) -> Result<LiveCensor> {
        self.agree_on_program(&job.compiled)?;
        job.start(self.host(), facts, self.public_facts())
            .map_err(|stop| self.explain_stop(&job.compiled, stop))
    }

    fn host(&self) -> Host<impl Fn(Term) -> Term + Clone + Send + Sync + use<>> {
        let values = self.terms.clone();
        let cluster = self.processes.cluster();
        Host {
            engine: self.settings.engine,
            workers: self.settings.workers,
            idle_spin: self.idle_spin(),
            peers: cluster.map(|c| Peers { process: c.process(), sockets: c.take_sockets() }),
            most_derivations: self.most_derivations(),
            most_images: self.most_images(),
            interrupt: None,
            value: move |term| values.value(term),
            expressions: Some(self.evaluator.clone()),
        }
    }

    /// Waking a worker takes longer than a step of a round or an update, so idle ones poll for a
    /// while, unless that would keep a busy one from its core.
    fn idle_spin(&self) -> Duration {
        let has_cores =
            !self.processes.is_shared() && self.settings.workers <= Settings::default().workers;
        Duration::from_micros(if has_cores { 100 } else { 0 })
    }
}
