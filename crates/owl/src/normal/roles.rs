//! Axioms about properties.

use tacita_logic::{Arg, Inclusion, Pattern, Role, Term};

use super::normaliser::{Bounded, Normaliser};
use super::premises::Premises;
use crate::expression::Class;
use crate::word::{Characteristic, Constructor, Relation, Word};

impl Normaliser<'_> {
    pub(super) fn include_role(&mut self, narrow: Role, broad: Role) -> Bounded {
        // The same inclusion, with the broad side read forwards.
        let flipped = if broad.is_inverse { narrow.inverse() } else { narrow };
        let words = [narrow, broad].map(|role| self.files.word(role.property));
        match words {
            _ if narrow == broad => {}
            [Word::BottomProperty, _] | [_, Word::TopProperty] => {}
            [one, other] if is_inclusion_of_owl(one, other, flipped.is_inverse) => {}
            _ if !self.is_usable(narrow) => {}
            [_, Word::BottomProperty] => {
                let link = narrow.atom(self.variable().into(), self.variable().into());
                self.forbid_pattern(Pattern::from_iter([link]))?;
            }
            [_, Word::Type] => self.normal.ontology.typing.push((flipped, self.axiom)),
            [_, word] if word.is_schema_property() || word == Word::Reifies => {
                self.normal.stating_axioms.push(narrow.property);
            }
            _ => self.normal.ontology.roles.push(Inclusion { narrow, broad, axiom: self.axiom }),
        }
        Ok(())
    }

    pub(super) fn chain(&mut self, links: &[Role], broad: Role) -> Bounded {
        if let [only] = links {
            return self.include_role(*only, broad);
        }
        if self.files.word(broad.property) == Word::TopProperty
            || !links.iter().chain([&broad]).all(|role| self.is_usable(*role))
        {
            return Ok(());
        }
        let stops: Vec<Arg> = (0..=links.len()).map(|_| self.variable().into()).collect();
        let (start, end) = (stops[0], stops[links.len()]);
        let steps = links.iter().zip(stops.windows(2));
        let premises = Premises::of(steps.map(|(link, ends)| link.atom(ends[0], ends[1])));
        if broad.property == Term::SAME_AS {
            return self.conclude_same(premises, start, end);
        }
        self.derive(&premises, broad.atom(start, end))
    }

    pub(super) fn characteristic(&mut self, characteristic: Characteristic, role: Role) -> Bounded {
        let word = self.files.word(role.property);
        if is_true_of_owl(characteristic, role.property, word) {
            return Ok(());
        }
        let at_most_one = |role| Class::at_most(1, role, Class::Thing);
        match characteristic {
            Characteristic::Symmetric => self.include_role(role, role.inverse()),
            Characteristic::Asymmetric => self.disjoint_roles(&[role, role.inverse()]),
            Characteristic::Reflexive => self.include(&Class::Thing, &Class::Itself(role)),
            Characteristic::Irreflexive => {
                self.include(&Class::Thing, &Class::Itself(role).complement())
            }
            Characteristic::Transitive => self.chain(&[role, role], role),
            Characteristic::Functional => self.include(&Class::Thing, &at_most_one(role)),
            Characteristic::InverseFunctional => {
                self.include(&Class::Thing, &at_most_one(role.inverse()))
            }
        }
    }

    pub(super) fn key(&mut self, class: &Class, roles: &[Role]) -> Bounded {
        if !roles.iter().all(|role| self.is_usable(*role)) {
            return Ok(());
        }
        let members = [self.variable(), self.variable()];
        let mut links = Vec::new();
        for role in roles {
            let value = self.variable();
            links.extend(members.map(|member| role.atom(member.into(), value.into())));
        }
        let mut alternatives = vec![Premises::of(links)];
        for member in members {
            alternatives = self.require(alternatives, class, member)?;
        }
        let [one, other] = members.map(Arg::Variable);
        alternatives.into_iter().try_for_each(|premises| self.conclude_same(premises, one, other))
    }

    pub(super) fn unrelated(&mut self, role: Role, from: Term, to: Term) -> Bounded {
        self.include(&Class::OneOf(vec![from]), &Class::Value(role, to).complement())
    }
}

/// Whether OWL itself says that one schema property is included in another, or in its inverse.
fn is_inclusion_of_owl(narrow: Word, broad: Word, is_inverse: bool) -> bool {
    use Word::{Builds, States};
    (is_inverse && narrow == broad && is_symmetric(narrow))
        || matches!(
            (narrow, broad),
            (States(Relation::EquivalentClass), States(Relation::SubClass))
                | (States(Relation::EquivalentProperty), States(Relation::SubProperty))
                | (Builds(Constructor::Complement), States(Relation::DisjointClass))
        )
}

fn is_symmetric(word: Word) -> bool {
    use Relation::{DisjointClass, DisjointProperty, EquivalentClass, EquivalentProperty, Inverse};
    matches!(
        word,
        Word::Builds(Constructor::Complement)
            | Word::TopProperty
            | Word::States(
                EquivalentClass | EquivalentProperty | DisjointClass | DisjointProperty | Inverse
            )
    )
}

/// Whether a built-in property has the characteristic anyway.
fn is_true_of_owl(characteristic: Characteristic, property: Term, word: Word) -> bool {
    use Relation::{EquivalentClass, EquivalentProperty, SubClass, SubProperty};
    match characteristic {
        Characteristic::Symmetric => property == Term::SAME_AS,
        Characteristic::Reflexive | Characteristic::Transitive => {
            property == Term::SAME_AS
                || word == Word::TopProperty
                || matches!(
                    word,
                    Word::States(SubClass | SubProperty | EquivalentClass | EquivalentProperty)
                )
        }
        _ => false,
    }
}
