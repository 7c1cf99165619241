//! Axioms that keep all members of a list apart.
//!
//! A long list has too many pairs. Any two positions in it differ in some bit, so it is enough to
//! keep apart, for each bit, the members that have it set from those that have it clear. A helper
//! class stands for each of these halves.

use itertools::Itertools;
use tacita_logic::{Arg, Atom, Concept, Fact, Pattern, Role, Term};

use super::normaliser::{Bounded, Normaliser};
use super::premises::Premises;
use crate::expression::Class;

/// The longest list whose pairs are written out.
const LONGEST_PAIRED: usize = 6;

impl Normaliser<'_> {
    pub(super) fn disjoint_classes(&mut self, members: &[Class]) -> Bounded {
        let member = self.variable();
        let mut basic = Vec::new();
        let mut complex = Vec::new();
        for (position, class) in members.iter().enumerate() {
            let alternatives = self.require_to_forbid(vec![Premises::default()], class, member)?;
            let concepts: Option<Vec<_>> =
                alternatives.iter().map(|premises| premises.as_concept(member)).collect();
            match concepts {
                Some(concepts) if members.len() > LONGEST_PAIRED => {
                    basic.push((position, concepts))
                }
                _ => complex.push((position, alternatives)),
            }
        }
        for (index, (_, alternatives)) in complex.iter().enumerate() {
            let later = complex[index + 1..].iter().map(|(position, _)| *position);
            for other in later.chain(basic.iter().map(|(position, _)| *position)) {
                self.spend(1)?;
                for clash in
                    self.require_to_forbid(alternatives.clone(), &members[other], member)?
                {
                    self.forbid(&clash, member)?;
                }
            }
        }
        for (bit, halves) in self.halves(basic.len()) {
            for (index, (_, concepts)) in basic.iter().enumerate() {
                let half = Concept::Class(halves[index >> bit & 1]);
                concepts.iter().for_each(|concept| self.include_concept(*concept, half));
            }
            self.forbid_pattern(Pattern::from_iter(halves.map(|h| Atom::Class(h, member.into()))))?;
        }
        Ok(())
    }

    pub(super) fn disjoint_roles(&mut self, members: &[Role]) -> Bounded {
        let (from, to) = (self.variable().into(), self.variable().into());
        let is_reserved = |role: &Role| self.files.word(role.property).is_reserved_property();
        let links = members.iter().filter(|role| !is_reserved(role)).map(|r| r.atom(from, to));
        let links: Vec<_> = links.collect();
        self.outcome.is_partial |= links.len() < members.len();
        for (&one, &other) in links.iter().tuple_combinations() {
            self.forbid_pattern([one, other].into_iter().dedup().collect())?;
        }
        Ok(())
    }

    pub(super) fn different(&mut self, members: &[Term]) -> Bounded {
        let members: Vec<Term> = members.iter().copied().unique().collect();
        let same = |one, other| Atom::Property(Term::SAME_AS, one, other);
        if members.len() <= LONGEST_PAIRED {
            for (one, other) in members.into_iter().map(Arg::Constant).tuple_combinations() {
                self.forbid_pattern(Pattern::from_iter([same(one, other)]))?;
            }
            return Ok(());
        }
        let (one, other) = (self.variable().into(), self.variable().into());
        for (bit, halves) in self.halves(members.len()) {
            for (index, &member) in members.iter().enumerate() {
                self.outcome.facts.push(Fact::new(member, Term::TYPE, halves[index >> bit & 1]));
            }
            let clash =
                [Atom::Class(halves[0], one), same(one, other), Atom::Class(halves[1], other)];
            self.forbid_pattern(Pattern::from_iter(clash))?;
        }
        Ok(())
    }

    /// Two helper classes for each bit of a position in a list of this length.
    fn halves(&mut self, length: usize) -> Vec<(u32, [Term; 2])> {
        let bits = 0..length.next_power_of_two().ilog2();
        bits.map(|bit| (bit, [self.normal.helper(), self.normal.helper()])).collect()
    }
}
