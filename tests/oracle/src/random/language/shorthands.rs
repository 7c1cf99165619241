//! Rewrites atoms as the paths that are short for patterns.

use itertools::Itertools;

use super::{Draft, occurrences};
use crate::{Argument, Atom, Link, Path, Pattern, Role, Rule, Term};

impl Draft<'_, '_, '_> {
    pub(super) fn add_shorthands(&mut self, rule: &mut Rule) {
        if !self.draw.features.paths {
            return;
        }
        let arguments = rule.patterns().flat_map(Pattern::places).unique();
        let middles = arguments.filter(|&a| a.variable().is_some() && occurrences(rule, a) == 2);
        let is_listed = |a: &Argument| {
            rule.patterns().flat_map(|pattern| &pattern.values).any(|v| v.columns.contains(a))
        };
        let middles = middles.filter(|middle| !is_listed(middle)).collect_vec();
        let replacement = rule.replacement;
        for (block, pattern) in rule.patterns_mut().enumerate() {
            match replacement.filter(|_| block == 0) {
                Some(replacement) => self.replace_another_property(pattern, replacement),
                None if self.draw.chance(50) && self.add_sequence(pattern, &middles) => {}
                None if self.draw.chance(25) => self.add_step(pattern),
                None => {}
            }
        }
    }

    /// Joins two atoms that meet at one of `middles`.
    fn add_sequence(&mut self, pattern: &mut Pattern, middles: &[Argument]) -> bool {
        for &middle in middles {
            let meeting = pattern.atoms.iter().filter(|atom| atom.arguments().contains(&middle));
            let Some((&a, &b)) = meeting.collect_tuple() else { continue };
            let (first, second) = if a.object.is_some() { (a, b) } else { (b, a) };
            let Some((role, start)) = leaving(first, middle) else { continue };
            let (next, end) = match leaving(second, middle) {
                Some((role, end)) => (self.widened(role, 20), end),
                None => (Path::Type, Argument::Constant(Term::Iri(second.predicate))),
            };
            let path = self.widened(role.inverted(), 20).then(next);
            pattern.atoms.retain(|atom| ![a, b].contains(atom));
            pattern.links.push(match self.draw.chance(15) {
                true => Link::new(end, path.inverted(), start),
                false => Link::new(start, path, end),
            });
            return true;
        }
        false
    }

    /// Writes one atom backwards, or with an alternative.
    fn add_step(&mut self, pattern: &mut Pattern) {
        let Some(position) = pattern.atoms.iter().position(|atom| atom.object.is_some()) else {
            return;
        };
        let atom = pattern.atoms.remove(position);
        let (role, object) = (Role::new(atom.predicate), atom.object.unwrap_or(atom.subject));
        pattern.links.push(match self.draw.chance(35) {
            true => Link::new(object, self.widened(role.inverted(), 30), atom.subject),
            false => Link::new(atom.subject, self.widened(role, 100), object),
        });
    }

    /// The role, with an alternative so many times in a hundred.
    fn widened(&mut self, role: Role, percent: u8) -> Path {
        let path = Path::from(role);
        if self.draw.chance(percent) { path.or(self.draw.role().into()) } else { path }
    }
}

/// The role along which an atom leaves one of its ends, and its other end.
fn leaving(atom: Atom<Argument>, from: Argument) -> Option<(Role, Argument)> {
    let (role, object) = (Role::new(atom.predicate), atom.object?);
    Some(if atom.subject == from { (role, object) } else { (role.inverted(), atom.subject) })
}
