//! The collections of one scope.

use foldhash::HashMap;
use itertools::Itertools;
use timely::dataflow::Scope;
use timely::progress::timestamp::Refines;

use super::bindings::{Rows, Time};
use crate::checked::FlatRule;
use crate::runtime::Local;

/// The collection of each relation that is known so far in one scope.
pub(super) struct Relations<'s, T: Time> {
    pub local: Local,
    /// One empty row.
    pub unit: Rows<'s, T>,
    collections: HashMap<usize, Rows<'s, T>>,
}

impl<'s, T: Time> Relations<'s, T> {
    pub fn new(local: &Local, unit: Rows<'s, T>) -> Self {
        Self { local: local.clone(), unit, collections: HashMap::default() }
    }

    pub fn scope(&self) -> Scope<'s, T> {
        self.unit.scope()
    }

    pub fn get(&self, relation: usize) -> Rows<'s, T> {
        self.collections[&relation].clone()
    }

    pub fn insert(&mut self, relation: usize, rows: Rows<'s, T>) {
        self.collections.insert(relation, rows);
    }

    pub fn remove(&mut self, relation: usize) -> Option<Rows<'s, T>> {
        self.collections.remove(&relation)
    }

    /// Brings into a loop all that the rules for `heads` read from outside it.
    pub fn enter<'inner, Inner: Time + Refines<T>>(
        &self,
        scope: Scope<'inner, Inner>,
        heads: impl Iterator<Item = usize>,
    ) -> Relations<'inner, Inner> {
        let mut inner = Relations::new(&self.local, self.unit.clone().enter(scope));
        let rules = heads.flat_map(|head| &self.local.control.program.rules[head]);
        for read in rules.flat_map(FlatRule::atoms).map(|(atom, _)| atom.relation).unique() {
            if let Some(rows) = self.collections.get(&read) {
                inner.insert(read, rows.clone().enter(scope));
            }
        }
        inner
    }
}
