//! Puts axioms into the normal form of [`tacita_logic::Ontology`].
//!
//! The left side of an inclusion becomes alternative lists of premises, and the right side is then
//! concluded from each. Whenever the premises are one basic concept the result is an OWL 2 QL
//! inclusion, so every axiom that is QL in disguise lands there.

mod conclusions;
mod derivable;
mod groups;
mod normaliser;
mod outcome;
mod premises;
mod requirements;
mod roles;

use crate::expression::{Class, Form};
use normaliser::Bounded;
pub(crate) use normaliser::{Normal, Normaliser, TooLarge};
use outcome::Outcome;
use premises::Premises;

impl Normaliser<'_> {
    pub fn run(mut self, form: &Form) -> Bounded<Outcome> {
        match form {
            Form::SubClass(narrow, broad) => self.include(narrow, broad)?,
            Form::EquivalentClasses(one, other) => self.equate(one, other)?,
            Form::DisjointClasses(members) => self.disjoint_classes(members)?,
            Form::DisjointUnion(whole, members) => {
                self.equate(whole, &Class::or(members.clone()))?;
                self.disjoint_classes(members)?;
            }
            Form::SubRole(narrow, broad) => self.include_role(*narrow, *broad)?,
            Form::EquivalentRoles(one, other) => {
                self.include_role(*one, *other)?;
                self.include_role(*other, *one)?;
            }
            Form::DisjointRoles(members) => self.disjoint_roles(members)?,
            Form::Chain(links, broad) => self.chain(links, *broad)?,
            Form::Has(characteristic, role) => self.characteristic(*characteristic, *role)?,
            Form::Key(class, roles) => self.key(class, roles)?,
            Form::Different(members) => self.different(members)?,
            Form::Unrelated(role, from, to) => self.unrelated(*role, *from, *to)?,
        }
        if self.outcome.unsafe_omission.is_some() {
            self.outcome.derivable = derivable::derivable(form, self.files);
        }
        Ok(self.outcome)
    }

    fn equate(&mut self, one: &Class, other: &Class) -> Bounded {
        self.include(one, other)?;
        self.include(other, one)
    }

    fn include(&mut self, narrow: &Class, broad: &Class) -> Bounded {
        if self.says_nothing(broad) {
            return Ok(());
        }
        let member = self.variable();
        let alternatives = self.require(vec![Premises::default()], narrow, member)?;
        alternatives.iter().try_for_each(|premises| self.conclude(premises, broad, member))
    }
}
