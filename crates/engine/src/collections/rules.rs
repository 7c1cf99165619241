//! Turns a rule into joins and antijoins.

use itertools::Itertools;

use super::bindings::{Bindings, Rows, Time};
use super::builtins;
use super::relations::Relations;
use crate::checked::{FlatAtom, FlatLiteral, FlatRule, variables};
use crate::runtime::Meter;

impl<'s, T: Time> Relations<'s, T> {
    pub fn has_next_rules(&self, relation: usize) -> bool {
        self.local.control.program.rules[relation].iter().any(|rule| rule.is_next)
    }

    /// What each rule for a relation derives within a round.
    pub fn derive_now(&self, relation: usize) -> Vec<Rows<'s, T>> {
        self.derive(relation, |rule| !rule.is_next)
    }

    /// What each `next` rule for a relation derives for the following round.
    pub fn derive_next(&self, relation: usize) -> Vec<Rows<'s, T>> {
        self.derive(relation, |rule| rule.is_next)
    }

    fn derive(&self, relation: usize, is_used: fn(&&FlatRule) -> bool) -> Vec<Rows<'s, T>> {
        let rules = self.local.control.program.rules[relation].iter().filter(is_used);
        rules.map(|rule| self.matches(rule).instantiate(&rule.head.words)).collect()
    }

    /// The bindings under which the body of a rule holds.
    fn matches(&self, rule: &FlatRule) -> Bindings<'s, T> {
        let (mut parts, mut pending) = (Vec::new(), Vec::new());
        for literal in &rule.body {
            match literal {
                FlatLiteral::Atom { atom, is_positive: true } => parts.push(self.scan(atom)),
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
        let negated = rule.atoms().filter(|(_, is_positive)| !is_positive);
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
