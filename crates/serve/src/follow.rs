//! Keeps a store current under updates.

use std::collections::HashSet;
use std::sync::Arc;

use tacita_censor::{Semantics, reader_store, unwritten_facts};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::Fact;
use tacita_query::Store;
use tacita_stream::{Next, Outcome, Stream, Updates};

use crate::endpoint::Endpoint;

/// A stream, and the store of its published facts.
pub struct Follower {
    /// The stream.
    pub stream: Stream,
    updates: Updates,
    store: Arc<Store>,
    /// The facts that stay in the store whatever the data does.
    public: HashSet<Fact>,
    /// How much of the updates was there at the start, until that has been applied.
    backlog: Option<u64>,
    skips_rejected: bool,
    skipped: Vec<Diagnostic>,
}

impl Follower {
    /// `backlog` is the number of bytes that `updates` has already.
    pub fn new(
        instance: Instance,
        semantics: Semantics,
        updates: Updates,
        backlog: u64,
        skips_rejected: bool,
    ) -> Result<Self> {
        // A stream does not tell when it hides a membership in an anonymous class.
        let relevant = &instance.theory.activation.predicates;
        let unwritten = unwritten_facts(&instance, |fact| relevant.contains_key(&fact.predicate()));
        let public = instance.public_facts().into_iter().collect();
        let stream = Stream::new(instance, semantics)?;
        let store = Arc::new(reader_store(&stream.instance, stream.sorted().iter(), &unwritten)?);
        Ok(Self {
            stream,
            updates,
            store,
            public,
            backlog: Some(backlog),
            skips_rejected,
            skipped: Vec::new(),
        })
    }

    /// Whether it is still working through the updates that were there at the start. Until then
    /// nothing is published: those may hide what the data alone does not.
    pub fn is_behind(&self) -> bool {
        self.backlog.is_some()
    }

    /// Waits a moment for transactions, and applies them.
    ///
    /// After an error, the endpoint is out of service.
    pub fn step(&mut self, endpoint: &Endpoint) -> Result<()> {
        let applied = self.apply_next();
        let is_current = applied.is_ok() && !self.is_behind();
        endpoint.publish(is_current.then(|| Arc::clone(&self.store)));
        applied
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.skipped.drain(..).chain(self.stream.take_warnings()).collect()
    }

    fn apply_next(&mut self) -> Result<()> {
        let group = match self.updates.read()? {
            Next::Group(group, _) => group,
            Next::Quiet => {
                self.backlog = None;
                return Ok(());
            }
            Next::End => {
                return Err(Diagnostic::environment(
                    "the updates have ended, so answers would go stale",
                )
                .remedy("keep their writer running, or serve without --updates"));
            }
        };
        let outcomes = self.stream.apply_all(&group, self.skips_rejected);
        for mut outcome in outcomes {
            if let Outcome::Applied(changes) = &mut outcome {
                for facts in [&mut changes.added, &mut changes.removed] {
                    facts.retain(|fact| !self.public.contains(fact));
                }
            }
            match outcome {
                // One change for each block of deltas, so the store does not depend on the others.
                Outcome::Applied(changes)
                    if !changes.added.is_empty() || !changes.removed.is_empty() =>
                {
                    let instance = &self.stream.instance;
                    let next = self.store.changed(
                        &instance.terms.read(),
                        &changes.added,
                        &changes.removed,
                    )?;
                    let next = if next.should_fold() {
                        instance.pool.install(|| next.folded())?
                    } else {
                        next
                    };
                    self.store = Arc::new(next);
                }
                Outcome::Applied(_) | Outcome::Aborted => {}
                Outcome::Rejected(cause) if self.skips_rejected => {
                    self.skipped.push(cause.waived())
                }
                Outcome::Rejected(cause) => {
                    return Err(cause.note("--skip-rejected goes on without such transactions"));
                }
                Outcome::Failed(cause) => return Err(cause),
            }
        }
        self.backlog.take_if(|backlog| group.last().is_some_and(|last| last.end >= *backlog));
        Ok(())
    }
}
