//! The left side of an inclusion, as alternative lists of premises.

use itertools::Itertools;
use tacita_logic::{Arg, Atom, Role, Variable};

use super::normaliser::{Bounded, Normaliser};
use super::outcome::UnsafeOmission;
use super::premises::Premises;
use crate::expression::Class;
use crate::word::{Relation, Word};

impl Normaliser<'_> {
    /// The ways in which one of the alternatives holds and `member` is in the class too. A part
    /// that no premises can express has none.
    pub(super) fn require(
        &mut self,
        alternatives: Vec<Premises>,
        class: &Class,
        member: Variable,
    ) -> Bounded<Vec<Premises>> {
        self.spend(alternatives.len())?;
        let add = |all: Vec<Premises>, atom| all.into_iter().map(|one| one.and(atom)).collect();
        Ok(match class {
            Class::Thing => alternatives,
            Class::Nothing => Vec::new(),
            Class::Named(name) => add(alternatives, Atom::Class(*name, member.into())),
            Class::Reserved(name) => {
                self.outcome.unsafe_omission = Some(UnsafeOmission::Redefines(*name));
                Vec::new()
            }
            Class::And(members) => members
                .iter()
                .try_fold(alternatives, |all, part| self.require(all, part, member))?,
            Class::Or(members) => {
                let mut result = Vec::new();
                for part in members {
                    let copy = self.copy(&alternatives)?;
                    result.append(&mut self.require(copy, part, member)?);
                }
                result
            }
            Class::OneOf(terms) => {
                let mut result = Vec::new();
                for &term in terms {
                    let copy = self.copy(&alternatives)?;
                    result.extend(copy.into_iter().filter_map(|one| one.and_fixed(member, term)));
                }
                result
            }
            Class::AtLeast(1, role, _) | Class::Value(role, _) | Class::Itself(role)
                if !self.is_usable(*role) =>
            {
                Vec::new()
            }
            Class::AtLeast(1, role, filler) => {
                let value = self.variable();
                let linked = add(alternatives, role.atom(member.into(), value.into()));
                self.require_value(linked, *role, filler, value)?
            }
            Class::Value(role, term) => {
                add(alternatives, role.atom(member.into(), Arg::Constant(*term)))
            }
            Class::Itself(role) => add(alternatives, role.atom(member.into(), member.into())),
            Class::Datatype(_)
            | Class::Not(_)
            | Class::AtLeast(..)
            | Class::AtMost(..)
            | Class::Only(..) => {
                self.outcome.is_partial = true;
                Vec::new()
            }
        })
    }

    /// Like [`Self::require`], where the premises lead to a contradiction. A contradiction that is
    /// missed gives no fact away, so a part that is left out is no reason to refuse.
    pub(super) fn require_to_forbid(
        &mut self,
        alternatives: Vec<Premises>,
        class: &Class,
        member: Variable,
    ) -> Bounded<Vec<Premises>> {
        let earlier = self.outcome.unsafe_omission.take();
        let result = self.require(alternatives, class, member);
        self.outcome.is_partial |=
            std::mem::replace(&mut self.outcome.unsafe_omission, earlier).is_some();
        result
    }

    /// Requires a filler of a value of `role`. Premises cannot test a datatype, so that is exact
    /// only where the property's range says that the test always passes.
    fn require_value(
        &mut self,
        linked: Vec<Premises>,
        role: Role,
        filler: &Class,
        value: Variable,
    ) -> Bounded<Vec<Premises>> {
        if let (Class::Datatype(Some(name)), Some(graph), false) =
            (filler, self.graph, role.is_inverse)
            && graph.objects(role.property, Word::States(Relation::Range)).contains(name)
        {
            return Ok(linked);
        }
        if has_datatype(filler) {
            self.outcome.unsafe_omission = Some(UnsafeOmission::TestsDatatype(role.property));
        }
        self.require(linked, filler, value)
    }

    fn copy(&mut self, alternatives: &[Premises]) -> Bounded<Vec<Premises>> {
        self.spend(alternatives.iter().map(Premises::size).sum())?;
        Ok(alternatives.to_vec())
    }
}

pub(super) fn has_datatype(class: &Class) -> bool {
    match class {
        Class::Datatype(_) => true,
        Class::And(members) | Class::Or(members) => members.iter().any(has_datatype),
        _ => false,
    }
}
