//! Changes to the data, and their RDF Patch form.

use super::atom::{Fact, Facts};
use super::term::Term;

/// A row of a patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Adds the fact as it is spelt.
    Add(Fact),
    /// Removes the fact in every spelling.
    Delete(Fact),
}

/// Rows that take effect together, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transaction(pub Vec<Change>);

impl Transaction {
    /// The data after this transaction.
    pub fn applied_to(&self, facts: &Facts) -> Facts {
        let mut facts = facts.clone();
        for change in &self.0 {
            match *change {
                Change::Add(fact) => facts.extend([fact]),
                Change::Delete(fact) => {
                    facts.retain(|other| other.map(Term::canonical) != fact.map(Term::canonical));
                }
            }
        }
        facts
    }

    /// One `TX` … `TC` block.
    pub fn patch(&self) -> String {
        let rows = self.0.iter().map(|change| match change {
            Change::Add(fact) => format!("A {fact}\n"),
            Change::Delete(fact) => format!("D {fact}\n"),
        });
        format!("TX .\n{}TC .\n", rows.collect::<String>())
    }
}
