//! What a program needs from whoever runs it, and why a run can stop early.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use tacita_diagnostic::Diagnostic;
use tacita_engine::{Engine, Function, Halt, Peers, Setup};
use tacita_logic::{Fact, FilterId, MAX_OPERANDS, Term};

use crate::compiled::{Compiled, Limit, faulty_rules};

/// The expressions of a policy. An outcome must not change while a row holds its terms.
pub trait Expressions: Send + Sync {
    /// Whether a filter accepts some terms.
    fn passes(&self, filter: FilterId, terms: &[Term]) -> bool;
    /// The new value for the object of an asserted fact, or `None` for an error.
    fn replace(&self, expression: FilterId, fact: Fact) -> Option<Term>;
}

/// The workers, limits and terms for one run.
pub struct Host<Value> {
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
    /// Only a program that has no rule of a policy can do without.
    pub expressions: Option<Arc<dyn Expressions>>,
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
    /// Gives the engine the limits of this program, and the functions that the fixed rules declare.
    pub(crate) fn setup(
        &self,
        host: Host<impl Fn(Term) -> Term + Clone + Send + Sync + 'static>,
    ) -> Setup {
        let Host { engine, workers, idle_spin, peers, value, .. } = host;
        let value = move |word| value(Term(word)).0;
        let of_written = value.clone();
        let spelling =
            move |written, value| if of_written(written) == value { written } else { value };
        let mut functions: Vec<(_, Function)> = vec![
            ("value", Arc::new(move |words| value(words[0]))),
            ("spelling", Arc::new(move |words| spelling(words[0], words[1]))),
            ("literal", Arc::new(|words| Term(words[0]).is_literal().into())),
            ("blank", Arc::new(|words| Term(words[0]).is_blank().into())),
            ("helper", Arc::new(|words| Term(words[0]).is_helper().into())),
            (
                "end",
                Arc::new(
                    |words| if words[0] < 2 { words[1 + words[0] as usize] } else { words[0] },
                ),
            ),
        ];
        if let Some(expressions) = host.expressions {
            let filters = Arc::clone(&expressions);
            let filter = move |words: &[u32]| {
                let terms: [Term; MAX_OPERANDS] = std::array::from_fn(|at| Term(words[at + 1]));
                let count = terms.iter().take_while(|term| term.0 != 0).count();
                filters.passes(FilterId(words[0]), &terms[..count]).into()
            };
            let replace = move |words: &[u32]| {
                let fact = Fact::from([words[1], words[2], words[3]]);
                expressions.replace(FilterId(words[0]), fact).map_or(0, |new| new.0)
            };
            functions
                .extend([("filter", Arc::new(filter) as Function), ("replace", Arc::new(replace))]);
        }
        if let Some(interrupt) = &host.interrupt {
            for (_, function) in &mut functions {
                *function = interruptible(Arc::clone(function), Arc::clone(interrupt));
            }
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
