//! Keeps the censor current as the data changes.

use std::{fmt, io};

use oxrdf::Triple;
use tacita_stream::{Changes, Outcome};

use crate::{Delta, Error, Instance, Semantics, Transaction, Warning};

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
pub struct Stream(tacita_stream::Stream);

impl Instance {
    /// Computes the censor, and keeps it ready for changes to the data.
    ///
    /// # Errors
    /// As [`Self::censor`], and for any semantics but [`Semantics::Mpv`] and [`Semantics::Ampv`].
    /// A policy that calls `NOW()` is refused: its date would go stale.
    pub fn into_stream(self, semantics: Semantics) -> Result<Stream, Error> {
        tacita_instance::Lifetime::Following.check(&self.inner.policy, None)?;
        Ok(Stream(tacita_stream::Stream::new(self.inner, semantics)?))
    }
}

impl Stream {
    /// Applies a transaction, and returns what it changes in the published facts.
    ///
    /// # Errors
    /// A transaction that holds an axiom, makes the data inconsistent or brings a finding into a
    /// release is rejected and changes nothing. One that passes a limit ends the stream: every later one gets the same error.
    pub fn apply(&mut self, transaction: &Transaction) -> Result<Delta, Error> {
        let changes = match self.0.apply_all(std::slice::from_ref(&transaction.0), false).pop() {
            Some(Outcome::Applied(changes)) => changes,
            Some(Outcome::Rejected(cause) | Outcome::Failed(cause)) => return Err(cause.into()),
            Some(Outcome::Aborted) | None => Changes::default(),
        };
        let dictionary = self.0.instance.terms.read();
        let triples =
            |facts: Vec<_>| facts.into_iter().filter_map(|f| dictionary.triple(f)).collect();
        let quads = |rows: Vec<_>| {
            rows.into_iter().filter_map(|(f, graph)| dictionary.quad(f, graph)).collect()
        };
        Ok(Delta {
            added: triples(changes.added),
            removed: triples(changes.removed),
            added_quads: quads(changes.rows.added),
            removed_quads: quads(changes.rows.removed),
        })
    }

    /// The published facts as they are now, in output order. Each call sorts them all.
    pub fn published(&self) -> impl Iterator<Item = Triple> {
        let facts: Vec<_> = self.0.sorted().iter().collect();
        facts.into_iter().filter_map(|fact| self.0.instance.terms.read().triple(fact))
    }

    /// Writes [`Self::published`] as canonical N-Triples, or as N-Quads if it is a release with
    /// graphs. `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_published(&self, out: impl io::Write + Send) -> io::Result<()> {
        self.0.write_published(out)
    }

    /// The warnings since the last call: ontology files that assert a hidden fact, and the first
    /// few statements that were dropped.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        Warning::all(&self.0.take_warnings())
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}
