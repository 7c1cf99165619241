//! What a program needs from whoever runs it, and why a run can stop early.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use tacita_diagnostic::Diagnostic;
use tacita_engine::{Engine, Function, Halt, Peers, Setup};
use tacita_logic::{FilterId, Term};

use crate::compiled::{Compiled, Limit, faulty_rules};

/// The workers, limits and terms for one run.
pub struct Host<Value, Passes> {
    /// The engine.
    pub engine: Engine,
    /// The number of threads.
    pub workers: usize,
    /// How long a worker with nothing to do polls before it sleeps.
    pub idle_spin: Duration,
    /// The other processes, if the run is shared with any.
    pub peers: Option<Peers>,
    /// The most rows for each [`Limit::Derivations`].
    pub most_derivations: u64,
    /// The most rows for each other [`Limit`].
    pub most_images: u64,
    /// Set it, from any thread, to end the run with [`Stop::Failed`].
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Gives the term that stands for all spellings of a term's value.
    pub value: Value,
    /// Tells whether a filter accepts two values.
    pub passes: Passes,
}

/// Why a run gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It grew past a limit.
    Limit(Limit),
    /// The process with this number can no longer be reached.
    Lost(usize),
    /// Anything else.
    Failed(Diagnostic),
}

impl Compiled {
    /// Gives the engine the limits of this program, and the functions that `base.dl` declares.
    pub(crate) fn setup<Value, Passes>(&self, host: Host<Value, Passes>) -> Setup
    where
        Value: Fn(Term) -> Term + Clone + Send + Sync + 'static,
        Passes: Fn(FilterId, Term, Term) -> bool + Send + Sync + 'static,
    {
        let Host { engine, workers, idle_spin, peers, value, passes, .. } = host;
        let value = move |word| value(Term(word)).0;
        let of_written = value.clone();
        let spelling =
            move |written, value| if of_written(written) == value { written } else { value };
        let mut functions: [(_, Function); 5] = [
            ("value", Arc::new(move |words| value(words[0]))),
            ("spelling", Arc::new(move |words| spelling(words[0], words[1]))),
            ("literal", Arc::new(|words| Term(words[0]).is_literal().into())),
            ("helper", Arc::new(|words| Term(words[0]).is_helper().into())),
            ("filter", Arc::new(move |w| passes(FilterId(w[0]), Term(w[1]), Term(w[2])).into())),
        ];
        if let Some(interrupt) = &host.interrupt {
            functions =
                functions.map(|(name, body)| (name, interruptible(body, interrupt.clone())));
        }
        let most = |(name, limit): (&String, &Limit)| match limit {
            Limit::Derivations(_) => (name.clone(), host.most_derivations),
            _ => (name.clone(), host.most_images),
        };
        let (functions, limits) =
            (functions.into_iter().collect(), self.limits.iter().map(most).collect());
        Setup { engine, workers, idle_spin, peers, functions, limits }
    }

    /// Says why the engine halted, without the names of the program.
    pub(crate) fn stop(&self, halt: Halt) -> Stop {
        match halt {
            Halt::Limit(name) => Stop::Limit(self.limits[&name]),
            Halt::Lost(process) => Stop::Lost(process),
            Halt::Failed(cause) => Stop::Failed(Diagnostic::environment(cause)),
            Halt::Mismatch(cause) => Stop::Failed(faulty_rules(cause)),
        }
    }
}

/// Every derivation calls a function, so that is where a run notices that it is not wanted.
fn interruptible(function: Function, interrupt: Arc<AtomicBool>) -> Function {
    Arc::new(
        move |words| {
            if interrupt.load(Relaxed) { resume_unwind(Box::new(())) } else { function(words) }
        },
    )
}
