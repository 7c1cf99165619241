//! Keeps a censor current as facts come and go.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tacita_diagnostic::Result;
use tacita_engine::{FirstRows, Halt, InputId, Live, OutputId, ProgramError};
use tacita_logic::{Fact, Term};

use crate::breach::Breach;
use crate::compiled::{Compiled, Contradiction};
use crate::host::{Host, Stop};
use crate::job::push_all;
use crate::rules::compile;
use crate::source::{Minimality, Source};

/// The program of a censor, for data that changes.
pub struct StreamJob {
    /// The program.
    pub compiled: Arc<Compiled>,
}

/// What one epoch did. In a cluster, each process gets a part.
#[derive(Default, Serialize, Deserialize)]
pub struct Effect {
    /// The facts that are published now, and were not before.
    pub added: Vec<Fact>,
    /// The facts that were published before, and are not now.
    pub removed: Vec<Fact>,
    /// The new contradictions. If there are any, the two lists above mean nothing.
    pub contradictions: Vec<Contradiction>,
    /// In a release, the new breaches.
    pub breaches: Vec<Breach>,
    /// In a release, each fact that a published new fact has come to stand in for, or ceased to.
    pub superseded: Vec<(Fact, bool)>,
}

impl Effect {
    /// Whether the data contradicts the ontology, or its release has a finding.
    pub fn is_unacceptable(&self) -> bool {
        !self.contradictions.is_empty() || self.breaches.iter().any(Breach::is_finding)
    }
}

/// A running [`StreamJob`].
pub struct LiveCensor {
    compiled: Arc<Compiled>,
    live: Live,
    asserted: InputId,
    published: OutputId,
    clash: OutputId,
    breach: Option<OutputId>,
    superseded: Option<OutputId>,
    /// From the first epoch that has not been settled, to the first that has not been sealed.
    unsettled: Range<u32>,
}

/// Compiles the program that runs the rounds to their end after each epoch.
pub fn stream(source: Source<'_>, minimality: Minimality) -> Result<StreamJob> {
    let (compiled, ()) = compile(source, minimality, |compiler| {
        compiler.rounds()?;
        let (is_release, replaces) =
            (source.release.is_some(), source.theory.replacing().count() > 0);
        let outputs =
            [("published", true), ("breach", is_release), ("superseded", is_release && replaces)];
        for (name, _) in outputs.into_iter().filter(|(_, is_wanted)| *is_wanted) {
            compiler.builder.relation(name)?.is_output = true;
        }
        Ok(())
    })?;
    Ok(StreamJob { compiled: Arc::new(compiled) })
}

impl StreamJob {
    /// Starts the program. The first epoch, which is still to be settled, adds these distinct
    /// facts. For a release, those of the ontology files are not among them, but in `public`.
    pub fn start(
        &self,
        host: Host<impl Fn(Term) -> Term + Clone + Send + Sync + 'static>,
        facts: Vec<Fact>,
        public: Vec<Fact>,
    ) -> std::result::Result<LiveCensor, Stop> {
        let (program, setup) = (&self.compiled.program, self.compiled.setup(host));
        let start = || -> std::result::Result<_, Halt> {
            let asserted = program.input("asserted")?;
            let public_input = self.compiled.public_input(&public)?;
            let first: FirstRows = Arc::new(move |share, feed| {
                public_input.into_iter().for_each(|input| push_all(feed, input, share.of(&public)));
                push_all(feed, asserted, share.of(&facts));
            });
            Ok(LiveCensor {
                compiled: Arc::clone(&self.compiled),
                asserted,
                published: program.output("published")?,
                clash: program.output("clash")?,
                breach: program.output("breach").ok(),
                superseded: program.output("superseded").ok(),
                live: Live::start(program, setup, first)?,
                unsettled: 0..1,
            })
        };
        start().map_err(|halt| self.compiled.stop(halt))
    }
}

impl LiveCensor {
    /// Feeds one epoch: facts that were absent and come (`true`), and facts that were there and go.
    pub fn send(
        &mut self,
        facts: impl Iterator<Item = (Fact, bool)>,
    ) -> std::result::Result<(), Stop> {
        for (fact, is_added) in facts {
            self.live.update(self.asserted, &<[u32; 3]>::from(fact), is_added);
        }
        self.unsettled.end = self.live.seal().map_err(|halt| self.compiled.stop(halt))? + 1;
        Ok(())
    }

    /// The effect of each epoch since the last call.
    pub fn settle(&mut self) -> std::result::Result<Vec<Effect>, Stop> {
        let first = self.unsettled.start;
        let mut effects: Vec<_> = self.unsettled.by_ref().map(|_| Effect::default()).collect();
        for change in self.live.settle().map_err(|halt| self.compiled.stop(halt))? {
            let effect = &mut effects[(change.epoch - first) as usize];
            if change.output == self.published {
                let side = if change.is_added { &mut effect.added } else { &mut effect.removed };
                side.push(change.row.into());
            } else if Some(change.output) == self.breach {
                effect.breaches.extend(change.is_added.then(|| Breach::of_row(change.row)));
            } else if Some(change.output) == self.superseded {
                effect.superseded.push((change.row.into(), change.is_added));
            } else if change.output != self.clash {
                let stray = ProgramError("a stream has an output that nothing reads".to_owned());
                return Err(self.compiled.stop(stray.into()));
            } else if change.is_added {
                effect.contradictions.push(Contradiction::of_row(change.row));
            }
        }
        Ok(effects)
    }
}
