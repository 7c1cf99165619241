//! Keeps the censor current as the data changes.
//!
//! `data` turns the rows of a transaction into the facts that really come and go, `dataflow` turns
//! those into changes to the published facts, and `flight` does both for several transactions at a
//! time. `updates` reads transactions from a file.

mod data;
mod dataflow;
mod flight;
mod notices;
mod published;
mod quads;
mod tail;
#[cfg(test)]
mod tests;
mod transaction;
pub(crate) mod updates;
mod uses;

use std::sync::Arc;
use std::{fmt, io};

use oxrdf::Triple;
use tacita_compile::Limit;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::Fact;
use tacita_rdf::SortedFacts;

pub(crate) use flight::Outcome;
pub(crate) use published::Changes;
pub use transaction::{Delta, Transaction};

use crate::{Error, Instance, Semantics, Warning};
use data::Data;
use dataflow::{Dataflow, Program};
use notices::Notices;
use published::Published;

/// A censor that follows changes to the data, each in time proportional to what it changes.
///
/// The thread that makes a stream is one of its workers, so the stream stays on that thread.
///
/// ```
/// use tacita::oxrdf::{NamedNode, Triple};
/// use tacita::{Loader, Semantics, Transaction};
///
/// let mut stream = Loader::new()
///     .ontology("data/hospital.ttl")
///     .policy("data/hospital.policy")
///     .data("data/hospital.nt")
///     .load()?
///     .into_stream(Semantics::Mpv)?;
///
/// let name = |name| NamedNode::new_unchecked(format!("http://example.org/hospital#{name}"));
/// let mut withdrawal = Transaction::new();
/// withdrawal.delete(&Triple::new(name("dora"), name("consentsTo"), name("research")));
/// let delta = stream.apply(&withdrawal)?;
/// assert!(delta.removed().iter().any(|fact| fact.predicate == name("affectedBy")));
/// # Ok::<(), tacita::Error>(())
/// ```
pub struct Stream {
    /// Its documents have no statements left.
    pub(crate) instance: Arc<Instance>,
    /// The oldest [`Self::version`] whose facts someone still holds. Their terms are not released.
    pub(crate) oldest_held: Option<u64>,
    pub(crate) notices: Notices,
    data: Data,
    program: Program,
    /// Or why the stream has ended.
    dataflow: Result<Dataflow>,
    published: Published,
    window: flight::Window,
}

impl Instance {
    /// Computes the censor, and keeps it ready for changes to the data.
    ///
    /// # Errors
    /// As [`Self::censor`], and for any semantics but [`Semantics::Mpv`] and [`Semantics::Ampv`].
    pub fn into_stream(self, semantics: Semantics) -> std::result::Result<Stream, Error> {
        Ok(Stream::new(self, semantics)?)
    }
}

impl Stream {
    /// Refuses a semantics that cannot be kept current.
    pub(crate) fn check_semantics(semantics: Semantics) -> Result<()> {
        semantics.require_rounds("be kept current under updates")
    }

    pub(crate) fn new(mut instance: Instance, semantics: Semantics) -> Result<Self> {
        Self::check_semantics(semantics)?;
        // The default limits count the statements, which are about to go.
        instance.settings.max_images = Some(instance.most_rows(Limit::Subsets));
        instance.settings.max_derivations = Some(instance.most_rows(Limit::Derivations(0)));
        let data = Data::new(&instance);
        let mut program = Program::for_data(&instance, semantics.minimality())?;
        let (dataflow, first) = Dataflow::start(&instance, &mut program, data.facts())?;
        if let Some(refusal) = instance.contradiction(&program.compiled, first.clashes.iter()) {
            return Err(refusal);
        }
        let notices = Notices::new(&instance, &first.changes.added)?;
        for document in &mut instance.documents {
            (document.statements, document.graphs) = Default::default();
        }
        instance.terms.read().fix_label_form();
        Ok(Self {
            published: Published::new(&instance, first.changes.added)?,
            instance: Arc::new(instance),
            oldest_held: None,
            notices,
            data,
            program,
            dataflow: Ok(dataflow),
            window: flight::Window::OPEN,
        })
    }

    /// Applies a transaction, and returns what it changes in the published facts.
    ///
    /// # Errors
    /// A transaction that holds an axiom or makes the data inconsistent is rejected and changes
    /// nothing. One that passes a limit ends the stream: every later one gets the same error.
    pub fn apply(&mut self, transaction: &Transaction) -> std::result::Result<Delta, Error> {
        let changes = match self.apply_all(std::slice::from_ref(&transaction.0), false).pop() {
            Some(Outcome::Applied(changes)) => changes,
            Some(Outcome::Rejected(cause) | Outcome::Failed(cause)) => return Err(cause.into()),
            Some(Outcome::Aborted) | None => Changes::default(),
        };
        let dictionary = self.instance.terms.read();
        let triples = |facts: &[Fact]| facts.iter().filter_map(|f| dictionary.triple(*f)).collect();
        Ok(Delta { added: triples(&changes.added), removed: triples(&changes.removed) })
    }

    /// The published facts as they are now, in output order. Each call sorts them all.
    pub fn published(&self) -> impl Iterator<Item = Triple> {
        let facts: Vec<Fact> = self.sorted().iter().collect();
        facts.into_iter().filter_map(|fact| self.instance.terms.read().triple(fact))
    }

    /// Writes [`Self::published`] as canonical N-Triples. `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_published(&self, out: impl io::Write + Send) -> io::Result<()> {
        self.instance.write_merged(&self.sorted(), out)
    }

    /// The warnings since the last call: ontology files that assert a hidden fact, and the first
    /// few statements that were dropped.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.notices.pending)
    }

    /// The published facts as they are now, with the axioms that are passed on.
    pub(crate) fn sorted(&self) -> std::borrow::Cow<'_, SortedFacts> {
        self.published.sorted(&self.instance)
    }

    /// The number of calls to [`Self::apply_all`] so far.
    pub(crate) fn version(&self) -> u64 {
        self.data.uses.version
    }

    fn failure(&self) -> Option<&Diagnostic> {
        self.dataflow.as_ref().err()
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("instance", &self.instance).finish_non_exhaustive()
    }
}
