//! Sends several transactions through the dataflow at once, each as an epoch of its own.
//!
//! A flight bets that none of them is inconsistent. If one is, it is taken back together with all
//! that came after it, whose effects were computed on wrong data, and those go in the next flight.

use tacita_datalog::Halt;
use tacita_diagnostic::{Diagnostic, Kind, Result};
use tacita_logic::Fact;
use tacita_rdf::patch::{Fate, Update};

use super::data::Journal;
use super::dataflow::{Dataflow, Effect};
use super::{Changes, Stream};

/// The most transactions in one flight.
const MAX_FLIGHT: usize = 1024;

/// How many transactions the next flight may hold.
pub(super) struct Window {
    size: usize,
    /// So many must yet go one by one, as one of them may pass a limit.
    suspects: usize,
}

impl Window {
    pub const OPEN: Self = Self { size: MAX_FLIGHT, suspects: 0 };

    /// After a lost bet it shrinks to what stood, so that waste stays in proportion to progress.
    fn adapt(&mut self, sound: usize, is_lost: bool) {
        self.suspects = self.suspects.saturating_sub(sound + usize::from(is_lost));
        let size = if is_lost { sound } else { 2 * self.size };
        self.size = if self.suspects > 0 { 1 } else { size.clamp(1, MAX_FLIGHT) };
    }
}

/// What became of a transaction.
#[derive(Debug)]
pub(crate) enum Outcome {
    /// With its changes to the published facts, in output order.
    Applied(Changes),
    Aborted,
    /// It changed nothing.
    Rejected(Diagnostic),
    /// It changed nothing, and the stream has ended.
    Failed(Diagnostic),
}

/// A transaction that is in the data, or why it never got there.
type Staged = std::result::Result<Journal, Outcome>;

impl Stream {
    /// Applies transactions in order, and gives the outcome of each. None is tried after a failure,
    /// nor after a rejection unless `skips_rejected`.
    ///
    /// The terms of the changes last until the next call, or as long as [`Self::oldest_held`] says.
    pub(crate) fn apply_all(&mut self, updates: &[Update], skips_rejected: bool) -> Vec<Outcome> {
        let oldest = self.oldest_held.unwrap_or(self.version());
        if self.data.uses.has_unused(oldest) {
            self.data.uses.release(oldest, &mut self.instance.terms.write());
        }
        self.data.uses.version += 1;
        let mut outcomes = Vec::with_capacity(updates.len());
        while let waiting @ [next, ..] = &updates[outcomes.len()..] {
            if let Err(cause) = self.fly(waiting, skips_rejected, &mut outcomes) {
                let is_at_fault = cause.details().kind != Kind::Environment;
                let verdict = if is_at_fault { "ends the stream" } else { "could not be applied" };
                let cause = self.failure().cloned().unwrap_or_else(|| blame(next, verdict, &cause));
                self.dataflow = Err(cause.clone());
                outcomes.push(Outcome::Failed(cause));
                break;
            }
            if !skips_rejected && matches!(outcomes.last(), Some(Outcome::Rejected(_))) {
                break;
            }
        }
        outcomes
    }

    /// Decides some of the first transactions, or makes the next flight smaller. An error is the
    /// fault of the first transaction.
    fn fly(&mut self, waiting: &[Update], skips: bool, outcomes: &mut Vec<Outcome>) -> Result<()> {
        self.dataflow.as_ref().map_err(Diagnostic::clone)?;
        if !self.is_ready_for(&waiting[0]) {
            self.program.widen(&self.instance)?;
            self.restart()?;
        }
        let mut flight = Vec::new();
        for update in waiting.iter().take(self.window.size) {
            if !self.is_ready_for(update) {
                break;
            }
            flight.push(self.stage(update));
            if !skips && matches!(flight.last(), Some(Err(Outcome::Rejected(_)))) {
                break;
            }
        }
        let dataflow = self.dataflow.as_mut().map_err(|cause| cause.clone())?;
        let (effects, sound) = match run(dataflow, &flight) {
            Ok(landed) => landed,
            Err(halt) => {
                self.undo(&flight);
                let can_restart = matches!(halt, Halt::Limit(_)) && self.instance.cluster.is_none();
                if flight.len() == 1 || !can_restart {
                    return Err(self.instance.explain_halt(&self.program.compiled, halt));
                }
                // Going one by one finds the culprit, and gives those before it their deltas.
                self.window = Window { size: 1, suspects: flight.len() };
                return self.restart();
            }
        };
        let lost = flight.split_off(sound);
        self.undo(&lost);
        self.window.adapt(sound, !lost.is_empty());
        let rejection = lost.first().and_then(|first| {
            self.clash(&waiting[sound], first.as_ref().ok()?, &effects[sound].clashes)
        });
        for ((update, staged), effect) in waiting.iter().zip(flight).zip(effects) {
            outcomes.push(match staged {
                Ok(journal) => self.accept(update, &journal, effect.changes),
                Err(outcome) => outcome,
            });
        }
        outcomes.extend(rejection);
        Ok(())
    }

    fn is_ready_for(&self, update: &Update) -> bool {
        update.fate != Fate::Committed || self.program.covers(update)
    }

    fn stage(&mut self, update: &Update) -> Staged {
        match &update.fate {
            Fate::Committed => {
                self.data.apply(update, &self.instance).map_err(|e| reject(update, &e))
            }
            Fate::Aborted => Err(Outcome::Aborted),
            Fate::Malformed(cause) => Err(reject(update, cause)),
        }
    }

    fn undo(&mut self, flight: &[Staged]) {
        flight.iter().rev().flatten().for_each(|journal| self.data.undo(journal));
    }

    /// Replaces the dataflow by a new one on the data as it stands, which publishes the same.
    fn restart(&mut self) -> Result<()> {
        // The old one goes first, so that memory never holds both.
        self.dataflow = Err(Diagnostic::environment("the dataflow could not be started again"));
        self.dataflow =
            Dataflow::start(&self.instance, &mut self.program, self.data.facts()).map(|s| s.0);
        self.dataflow.as_ref().map(drop).map_err(Diagnostic::clone)
    }

    fn accept(&mut self, update: &Update, journal: &Journal, mut changes: Changes) -> Outcome {
        self.published.record(&mut changes, &self.instance);
        self.notices.doubt(update, journal, &self.instance);
        self.notices.hide(&changes.removed);
        Outcome::Applied(changes)
    }

    fn clash(&self, update: &Update, journal: &Journal, rows: &[[u32; 3]]) -> Option<Outcome> {
        let find = |is_wanted: &dyn Fn(Fact) -> bool| {
            let (fact, _, line) = journal.facts().find(|row| row.1 && is_wanted(row.0))?;
            Some((fact, update.place(line)))
        };
        let cause =
            self.instance.contradiction_among(&self.program.compiled, rows.iter(), &find)?;
        Some(reject(update, &cause))
    }
}

/// The effect of each transaction, and how many come before the first that is inconsistent. The
/// dataflow is left with only those.
fn run(
    dataflow: &mut Dataflow,
    flight: &[Staged],
) -> std::result::Result<(Vec<Effect>, usize), Halt> {
    flight.iter().try_for_each(|staged| dataflow.send(facts(staged, true)))?;
    let effects = dataflow.settle()?;
    let sound = effects.iter().take_while(|effect| effect.clashes.is_empty()).count();
    if sound < flight.len() {
        dataflow.send(flight[sound..].iter().flat_map(|staged| facts(staged, false)))?;
        dataflow.settle()?;
    }
    Ok((effects, sound))
}

/// What a transaction does to the facts, or the reverse.
fn facts(staged: &Staged, is_forward: bool) -> impl Iterator<Item = (Fact, bool)> {
    let rows = staged.iter().flat_map(Journal::facts);
    rows.map(move |(fact, is_added, _)| (fact, is_added == is_forward))
}

fn reject(update: &Update, cause: &Diagnostic) -> Outcome {
    Outcome::Rejected(blame(update, "is rejected", cause))
}

/// Puts the number and the line of a transaction into the message about it.
fn blame(update: &Update, verdict: &str, cause: &Diagnostic) -> Diagnostic {
    let cause = cause.details();
    let subject = match update.number {
        0 => "the transaction".to_owned(),
        number => format!("transaction {number}"),
    };
    let (own, other) = match cause.place.clone() {
        Some(place) if place.file() == &*update.file => (place, None),
        other => (update.place(update.line), other.map(|place| format!("see {place}"))),
    };
    let blame = Diagnostic::new(cause.kind, format!("{subject} {verdict}: {}", cause.message));
    let blame = cause.notes.iter().cloned().chain(other).fold(blame.at(own), Diagnostic::note);
    cause.remedy.iter().fold(blame, Diagnostic::remedy)
}
