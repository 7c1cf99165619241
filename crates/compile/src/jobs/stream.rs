//! Keeps a censor current as facts come and go.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tacita_diagnostic::Result;
use tacita_engine::{FirstRows, Halt, InputId, Live, OutputId, ProgramError};
use tacita_logic::{Fact, Term};

use crate::compiled::{Compiled, Contradiction};
use crate::host::{Host, Stop};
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
}

/// A running [`StreamJob`].
pub struct LiveCensor {
    compiled: Arc<Compiled>,
    live: Live,
    asserted: InputId,
    published: OutputId,
    clash: OutputId,
    /// From the first epoch that has not been settled, to the first that has not been sealed.
    unsettled: Range<u32>,
}

/// Compiles the program that runs the rounds to their end after each epoch.
pub fn stream(source: Source<'_>, minimality: Minimality) -> Result<StreamJob> {
    let (compiled, ()) = compile(source, minimality, |compiler| {
        compiler.rounds()?;
        compiler.builder.relation("published").map(|published| published.is_output = true)
    })?;
    Ok(StreamJob { compiled: Arc::new(compiled) })
}

impl StreamJob {
    /// Starts the program. The first epoch, which is still to be settled, adds these distinct
    /// facts.
    pub fn start(
        &self,
        host: Host<impl Fn(Term) -> Term + Clone + Send + Sync + 'static>,
        facts: Vec<Fact>,
    ) -> std::result::Result<LiveCensor, Stop> {
        let (program, setup) = (&self.compiled.program, self.compiled.setup(host));
        let start = || -> std::result::Result<_, Halt> {
            let asserted = program.input("asserted")?;
            let first: FirstRows = Arc::new(move |share, feed| {
                share.of(&facts).iter().for_each(|&f| feed.push(asserted, &<[u32; 3]>::from(f)));
            });
            Ok(LiveCensor {
                compiled: Arc::clone(&self.compiled),
                asserted,
                published: program.output("published")?,
                clash: program.output("clash")?,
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
