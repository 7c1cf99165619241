//! The right side of an inclusion.

use itertools::{Either, Itertools};
use tacita_logic::{Arg, Atom, Concept, Inclusion, Role, Term, Variable};

use super::normaliser::{Bounded, Normaliser};
use super::outcome::UnsafeOmission;
use super::premises::Premises;
use super::requirements::has_datatype;
use crate::expression::Class;
use crate::word::Word;

impl Normaliser<'_> {
    /// Whether no fact follows from being in the class. Datatypes are not checked, and
    /// declarations are not facts.
    pub(super) fn says_nothing(&self, class: &Class) -> bool {
        match class {
            Class::Thing | Class::Datatype(_) => true,
            Class::Reserved(name) => !matches!(self.files.word(*name), Word::Has(_)),
            Class::OneOf(values) => values.iter().all(|value| value.is_literal()),
            Class::And(members) => members.iter().all(|member| self.says_nothing(member)),
            Class::Or(members) => members.iter().any(|member| self.says_nothing(member)),
            Class::Only(_, filler) => self.says_nothing(filler),
            _ => false,
        }
    }

    /// Records that the premises put `member` in the class.
    pub(super) fn conclude(
        &mut self,
        premises: &Premises,
        class: &Class,
        member: Variable,
    ) -> Bounded {
        self.spend(premises.size())?;
        if self.says_nothing(class) {
            return Ok(());
        }
        let basic = premises.as_concept(member);
        let subject = Arg::Variable(member);
        match class {
            Class::Thing | Class::Datatype(_) => {}
            Class::Reserved(name) => {
                self.outcome.unsafe_omission = Some(UnsafeOmission::Redefines(*name))
            }
            Class::Nothing if basic.is_none() && !premises.is_empty() => {
                self.forbid(premises, member)?;
            }
            Class::Nothing => self.conclude_named(premises, Term::NOTHING, member)?,
            Class::Named(name) => self.conclude_named(premises, *name, member)?,
            Class::And(parts) => {
                parts.iter().try_for_each(|part| self.conclude(premises, part, member))?;
            }
            Class::Or(parts) => self.conclude_one_of(premises, parts, member)?,
            Class::Not(excluded) => {
                for clash in self.require_to_forbid(vec![premises.clone()], excluded, member)? {
                    self.forbid(&clash, member)?;
                }
            }
            Class::OneOf(terms) => match terms[..] {
                [only] => self.conclude_same(premises.clone(), subject, Arg::Constant(only))?,
                _ => self.outcome.is_partial = true,
            },
            Class::AtLeast(count, role, filler) => {
                self.outcome.is_partial |= *count > 1;
                self.conclude_some(premises, *role, filler, member)?;
            }
            Class::AtMost(1, role, filler) if !has_datatype(filler) => {
                self.conclude_at_most_one(premises, *role, filler, member)?;
            }
            Class::AtMost(..) => self.outcome.is_partial = true,
            Class::Only(role, _) | Class::Value(role, _) | Class::Itself(role)
                if !self.is_usable(*role) => {}
            Class::Only(role, filler) => {
                let value = self.variable();
                let linked = premises.clone().and(role.atom(subject, value.into()));
                self.conclude(&linked, filler, value)?;
            }
            Class::Value(role, term) => {
                self.derive(premises, role.atom(subject, Arg::Constant(*term)))?;
            }
            // Everything is the same as itself, and that is never derived.
            Class::Itself(role) if role.property == Term::SAME_AS => {}
            Class::Itself(role) if basic == Some(Concept::Class(Term::THING)) => {
                self.normal.ontology.reflexive.push((role.property, self.axiom));
            }
            Class::Itself(role) => self.derive(premises, role.atom(subject, subject))?,
        }
        Ok(())
    }

    /// Records that the premises never hold.
    pub(super) fn forbid(&mut self, premises: &Premises, about: Variable) -> Bounded {
        self.spend(premises.size())?;
        match premises.pattern() {
            Some(pattern) if pattern.atoms.is_empty() => {
                self.conclude(premises, &Class::Nothing, about)
            }
            Some(pattern) => self.forbid_pattern(pattern),
            None => Ok(()),
        }
    }

    pub(super) fn include_concept(&mut self, narrow: Concept, broad: Concept) {
        if narrow != broad {
            self.normal.ontology.concepts.push(Inclusion { narrow, broad, axiom: self.axiom });
        }
    }

    fn conclude_named(&mut self, premises: &Premises, class: Term, member: Variable) -> Bounded {
        let Some(narrow) = premises.as_concept(member) else {
            return self.derive(premises, Atom::Class(class, member.into()));
        };
        self.include_concept(narrow, Concept::Class(class));
        Ok(())
    }

    /// A union is Horn if all its members but one are complements, which become premises.
    fn conclude_one_of(
        &mut self,
        premises: &Premises,
        parts: &[Class],
        member: Variable,
    ) -> Bounded {
        let (negated, stated): (Vec<&Class>, Vec<&Class>) =
            parts.iter().partition_map(|part| match part {
                Class::Not(inner) => Either::Left(&**inner),
                _ => Either::Right(part),
            });
        if stated.len() > 1 {
            self.outcome.is_partial = true;
            return Ok(());
        }
        let conclusion = stated.first().copied().unwrap_or(&Class::Nothing);
        let start = vec![premises.clone()];
        let all = negated.iter().try_fold(start, |all, part| self.require(all, part, member))?;
        all.iter().try_for_each(|premises| self.conclude(premises, conclusion, member))
    }

    fn conclude_some(
        &mut self,
        premises: &Premises,
        role: Role,
        filler: &Class,
        member: Variable,
    ) -> Bounded {
        let narrow = match premises.as_concept(member) {
            _ if self.files.word(role.property).is_reserved_property() => {
                self.outcome.is_partial = true;
                return Ok(());
            }
            Some(narrow) => narrow,
            None if premises.is_empty() => {
                let individual = self.normal.helper();
                self.derive(premises, Atom::Class(individual, member.into()))?;
                Concept::Class(individual)
            }
            None => {
                self.outcome.is_partial = true;
                return Ok(());
            }
        };
        if self.says_nothing(filler) {
            self.include_concept(narrow, Concept::Some(role));
            return Ok(());
        }
        let helper = Role::forward(self.normal.helper());
        self.include_concept(narrow, Concept::Some(helper));
        self.normal.ontology.roles.push(Inclusion {
            narrow: helper,
            broad: role,
            axiom: self.axiom,
        });
        let value = self.variable();
        self.conclude(&Premises::of([helper.atom(member.into(), value.into())]), filler, value)
    }

    fn conclude_at_most_one(
        &mut self,
        premises: &Premises,
        role: Role,
        filler: &Class,
        member: Variable,
    ) -> Bounded {
        if !self.is_usable(role) {
            return Ok(());
        }
        let values = [self.variable(), self.variable()];
        let links = values.map(|value| role.atom(member.into(), value.into()));
        let mut alternatives = vec![links.into_iter().fold(premises.clone(), Premises::and)];
        for value in values {
            alternatives = self.require(alternatives, filler, value)?;
        }
        let [one, other] = values.map(Arg::Variable);
        alternatives.into_iter().try_for_each(|premises| self.conclude_same(premises, one, other))
    }

    pub(super) fn conclude_same(&mut self, premises: Premises, one: Arg, other: Arg) -> Bounded {
        self.derive(&premises.and_distinct(one, other), Atom::Property(Term::SAME_AS, one, other))
    }
}
