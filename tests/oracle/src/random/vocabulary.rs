//! The names and terms that random instances are made of.

use fastrand::Rng;

use crate::features::{Features, Size};
use crate::instance::atom::Predicate;
use crate::{Name, Role, Spelling, Term};

/// The properties that have literals as values.
pub(super) const VALUED: [Name; 2] = ["v", "w"];
/// A subproperty of `rdf:type`, and the classes that are its values.
pub(super) const KIND: Name = "kind";
pub(super) const KINDS: [Name; 2] = ["A", "B"];
/// Predicates that no QL axiom mentions, so that an axiom that concludes one can stay inactive.
pub(super) const UNRELATED_CLASS: Name = "U";
pub(super) const UNRELATED_PROPERTY: Name = "u";
pub(super) const UNRELATED: [Predicate; 2] =
    [Predicate::Class(UNRELATED_CLASS), Predicate::Property(UNRELATED_PROPERTY)];
/// A property that no axiom mentions, whose facts form chains and cycles.
pub(super) const BROADER: Name = "broader";
/// A property that no axiom mentions, whose values are classes.
pub(super) const CODE: Name = "code";
/// Properties that no axiom mentions: one that leads to a blank node, and one that leads from it.
pub(super) const PART: Name = "part";
pub(super) const ABOUT: Name = "about";
/// A property that only updates bring.
pub(super) const LATE_PROPERTY: Name = "later";

pub(super) const CLASSES: [Name; 7] = ["A", "B", "C", "D", "E", "F", "G"];
const PROPERTIES: [Name; 5] = ["p", "q", "r", "s", "t"];
const INDIVIDUALS: [Term; 7] = [
    Term::Iri("a"),
    Term::Iri("b"),
    Term::Iri("c"),
    Term::Blank("n"),
    // This one sorts before `a` in N-Triples, and after it as a bare name.
    Term::Iri("a-1"),
    Term::Iri("d"),
    Term::Blank("m"),
];

/// A source of random choices under some features.
pub(super) struct Draw<'a> {
    pub(super) rng: &'a mut Rng,
    pub(super) features: Features,
}

impl Draw<'_> {
    pub(super) fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    pub(super) fn by_size<T>(&self, small: T, large: T) -> T {
        match self.features.size {
            Size::Small => small,
            Size::Large => large,
        }
    }

    fn classes(&self) -> &'static [Name] {
        &CLASSES[..self.by_size(5, 7)]
    }

    fn properties(&self) -> &'static [Name] {
        &PROPERTIES[..self.by_size(4, 5)]
    }

    /// Every predicate that a QL axiom can mention.
    pub(super) fn predicates(&self) -> Vec<Predicate> {
        let valued = VALUED.iter().filter(|_| self.features.literals);
        let properties = self.properties().iter().chain(valued).map(|&p| Predicate::Property(p));
        self.classes().iter().map(|&class| Predicate::Class(class)).chain(properties).collect()
    }

    pub(super) fn class(&mut self) -> Name {
        self.pick(self.classes())
    }

    pub(super) fn is_class(&self, term: Term) -> bool {
        CLASSES.iter().any(|&class| term == Term::Iri(class))
    }

    /// A property for any place in an axiom.
    ///
    /// Which spelling a Horn axiom copies is plain only while literals stay values of [`VALUED`],
    /// so with both features those properties are kept to axioms of their own.
    pub(super) fn property(&mut self) -> Name {
        let Features { literals, spellings, horn, equality, .. } = self.features;
        let mixes = literals && !(spellings && (horn || equality));
        if mixes && self.chance(25) { self.pick(&VALUED) } else { self.pick(self.properties()) }
    }

    pub(super) fn role(&mut self) -> Role {
        Role { property: self.property(), inverse: self.chance(30) }
    }

    pub(super) fn individual(&mut self) -> Term {
        self.pick(&INDIVIDUALS[..self.by_size(4, 7)])
    }

    /// Every individual, in a random order.
    pub(super) fn individuals(&mut self) -> Vec<Term> {
        let mut all = INDIVIDUALS[..self.by_size(4, 7)].to_vec();
        self.rng.shuffle(&mut all);
        all
    }

    /// An individual that an ontology or a policy can name.
    pub(super) fn iri(&mut self) -> Term {
        self.pick(&INDIVIDUALS[..3])
    }

    pub(super) fn canonical_literal(&mut self) -> Term {
        match self.rng.u8(..10) {
            0 => Term::Text("7"),
            1 => Term::Text("some text"),
            _ => Term::number(self.pick(&[7, 7, 7, 18, 18, 40])),
        }
    }

    /// The same value, perhaps spelt otherwise.
    pub(super) fn respelt(&mut self, term: Term) -> Term {
        match term {
            Term::Number(value, _) if self.features.spellings => {
                Term::Number(value, self.pick(&Spelling::DRAWN))
            }
            other => other,
        }
    }
}
