//! The passes over the documents. Nearly every triple is a fact, and costs a flag lookup or two.

mod annotations;
mod same_as;
mod settle;
mod sift;

use itertools::Itertools;
use tacita_logic::{Ontology, Term};

pub(crate) use same_as::{is_reserved, same_as};
pub(crate) use settle::{disguises_axiom, settle};
pub(crate) use sift::{key, sift, sort};

/// The given properties, and those below them or below their inverses.
fn subproperties(ontology: &Ontology, tops: impl IntoIterator<Item = Term>) -> Vec<Term> {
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
