//! The compiled program, kept alive.

use std::sync::Arc;

use foldhash::HashSet;
use tacita_cluster::Cluster;
use tacita_compile::{Compiled, Minimality, Presence, faulty_rules};
use tacita_datalog::{Change, Halt, Live, Mode, Plan, Setup};
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Predicate, Role, Term};
use tacita_rdf::patch::Update;

use super::Changes;
use crate::Instance;
use crate::cluster::share_changes;
use crate::run::plan;

/// A program for any data, or for any that states no equality.
pub(super) struct Program {
    pub compiled: Compiled,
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
        if instance.cluster.is_some() || absent.iter().any(|predicate| present.contains(*predicate))
        {
            absent.clear();
        }
        let text = |predicate: &Predicate| instance.terms.read().text(predicate.term()).to_owned();
        let left_out = absent.iter().map(text).collect();
        let compiled = instance.compile(minimality, &Presence::AllBut(absent))?;
        Ok(Self { compiled, minimality, left_out })
    }

    /// Whether the program is made for all that a transaction adds.
    pub fn covers(&self, update: &Update) -> bool {
        update.added_properties().all(|property| self.left_out.iter().all(|out| out != property))
    }

    /// Makes it a program for any data.
    pub fn widen(&mut self, instance: &Instance) -> Result<()> {
        self.compiled = instance.compile(self.minimality, &Presence::all())?;
        self.left_out.clear();
        Ok(())
    }
}

/// What one epoch did to the outputs.
#[derive(Default)]
pub(super) struct Effect {
    pub changes: Changes,
    /// The new rows of `clash`.
    pub clashes: Vec<[u32; 3]>,
}

pub(super) struct Dataflow {
    live: Live,
    asserted: usize,
    published: usize,
    clash: Option<usize>,
    cluster: Option<Arc<Cluster>>,
    /// The first epoch that has not been settled, and the first that has not been sealed.
    unsettled: std::ops::Range<u32>,
}

impl Dataflow {
    /// Runs a program on distinct facts.
    pub fn start(
        instance: &Instance,
        program: &mut Program,
        facts: Vec<Fact>,
    ) -> Result<(Self, Effect)> {
        let (plan, asserted) = plan(&mut program.compiled, Mode::Live)?;
        let published = plan.output("published");
        let published = published.ok_or_else(|| faulty_rules("`published` is no output"))?;
        let clash = plan.output("clash");
        instance.agree_on_program(&program.compiled.program)?;
        let setup = instance.setup(&program.compiled, instance.take_peers());
        let started = start_on(plan, &setup, asserted, facts).and_then(|live| {
            let mut dataflow = Self {
                live,
                asserted,
                published,
                clash,
                unsettled: 0..1,
                cluster: instance.cluster.clone(),
            };
            let first = dataflow.settle()?.pop().unwrap_or_default();
            Ok((dataflow, first))
        });
        started.map_err(|halt| instance.explain_halt(&program.compiled, halt))
    }

    /// Feeds one epoch: facts that were absent and come, and facts that were there and go.
    pub fn send(
        &mut self,
        facts: impl Iterator<Item = (Fact, bool)>,
    ) -> std::result::Result<(), Halt> {
        for (fact, is_added) in facts {
            self.live.update(self.asserted, &<[u32; 3]>::from(fact), is_added);
        }
        self.unsettled.end = self.live.seal()? + 1;
        Ok(())
    }

    /// The effect of each epoch that was sent since the last call.
    pub fn settle(&mut self) -> std::result::Result<Vec<Effect>, Halt> {
        let first = self.unsettled.start;
        let mut effects: Vec<_> = self.unsettled.by_ref().map(|_| Effect::default()).collect();
        let mut changes = self.live.settle()?;
        if let Some(cluster) = &self.cluster {
            // The first published facts stay where they are; all else is told to every process.
            let is_shared = |c: &mut Change| c.epoch > 0 || usize::from(c.output) != self.published;
            let own = changes.extract_if(.., is_shared).collect();
            changes.extend(share_changes(cluster, own)?);
        }
        for change in changes {
            let Effect { changes, clashes } = &mut effects[(change.epoch - first) as usize];
            let output = usize::from(change.output);
            if output == self.published {
                let side = if change.is_added { &mut changes.added } else { &mut changes.removed };
                side.push(change.row.into());
            } else if Some(output) == self.clash && change.is_added {
                clashes.push(change.row);
            }
        }
        Ok(effects)
    }
}

/// Starts the workers, each on its share of the first facts.
fn start_on(
    plan: Arc<Plan>,
    setup: &Setup,
    asserted: usize,
    facts: Vec<Fact>,
) -> std::result::Result<Live, Halt> {
    Live::start(
        plan,
        setup,
        Arc::new(move |share, feed| {
            for &fact in share.of(&facts) {
                feed.push(asserted, &<[u32; 3]>::from(fact));
            }
        }),
    )
}
