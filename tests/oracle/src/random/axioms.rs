//! Random axioms.

use super::vocabulary::{Draw, KIND, UNRELATED_CLASS, UNRELATED_PROPERTY, VALUED};
use crate::reasoner::ontology::Ontology;
use crate::{Axiom, Class, Name, Role};

fn exists(role: Role, filler: Class) -> Class {
    Class::Exists(role, Box::new(filler))
}

impl Draw<'_> {
    pub(super) fn positive_axioms(&mut self) -> Vec<Axiom> {
        let features = self.features;
        let mut axioms = Vec::new();
        let mut add = |draw: &mut Self, wanted: bool, most: usize, make: fn(&mut Self) -> Axiom| {
            let count = if wanted { draw.rng.usize(1..=most) } else { 0 };
            axioms.extend((0..count).map(|_| make(draw)));
        };
        add(self, true, self.by_size(3, 6), Self::inclusion);
        let has_existentials = self.chance(90);
        add(self, has_existentials, self.by_size(2, 3), Self::existential_axiom);
        add(self, features.literals, 2, Self::value_axiom);
        add(self, features.universal, 2, Self::universal_axiom);
        add(self, features.horn, self.by_size(2, 3), Self::horn_axiom);
        let derives_equality = features.equality && self.chance(70);
        add(self, derives_equality, 1, Self::equality_axiom);
        // These give `rdfs:subClassOf` in a condition something to find.
        let has_taxonomy = features.conditions && self.chance(65);
        add(self, has_taxonomy, 2, |draw| Axiom::SubClass(draw.named(), draw.named()));
        // A Horn axiom that fires on no facts at all would have an endless closure.
        loop {
            let ontology = Ontology::new(&axioms);
            let endless =
                ontology.horn.iter().find(|rule| ontology.alone_breaks(std::slice::from_ref(rule)));
            let Some(rule) = endless else { break };
            axioms.retain(|axiom| axiom.to_string() != rule.name);
        }
        axioms
    }

    fn named(&mut self) -> Class {
        Class::Named(self.class())
    }

    fn basic(&mut self) -> Class {
        if self.chance(75) { self.named() } else { exists(self.role(), Class::Thing) }
    }

    fn existential(&mut self) -> Class {
        let filler = match self.rng.u8(..10) {
            0..3 => Class::Thing,
            3..8 => self.named(),
            8 => exists(self.role(), self.named()),
            _ => Class::And(vec![self.named(), exists(self.role(), Class::Thing)]),
        };
        exists(self.role(), filler)
    }

    fn existential_axiom(&mut self) -> Axiom {
        match self.rng.u8(..12) {
            0 => {
                let cyclic = self.named();
                Axiom::SubClass(cyclic.clone(), exists(self.role(), cyclic))
            }
            1 => Axiom::Range(self.property(), self.existential()),
            2 => Axiom::EquivalentClasses(self.named(), exists(self.role(), Class::Thing)),
            3 => Axiom::SubClass(self.basic(), Class::And(vec![self.named(), self.existential()])),
            _ => Axiom::SubClass(self.basic(), self.existential()),
        }
    }

    fn inclusion(&mut self) -> Axiom {
        match self.rng.u8(..21) {
            0..5 => Axiom::SubClass(self.basic(), self.named()),
            5 => Axiom::SubClass(Class::Or(vec![self.basic(), self.basic()]), self.named()),
            6 => Axiom::SubClass(self.named(), Class::And(vec![self.named(), self.named()])),
            7 => Axiom::EquivalentClasses(self.named(), self.named()),
            8..10 => Axiom::Domain(self.property(), self.named()),
            10..13 => Axiom::Range(self.property(), self.named()),
            13..17 => Axiom::SubProperty(Role::new(self.property()), self.role()),
            17 => Axiom::SubProperty(self.role(), self.role()),
            18 if self.chance(50) => {
                Axiom::EquivalentProperties(Role::new(self.property()), self.role())
            }
            18 | 19 => Axiom::Inverse(self.property(), self.property()),
            _ => Axiom::Symmetric(self.property()),
        }
    }

    fn value_axiom(&mut self) -> Axiom {
        let valued = self.pick(&VALUED);
        let Self { features, .. } = *self;
        let may_invert = !(features.spellings && (features.horn || features.equality));
        match self.rng.u8(..7) {
            0 => Axiom::Domain(valued, self.named()),
            1 => Axiom::SubClass(self.named(), exists(Role::new(valued), Class::Thing)),
            2 | 3 if may_invert => Axiom::Range(valued, self.named()),
            4 if may_invert => Axiom::Inverse(valued, self.property()),
            _ => Axiom::SubProperty(Role::new(VALUED[0]), Role::new(VALUED[1])),
        }
    }

    fn universal_axiom(&mut self) -> Axiom {
        match self.rng.u8(..8) {
            0..4 => Axiom::Reflexive(self.property()),
            4..7 => Axiom::SubClass(Class::Thing, self.named()),
            _ => Axiom::SubClass(Class::Thing, self.existential()),
        }
    }

    pub(super) fn negative_axiom(&mut self) -> Axiom {
        match self.rng.u8(..8) {
            0..3 => Axiom::DisjointClasses(self.basic(), self.basic()),
            3 | 4 => Axiom::SubClass(self.basic(), Class::Not(Box::new(self.basic()))),
            5 => Axiom::DisjointProperties(Role::new(self.property()), self.role()),
            6 => Axiom::Asymmetric(self.property()),
            _ => Axiom::Irreflexive(self.property()),
        }
    }

    /// A negative axiom that some values of the property break.
    pub(super) fn negative_axiom_on(&mut self, property: Name) -> Axiom {
        let role = Role::new(property);
        match self.rng.u8(..8) {
            0..4 => Axiom::DisjointClasses(exists(role.inverted(), Class::Thing), self.basic()),
            4 | 5 => Axiom::DisjointProperties(role, self.role()),
            6 => Axiom::Asymmetric(property),
            _ => Axiom::Irreflexive(property),
        }
    }

    fn has_value(&mut self) -> Class {
        if self.features.literals && self.chance(40) {
            Class::HasValue(Role::new(self.pick(&VALUED)), self.canonical_literal())
        } else {
            Class::HasValue(self.role(), self.iri())
        }
    }

    /// A class expression that QL does not allow on the left.
    fn premise(&mut self) -> Class {
        match self.rng.u8(..9) {
            0..3 => Class::And(vec![self.named(), self.basic()]),
            3..6 => exists(self.role(), self.named()),
            6 => self.has_value(),
            7 => Class::HasSelf(self.property()),
            _ => Class::And(vec![self.named(), exists(self.role(), self.named())]),
        }
    }

    fn horn_axiom(&mut self) -> Axiom {
        match self.rng.u8(..20) {
            0..3 => Axiom::Transitive(self.property()),
            3 if self.features.literals => {
                Axiom::Chain(vec![self.role(), Role::new(self.pick(&VALUED))], self.pick(&VALUED))
            }
            3..7 => {
                let length = self.pick(&[2, 2, 2, 3]);
                Axiom::Chain((0..length).map(|_| self.role()).collect(), self.property())
            }
            7..11 => Axiom::SubClass(self.premise(), self.named()),
            11 => Axiom::EquivalentClasses(self.named(), self.premise()),
            12 | 13 => {
                Axiom::SubClass(self.named(), Class::Only(self.role(), Box::new(self.named())))
            }
            14 | 15 => Axiom::SubClass(self.basic(), self.has_value()),
            16 => Axiom::SubClass(self.named(), Class::HasSelf(self.property())),
            17 => Axiom::SubPropertyOfType(KIND),
            18 => Axiom::SubClass(self.premise(), Class::Named(UNRELATED_CLASS)),
            _ => Axiom::Transitive(UNRELATED_PROPERTY),
        }
    }

    fn equality_axiom(&mut self) -> Axiom {
        let valued = self.features.literals && self.chance(40);
        let property = if valued { self.pick(&VALUED) } else { self.property() };
        match self.rng.u8(..7) {
            0 | 1 => Axiom::Functional(property),
            2 | 3 => Axiom::InverseFunctional(property),
            4 if self.chance(30) => Axiom::Key(self.named(), vec![property, self.property()]),
            4 => Axiom::Key(self.named(), vec![property]),
            _ => {
                let filler = if self.chance(50) { self.named() } else { Class::Thing };
                Axiom::SubClass(self.named(), Class::AtMostOne(self.role(), Box::new(filler)))
            }
        }
    }
}
