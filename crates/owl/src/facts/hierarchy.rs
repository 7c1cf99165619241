//! Walks down the property hierarchy of the axioms that are translated so far.

use itertools::Itertools;
use tacita_logic::{Ontology, Term};

/// The given properties, and those below them or below their inverses.
pub fn subproperties(ontology: &Ontology, tops: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let edges = ontology.roles.iter().map(|role| (role.broad.property, role.narrow.property));
    let mut below = edges.into_group_map();
    let mut found: Vec<Term> = tops.into_iter().collect();
    let mut next = 0;
    while let Some(property) = found.get(next) {
        found.extend(below.remove(property).unwrap_or_default());
        next += 1;
    }
    found
}
