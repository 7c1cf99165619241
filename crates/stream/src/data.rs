//! Applies the rows of a transaction to the data, in a way that can be undone.

use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::{Evaluator, Instance, Pseudonyms};
use tacita_logic::{Fact, Term};
use tacita_owl::{Classifier, Memory, Verdict};
use tacita_rdf::Dictionary;
use tacita_rdf::patch::{Edit, Update};

use crate::quads::{Quad, Quads};
use crate::uses::Uses;

pub(crate) struct Data {
    pub uses: Uses,
    quads: Quads,
    classifier: Classifier,
    evaluator: Arc<Evaluator>,
    pseudonyms: Arc<Pseudonyms>,
}

/// A quad that came or went.
struct QuadChange {
    quad: Quad,
    is_added: bool,
    /// No other graph held its fact.
    changes_fact: bool,
    line: u64,
    /// The values that could replace its object, and the pseudonyms of all its terms. They are in
    /// use as long as it is.
    companions: Vec<Term>,
}

impl QuadChange {
    fn terms(&self) -> impl Iterator<Item = Term> {
        self.quad.terms().into_iter().chain(self.companions.iter().copied())
    }
}

/// What one transaction did to the data.
#[derive(Default)]
pub(crate) struct Journal {
    changes: Vec<QuadChange>,
    /// What the classifier knew before each change to it.
    memories: Vec<Memory>,
    /// The lines that were dropped as parts of reified statements.
    pub reified: Vec<u64>,
}

impl Journal {
    /// The facts that came and went, in order, each with its line.
    pub fn facts(&self) -> impl Iterator<Item = (Fact, bool, u64)> {
        let changes = self.changes.iter().filter(|change| change.changes_fact);
        changes.map(|change| (change.quad.fact(), change.is_added, change.line))
    }

    /// Each fact and graph that came or went, in order.
    pub fn quads(&self) -> impl Iterator<Item = (Fact, Term, bool)> {
        self.changes.iter().map(|change| (change.quad.fact(), change.quad.graph(), change.is_added))
    }
}

impl Data {
    pub fn new(instance: &Instance) -> Self {
        // A process sees only its own uses of a term, and all must number their terms alike.
        let uses = Uses::new(if instance.processes.is_shared() {
            usize::MAX
        } else {
            instance.terms.read().len()
        });
        Self {
            uses,
            quads: Quads::new(instance),
            classifier: instance.classifier.clone(),
            evaluator: Arc::clone(&instance.evaluator),
            pseudonyms: Arc::clone(&instance.pseudonyms),
        }
    }

    /// Each fact once.
    pub fn facts(&self) -> Vec<Fact> {
        self.quads.facts()
    }

    /// Applies all rows, or none.
    pub fn apply(&mut self, update: &Update, instance: &Instance) -> Result<Journal> {
        let edits = self.intern(update, &mut instance.terms.write())?;
        let dictionary = instance.terms.read();
        let mut journal = Journal::default();
        for edit in edits {
            let (cause, remedy) = match self.judge(edit, &dictionary, &mut journal) {
                Verdict::Fact if !instance.processes.owns(edit.fact) => continue,
                Verdict::Fact => {
                    self.edit(edit, &dictionary, &mut journal);
                    continue;
                }
                Verdict::Ignored => continue,
                Verdict::Reification => {
                    journal.reified.push(edit.line);
                    continue;
                }
                Verdict::Axiom if self.classifier.uses_equated_name(edit.fact) => (
                    "its class or property has an owl:sameAs, which would become an axiom",
                    "state the equivalence in the ontology file, and start again",
                ),
                Verdict::Axiom => (
                    "it holds an axiom",
                    "a stream changes facts only: change the ontology file, and start again",
                ),
                Verdict::Unsupported => (
                    "it holds a triple that is neither a fact nor a supported axiom",
                    "remove the row",
                ),
            };
            self.undo(&journal);
            return Err(Diagnostic::refused(cause)
                .at(update.place(edit.line))
                .note(instance.prefixes.show_fact(&dictionary, edit.fact))
                .remedy(remedy));
        }
        Ok(journal)
    }

    /// Takes back the latest transaction that still stands.
    pub fn undo(&mut self, journal: &Journal) {
        for change in journal.changes.iter().rev() {
            self.quads.set(change.quad, !change.is_added);
            for term in change.terms() {
                self.uses.count(term, if change.is_added { -1 } else { 1 });
            }
        }
        journal.memories.iter().rev().for_each(|memory| self.classifier.restore(*memory));
    }

    /// Every process numbers the terms of all rows, also of those that another one keeps.
    fn intern(&mut self, update: &Update, dictionary: &mut Dictionary) -> Result<Vec<Edit>> {
        let edits = update.intern(dictionary, |term| {
            self.uses.count(term, 0);
        })?;
        for edit in edits.iter().filter(|edit| edit.is_added) {
            let new_values = self.evaluator.intern_new_values(edit.fact, dictionary)?;
            for term in new_values.into_iter().chain(edit.fact.terms()).chain([edit.graph]) {
                self.uses.count(term, 0);
                if let Some(pseudonym) = self.pseudonyms.intern(term, dictionary)? {
                    self.uses.count(pseudonym, 0);
                }
            }
        }
        Ok(edits)
    }

    fn judge(&mut self, edit: Edit, dictionary: &Dictionary, journal: &mut Journal) -> Verdict {
        if !edit.is_added {
            return self.classifier.classify(edit.fact, dictionary);
        }
        let before = edit.fact.terms().map(|term| (term, self.classifier.recall(term)));
        let verdict = self.classifier.admit(edit.fact, dictionary);
        let changed =
            before.into_iter().filter(|(term, old)| self.classifier.recall(*term) != *old);
        journal.memories.extend(changed.map(|(_, old)| old));
        verdict
    }

    fn edit(&mut self, edit: Edit, dictionary: &Dictionary, journal: &mut Journal) {
        let quad = Quad::new(edit.fact, edit.graph, dictionary);
        if edit.is_added {
            self.change(quad, edit, dictionary, journal);
        } else {
            self.quads
                .spellings(quad)
                .for_each(|quad| self.change(quad, edit, dictionary, journal));
        }
    }

    fn change(
        &mut self,
        quad: Quad,
        Edit { is_added, line, .. }: Edit,
        dictionary: &Dictionary,
        journal: &mut Journal,
    ) {
        if !self.quads.set(quad, is_added) {
            return;
        }
        let changes_fact = !self.quads.is_held_elsewhere(quad);
        let mut companions = self.evaluator.new_terms(quad.fact(), dictionary);
        for term in companions.clone().into_iter().chain(quad.terms()) {
            companions
                .extend(Some(self.pseudonyms.of(term, dictionary)).filter(|new| *new != term));
        }
        let change = QuadChange { quad, is_added, changes_fact, line, companions };
        for term in change.terms() {
            // Not when the term is released: no verdict may depend on how transactions are grouped.
            if self.uses.count(term, if is_added { 1 } else { -1 }) {
                journal.memories.push(self.classifier.recall(term));
                self.classifier.forget(term);
            }
        }
        journal.changes.push(change);
    }
}
