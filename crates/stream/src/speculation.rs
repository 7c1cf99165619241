//! Sends several transactions through the dataflow at once, each as an epoch of its own.
//!
//! Such a *speculative batch* assumes that none of them brings a contradiction or a finding. If one does, it is rolled
//! back together with all that came after it, whose effects were computed on wrong data, and those
//! go in the next batch.

use tacita_compile::Stop;
use tacita_compile::jobs::Effect;
use tacita_diagnostic::{Diagnostic, Kind, Result};
use tacita_logic::Fact;
use tacita_rdf::patch::{Fate, Update};

use crate::data::Journal;
use crate::dataflow::Dataflow;
use crate::outcome::{Changes, Outcome, Rows};
use crate::stream::Stream;
use crate::window::Window;

/// A transaction that is in the data, or why it never got there.
type Staged = std::result::Result<Journal, Outcome>;

impl Stream {
    /// Applies transactions in order, and gives the outcome of each. None is tried after a failure,
    /// nor after a rejection unless `skips_rejected`.
    ///
    /// The terms of the changes last until the next call.
    pub fn apply_all(&mut self, updates: &[Update], skips_rejected: bool) -> Vec<Outcome> {
        if self.data.uses.has_unused() {
            self.data.uses.release(&mut self.instance.terms.write());
        }
        let mut outcomes = Vec::with_capacity(updates.len());
        while let waiting @ [next, ..] = &updates[outcomes.len()..] {
            if let Err(cause) = self.speculate(waiting, skips_rejected, &mut outcomes) {
                let is_at_fault = cause.details().kind != Kind::Environment;
                let verdict = if is_at_fault { "ends the stream" } else { "could not be applied" };
                let cause = self
                    .dataflow
                    .as_ref()
                    .err()
                    .cloned()
                    .unwrap_or_else(|| blame(next, verdict, &cause));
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

    /// Decides some of the first transactions, or makes the next batch smaller. An error is the
    /// fault of the first transaction.
    fn speculate(
        &mut self,
        waiting: &[Update],
        skips: bool,
        outcomes: &mut Vec<Outcome>,
    ) -> Result<()> {
        self.dataflow.as_ref().map_err(Diagnostic::clone)?;
        if !self.is_ready_for(&waiting[0]) {
            self.program.widen(&self.instance)?;
            self.restart()?;
        }
        let mut batch = Vec::new();
        for update in waiting.iter().take(self.window.size) {
            if !self.is_ready_for(update) {
                break;
            }
            batch.push(self.stage(update));
            if !skips && matches!(batch.last(), Some(Err(Outcome::Rejected(_)))) {
                break;
            }
        }
        let dataflow = self.dataflow.as_mut().map_err(|cause| cause.clone())?;
        let (effects, consistent) = match run(dataflow, &batch) {
            Ok(settled) => settled,
            Err(stop) => {
                self.undo(&batch);
                let can_restart =
                    matches!(stop, Stop::Limit(_)) && self.instance.processes.cluster().is_none();
                if batch.len() == 1 || !can_restart {
                    return Err(self.instance.explain_stop(&self.program.job.compiled, stop));
                }
                // Going one by one finds the culprit, and gives those before it their deltas.
                self.window = Window::one_by_one(batch.len());
                return self.restart();
            }
        };
        let rolled_back = batch.split_off(consistent);
        self.undo(&rolled_back);
        self.window.adapt(consistent, !rolled_back.is_empty());
        let rejection = rolled_back.first().and_then(|first| {
            self.clash(&waiting[consistent], first.as_ref().ok()?, &effects[consistent])
        });
        for ((update, staged), effect) in waiting.iter().zip(batch).zip(effects) {
            outcomes.push(match staged {
                Ok(journal) => self.accept(update, &journal, effect),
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

    fn undo(&mut self, batch: &[Staged]) {
        batch.iter().rev().flatten().for_each(|journal| self.data.undo(journal));
    }

    /// Replaces the dataflow by a new one on the data as it stands, which publishes the same.
    fn restart(&mut self) -> Result<()> {
        // The old one goes first, so that memory never holds both.
        self.dataflow = Err(Diagnostic::environment("the dataflow could not be started again"));
        self.dataflow =
            Dataflow::start(&self.instance, &self.program, self.data.facts()).map(|s| s.0);
        self.dataflow.as_ref().map(drop).map_err(Diagnostic::clone)
    }

    fn accept(&mut self, update: &Update, journal: &Journal, effect: Effect) -> Outcome {
        let instance = &self.instance;
        if self.release.is_some() {
            self.notices.orphans(update, journal, &effect);
        }
        let rows = self.release.as_mut().map(|release| release.record(journal, &effect, instance));
        let rows = rows.map(|rows| rows.sorted(&instance.terms.read()));
        let mut changes =
            Changes { added: effect.added, removed: effect.removed, rows: Rows::default() };
        self.published.record(&mut changes, instance);
        changes.rows = rows.unwrap_or_else(|| Rows::of_facts(&changes.added, &changes.removed));
        self.notices.breach(effect.breaches, instance);
        self.notices.inspect(update, journal, &self.instance);
        self.notices.hide(&changes.removed);
        Outcome::Applied(changes)
    }

    fn clash(&self, update: &Update, journal: &Journal, effect: &Effect) -> Option<Outcome> {
        let find = |is_wanted: &dyn Fn(Fact) -> bool| {
            let (fact, _, line) = journal.facts().find(|row| row.1 && is_wanted(row.0))?;
            Some((fact, update.place(line)))
        };
        let (instance, compiled) = (&self.instance, &self.program.job.compiled);
        let contradiction = instance.contradiction_among(compiled, &effect.contradictions, &find);
        let findings = || instance.breach_findings(&effect.breaches);
        let causes = contradiction.map_or_else(findings, |cause| vec![cause]);
        let blamed = causes.iter().map(|cause| blame(update, "is rejected", cause));
        Diagnostic::all(blamed.collect()).map(Outcome::Rejected)
    }
}

/// The effect of each transaction, and how many come before the first that is inconsistent. The
/// dataflow is left with only those.
fn run(
    dataflow: &mut Dataflow,
    batch: &[Staged],
) -> std::result::Result<(Vec<Effect>, usize), Stop> {
    batch.iter().try_for_each(|staged| dataflow.send(facts(staged, true)))?;
    let effects = dataflow.settle()?;
    let consistent = effects.iter().take_while(|effect| !effect.is_unacceptable()).count();
    if consistent < batch.len() {
        dataflow.send(batch[consistent..].iter().flat_map(|staged| facts(staged, false)))?;
        dataflow.settle()?;
    }
    Ok((effects, consistent))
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
    match &cause.remedy {
        Some(remedy) => blame.remedy(remedy),
        None => blame,
    }
}
