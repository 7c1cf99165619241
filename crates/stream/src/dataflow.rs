//! The compiled program, kept alive.

use foldhash::HashSet;
use tacita_cluster::Processes;
use tacita_compile::jobs::{self, Effect, LiveCensor, StreamJob};
use tacita_compile::{Minimality, Presence, Stop};
use tacita_diagnostic::Result;
use tacita_instance::Instance;
use tacita_logic::{Fact, Predicate, Role, Term};
use tacita_rdf::patch::Update;

/// A program for any data, or for any that states no equality.
pub(crate) struct Program {
    pub job: StreamJob,
    minimality: Minimality,
    /// The properties that it is not made for, in N-Triples.
    left_out: Vec<String>,
}

impl Program {
    /// Leaves out `owl:sameAs` and its subproperties if the data has none: equality is costly.
    pub fn for_data(instance: &Instance, minimality: Minimality) -> Result<Self> {
        let below = instance.theory.hierarchy.roles_below(Role::forward(Term::SAME_AS));
        let mut absent: HashSet<_> =
            below.iter().map(|r| Predicate::Property(r.property)).collect();
        let present = instance.presence();
        // The sockets of a cluster serve one dataflow, so there it cannot be widened later.
        if instance.processes.is_shared()
            || absent.iter().any(|predicate| present.contains(*predicate))
        {
            absent.clear();
        }
        let text = |predicate: &Predicate| instance.terms.read().text(predicate.term()).to_owned();
        let left_out = absent.iter().map(text).collect();
        let job = instance
            .compile(&Presence::AllBut(absent), |source| jobs::stream(source, minimality))?;
        Ok(Self { job, minimality, left_out })
    }

    /// Whether the program is made for all that a transaction adds.
    pub fn covers(&self, update: &Update) -> bool {
        update.added_properties().all(|property| self.left_out.iter().all(|out| out != property))
    }

    /// Makes it a program for any data.
    pub fn widen(&mut self, instance: &Instance) -> Result<()> {
        self.job =
            instance.compile(&Presence::all(), |source| jobs::stream(source, self.minimality))?;
        self.left_out.clear();
        Ok(())
    }
}

/// A running program, as all processes of a cluster see it.
pub(crate) struct Dataflow {
    live: LiveCensor,
    processes: Processes,
}

impl Dataflow {
    /// Runs a program on distinct facts. The first published facts stay in their processes.
    pub fn start(
        instance: &Instance,
        program: &Program,
        facts: Vec<Fact>,
    ) -> Result<(Self, Effect)> {
        let (mut live, processes) =
            (instance.start(&program.job, facts)?, instance.processes.clone());
        let effects =
            live.settle().map_err(|stop| instance.explain_stop(&program.job.compiled, stop))?;
        let mut first = effects.into_iter().next().unwrap_or_default();
        first.contradictions = processes.share(first.contradictions)?;
        Ok((Self { live, processes }, first))
    }

    /// Feeds one epoch: facts that were absent and come, and facts that were there and go.
    pub fn send(
        &mut self,
        facts: impl Iterator<Item = (Fact, bool)>,
    ) -> std::result::Result<(), Stop> {
        self.live.send(facts)
    }

    /// The effect of each epoch that was sent since the last call. Every process gets those of all,
    /// so that each decides a transaction in the same way.
    pub fn settle(&mut self) -> std::result::Result<Vec<Effect>, Stop> {
        let own = self.live.settle()?;
        let epochs = own.len();
        let mut effects = self.processes.share(own).map_err(Stop::Failed)?;
        for (at, part) in effects.split_off(epochs).into_iter().enumerate() {
            let effect = &mut effects[at % epochs];
            effect.added.extend(part.added);
            effect.removed.extend(part.removed);
            effect.contradictions.extend(part.contradictions);
        }
        Ok(effects)
    }
}
