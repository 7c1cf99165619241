//! A rule that public facts alone break, which no release can mend.

use serde::{Deserialize, Serialize};
use tacita_logic::Term;

/// One public fact of an image that has no other kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Breach {
    /// The number of the rule.
    pub rule: usize,
    /// What the data has to do with it.
    pub kind: BreachKind,
    /// The subject and the object of the fact.
    pub terms: [Term; 2],
}

/// What the data has to do with a [`Breach`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum BreachKind {
    /// Nothing, so it is only worth a warning. Every breach is reported as this kind too.
    Public,
    /// It asserts the fact.
    Asserted,
    /// The rule's condition follows only with the release.
    Condition,
}

/// In the order of the columns of `breach_numbers`.
const KINDS: [BreachKind; 3] = [BreachKind::Public, BreachKind::Asserted, BreachKind::Condition];

impl Breach {
    /// The row of `breach_numbers` for a rule.
    pub(crate) fn numbers(rule: usize) -> impl Iterator<Item = u32> {
        let own = (0..KINDS.len()).map(move |kind| rule * KINDS.len() + kind);
        std::iter::once(rule).chain(own).map(|number| number as u32)
    }

    /// From a row of the relation `breach`.
    pub(crate) fn of_row([number, subject, object]: [u32; 3]) -> Self {
        let (rule, kind) = (number as usize / KINDS.len(), number as usize % KINDS.len());
        Self { rule, kind: KINDS[kind], terms: [Term(subject), Term(object)] }
    }

    /// Whether it stops a release.
    pub fn is_finding(&self) -> bool {
        self.kind != BreachKind::Public
    }
}
