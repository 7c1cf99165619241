//! The warnings of a stream. It may run for ever, so each sort is shown a few times and counted.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use tacita_compile::Breach;
use tacita_compile::jobs::Effect;
use tacita_diagnostic::{Diagnostic, Place, Result, counted};
use tacita_instance::{ILL_TYPED, Instance, unsafe_ontology};
use tacita_logic::{Fact, Term};
use tacita_rdf::patch::{Update, Waiver};

use crate::data::Journal;

const SHOWN: u64 = 5;

/// The verb and the rest of the message for each [`Waiver`], then for ill-typed literals, and for
/// deleted links.
const SORTS: [(&str, &str); 5] = [
    ("kept", "with an invalid term"),
    ("skipped", "that could not be read"),
    ("dropped", "with a reified or quoted triple, which could restate a hidden fact"),
    ("kept", ILL_TYPED),
    ("applied", "to delete a hidden link, which publishes the blank node that it led to"),
];
const ILL_TYPED_SORT: usize = 3;
const ORPHANING_SORT: usize = 4;

pub(crate) struct Notices {
    pub(crate) pending: Vec<Diagnostic>,
    counts: [u64; SORTS.len()],
    /// The rules of whose breach by public facts it has warned.
    breached: HashSet<usize>,
    /// Where ontology files assert facts, for each file that has not been warned of.
    in_ontologies: HashMap<Fact, Vec<(Arc<str>, u32)>>,
}

impl Notices {
    /// Warns of the ontology files that assert a fact which is not among `published`.
    pub(crate) fn new(instance: &Instance, published: &[Fact]) -> Result<Self> {
        let hierarchy = &instance.theory.hierarchy;
        let can_be_hidden = |fact: Fact| !fact.is_helper() && !hierarchy.holds_of_everything(fact);
        let mut in_ontologies = HashMap::<_, Vec<_>>::default();
        // In a release, such facts are public.
        let ontology_count = if instance.settings.release { 0 } else { instance.ontology_count };
        for document in &instance.documents[..ontology_count] {
            for statement in document.statements.iter().filter(|s| can_be_hidden(s.fact)) {
                let place = (Arc::clone(&document.name), statement.line);
                in_ontologies.entry(statement.fact).or_default().push(place);
            }
        }
        let mut hidden: HashSet<_> = in_ontologies.keys().copied().collect();
        if !hidden.is_empty() {
            let own = published.iter().copied().filter(|fact| hidden.contains(fact)).collect();
            instance.processes.share(own)?.iter().for_each(|fact| _ = hidden.remove(fact));
        }
        let mut notices = Self {
            pending: Vec::new(),
            counts: [0; _],
            breached: HashSet::default(),
            in_ontologies,
        };
        notices.hide(&Vec::from_iter(hidden));
        Ok(notices)
    }

    /// Takes note of facts that are no longer published.
    pub(crate) fn hide(&mut self, facts: &[Fact]) {
        let places = facts.iter().filter_map(|fact| self.in_ontologies.get(fact)).flatten();
        let mut places: Vec<_> = places.cloned().collect();
        places.sort_unstable();
        places.dedup_by(|later, first| later.0 == first.0);
        for (file, line) in places {
            self.in_ontologies.values_mut().for_each(|all| all.retain(|other| other.0 != file));
            self.pending.push(unsafe_ontology(Place::Line(file, line.into())));
        }
    }

    /// Takes note of rules that public facts alone have come to break.
    pub(crate) fn breach(&mut self, mut breaches: Vec<Breach>, instance: &Instance) {
        breaches.retain(|breach| !self.breached.contains(&breach.rule));
        self.breached.extend(breaches.iter().map(|breach| breach.rule));
        self.pending.extend(instance.breach_warnings(&breaches));
    }

    /// Takes note of the rows of a transaction that may not mean what their writer meant.
    pub(crate) fn inspect(&mut self, update: &Update, journal: &Journal, instance: &Instance) {
        for (waiver, line, cause) in &update.waived {
            self.count(*waiver as usize, update, *line, cause);
        }
        for &line in &journal.reified {
            self.count(Waiver::Restating as usize, update, line, "");
        }
        let dictionary = instance.terms.read();
        for (fact, is_added, line) in journal.facts() {
            if is_added && instance.is_ill_typed(fact, &dictionary) {
                self.count(ILL_TYPED_SORT, update, line, "");
            }
        }
    }

    /// Takes note of the deleted links whose blank nodes have become roots, and so are published.
    pub(crate) fn orphans(&mut self, update: &Update, journal: &Journal, effect: &Effect) {
        let blank = |term: Term| term.is_blank().then_some(term);
        let mut shown: HashSet<Term> =
            effect.added.iter().filter_map(|fact| blank(fact.subject)).collect();
        effect.added.iter().for_each(|fact| _ = shown.remove(&fact.object));
        let links: HashSet<&Fact> =
            effect.removed.iter().filter(|fact| shown.contains(&fact.object)).collect();
        for (fact, is_added, line) in journal.facts() {
            if !is_added && shown.contains(&fact.object) && !links.contains(&fact) {
                self.count(
                    ORPHANING_SORT,
                    update,
                    line,
                    "delete the node's facts in the same transaction",
                );
            }
        }
    }

    fn count(&mut self, sort: usize, update: &Update, line: u64, cause: &str) {
        self.counts[sort] += 1;
        if self.counts[sort] <= SHOWN {
            let warning = warn_of(SORTS[sort], 1).at(update.place(line));
            self.pending.push(match cause {
                "" => warning,
                cause => warning.note(cause),
            });
        }
    }

    /// The count of each sort of row of which only the first few were shown.
    pub fn totals(&self) -> impl Iterator<Item = Diagnostic> {
        let sorts = SORTS.into_iter().zip(self.counts).filter(|(_, count)| *count > SHOWN);
        sorts.map(|(sort, count)| warn_of(sort, count))
    }
}

fn warn_of((verb, rest): (&str, &str), count: u64) -> Diagnostic {
    Diagnostic::warning(format!("{verb} {} {rest}", counted(count, "row")))
}
