//! Turns a rule into joins and antijoins.

use differential_dataflow::lattice::Lattice;
use foldhash::HashMap;
use itertools::Itertools;
use timely::dataflow::Scope;
use timely::progress::timestamp::Refines;

use super::bindings::{Bindings, Rows, Time};
use super::builtins;
use crate::checked::{FlatAtom, FlatLiteral, FlatRule, variables};
use crate::runtime::{Local, Meter};

/// The collection of each relation that is known so far in one scope.
pub(super) struct Relations<'s, T: Time> {
    pub local: Local,
    /// One empty row.
    unit: Rows<'s, T>,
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
    pub fn enter<'inner, Inner: Time + Refines<T> + Lattice>(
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

    pub fn has_next_rules(&self, relation: usize) -> bool {
        self.local.control.program.rules[relation].iter().any(|rule| rule.is_next)
    }

    /// What each rule for a relation derives: each `next` rule, or each other one.
    pub fn derive(&self, relation: usize, is_next: bool) -> Vec<Rows<'s, T>> {
        let rules = self.local.control.program.rules[relation].iter();
        let rules = rules.filter(|rule| rule.is_next == is_next);
        rules.map(|rule| self.matches(rule).instantiate(&rule.head.words)).collect()
    }

    /// The bindings under which the body of a rule holds.
    fn matches(&self, rule: &FlatRule) -> Bindings<'s, T> {
        let (mut parts, mut pending) = (Vec::new(), Vec::new());
        for literal in &rule.body {
            match literal {
                FlatLiteral::Atom { atom, is_wanted: true } => parts.push(self.scan(atom)),
                other => pending.push(other),
            }
        }
        if parts.is_empty() {
            parts.push(Bindings::matching(self.unit.clone(), &[]));
        }
        loop {
            parts = parts.into_iter().map(|part| self.apply(part, &mut pending, rule)).collect();
            let Some((first, second, kept)) = next_join(&parts, &pending, rule) else { break };
            let (right, left) = (parts.remove(second), parts.remove(first));
            let (mut meter, limit) = (Meter::new(&self.local.control), rule.limit);
            let limit = limit.filter(|_| left.multiplies(&right, &kept));
            parts.insert(first, left.join(right, &kept, move |rows| meter.count(limit, rows)));
        }
        let negated = rule.atoms().filter(|(_, is_wanted)| !is_wanted);
        negated.fold(parts.remove(0), |matches, (atom, _)| matches.antijoin(self.scan(atom)))
    }

    fn scan(&self, atom: &FlatAtom) -> Bindings<'s, T> {
        Bindings::matching(self.get(atom.relation), &atom.words).rare(self.is_rare(atom))
    }

    fn is_rare(&self, atom: &FlatAtom) -> bool {
        self.local.control.program.relation(atom.relation).is_rare
    }

    /// Applies each pending built-in whose inputs are bound, and takes it off the list.
    fn apply(
        &self,
        mut part: Bindings<'s, T>,
        pending: &mut Vec<&FlatLiteral>,
        rule: &FlatRule,
    ) -> Bindings<'s, T> {
        while let Some(at) = pending.iter().position(|literal| {
            let is_builtin = !matches!(literal, FlatLiteral::Atom { .. });
            is_builtin && variables(&literal.inputs()).all(|input| part.variables.contains(&input))
        }) {
            part = builtins::apply(part, pending.remove(at), rule.limit, &self.local.control);
        }
        part
    }
}

/// The positions of the two parts to join next, and the variables that are needed after that.
///
/// Any order gives the same rows. This one puts semijoins first, so that an acyclic body never has
/// its matches listed, then joins with a rare relation, and cross products last.
fn next_join<T: Time>(
    parts: &[Bindings<'_, T>],
    pending: &[&FlatLiteral],
    rule: &FlatRule,
) -> Option<(usize, usize, Vec<u32>)> {
    let words = pending.iter().flat_map(|literal| literal.words()).collect_vec();
    let candidates = (0..parts.len()).tuple_combinations().map(|(first, second)| {
        let others = (0..parts.len()).filter(|&other| other != first && other != second);
        let mut needed = others.flat_map(|other| parts[other].variables.clone()).collect_vec();
        needed.extend(variables(&words).chain(variables(&rule.head.words)));
        let both = parts[first].variables.iter().chain(&parts[second].variables).copied();
        (first, second, both.unique().filter(|variable| needed.contains(variable)).collect_vec())
    });
    candidates.min_by_key(|(first, second, kept)| {
        let (left, right) = (&parts[*first], &parts[*second]);
        let multiplies = left.multiplies(right, kept);
        let is_cross_product = multiplies && left.shared_with(right).is_empty();
        (is_cross_product, multiplies, !(left.is_rare || right.is_rare), kept.len())
    })
}
