//! Refuses each triple with some fault, up to a bound: a dump may have millions.

use std::collections::BTreeMap;

use tacita_diagnostic::{Diagnostic, counted};
use tacita_logic::{Fact, Term};

use crate::files::{Files, Origin};
use crate::refusal::Refused;
use crate::report::Report;
use crate::verdict::key;

/// How many triples of one class or property get a refusal of their own.
const LISTED: usize = 1000;

/// The faulty triples, by class or property.
#[derive(Default)]
pub(crate) struct Repeats(BTreeMap<Term, Uses>);

#[derive(Default)]
struct Uses {
    /// One more than are listed, to stand for the remainder.
    first: Vec<(Fact, Origin)>,
    count: usize,
}

impl Repeats {
    pub fn add(&mut self, fact: Fact, origin: Origin) {
        let uses = self.0.entry(key(fact).0).or_default();
        uses.count += 1;
        if uses.first.len() <= LISTED {
            uses.first.push((fact, origin));
        }
    }

    /// A triple of each class and property.
    pub fn examples(&self) -> impl Iterator<Item = Fact> {
        self.0.values().filter_map(|uses| Some(uses.first.first()?.0))
    }

    pub fn refuse(&self, files: &Files, report: &mut Report, cause: impl Fn(Fact) -> Diagnostic) {
        for uses in self.0.values() {
            for (position, &(fact, origin)) in uses.first.iter().enumerate() {
                let cause = cause(fact).at(files.place(origin)).note(files.show_fact(fact));
                if position == LISTED && uses.count > uses.first.len() {
                    let more = counted((uses.count - uses.first.len()) as u64, "more triple");
                    report.refuse(Refused::Remainder, cause.note(format!("and {more} like it")));
                } else {
                    report.refuse(Refused::Axiom, cause);
                }
            }
        }
    }
}
