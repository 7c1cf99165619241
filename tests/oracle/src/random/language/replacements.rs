//! Random `REPLACE`.

use itertools::Itertools;

use super::{Block, Draft};
use crate::instance::atom::Predicate;
use crate::random::vocabulary::{KIND, VALUED};
use crate::{
    Argument, Atom, Axiom, Expression, Link, Name, Path, Pattern, Replacement, Role, Term,
};

/// A value that no data has.
const OTHER: Term = Term::Iri("other");

impl Draft<'_, '_, '_> {
    /// A body that matches an asserted fact, and what replaces the value of that.
    pub(super) fn replacing_body(&mut self) -> Option<(Block, Replacement)> {
        let facts = self.setting.data.iter().filter(|fact| self.is_replaceable(fact.predicate));
        let mut facts = facts.filter_map(|&fact| Some((fact, fact.object?))).collect_vec();
        if facts.iter().any(|(_, value)| value.is_literal()) && self.draw.chance(40) {
            facts.retain(|(_, value)| value.is_literal());
        } else if self.draw.features.negative {
            facts.retain(|(_, value)| !value.is_literal());
        }
        let (fact, value) = self.draw.rng.choice(facts)?;
        let mut body = Block::default();
        let variable = self.stop(value.canonical(), &mut body).variable()?;
        let subject = match (self.draw.rng.u8(..10), fact.subject) {
            (0, _) => self.blank(),
            (1, iri @ Term::Iri(_)) => Argument::Constant(iri),
            (_, subject) => self.stop(subject, &mut body),
        };
        body.pattern =
            Pattern::new([Atom::property(fact.predicate, subject, Argument::Named(variable))]);
        self.targets.push(fact);
        Some((body, Replacement { variable, expression: self.expression(fact.predicate, value) }))
    }

    /// Now and then, gives the body's property an alternative.
    pub(super) fn replace_another_property(
        &mut self,
        body: &mut Pattern,
        replacement: Replacement,
    ) {
        let (atom, other) = (body.atoms[0], self.draw.property());
        let other = if VALUED.contains(&atom.predicate) { self.draw.pick(&VALUED) } else { other };
        if other != atom.predicate
            && self.is_replaceable(other)
            && !self.has_one_value(other)
            && self.draw.chance(30)
        {
            let path = Path::Property(atom.predicate).or(Path::Property(other));
            body.atoms.clear();
            body.links.push(Link::new(atom.subject, path, Argument::Named(replacement.variable)));
        }
    }

    fn expression(&mut self, property: Name, value: Term) -> Expression {
        let features = self.draw.features;
        match (self.draw.rng.u8(..20), value.is_literal()) {
            (0..10, true) | (0, false) => Expression::RoundDown(self.draw.pick(&[7, 9, 10, 10])),
            (10..13, true) => Expression::Increment,
            (13..17, true) if VALUED.contains(&property) => {
                let literal = self.draw.canonical_literal();
                Expression::Constant(self.draw.respelt(literal))
            }
            (1 | 2 | 17, _) if features.literals => Expression::Constant(Term::Text("withheld")),
            // Whether an IRI that is left as it is can be an error is open.
            _ if self.has_one_value(property) || self.draw.chance(12) => {
                Expression::Constant(OTHER)
            }
            _ => Expression::Constant(self.draw.iri()),
        }
    }

    fn has_one_value(&self, property: Name) -> bool {
        self.setting.ontology.merges_along(Role::new(property))
    }

    /// Whether `REPLACE` is plainly allowed on the property, and makes no trivial fact.
    fn is_replaceable(&self, property: Name) -> bool {
        let is_functional = self.setting.axioms.contains(&Axiom::Functional(property));
        let has_a_meaning = property == KIND || property.starts_with("owl:");
        let is_trivial = self.trivial.contains(&Predicate::Property(property));
        let identifies = self.setting.ontology.merges_along(Role::new(property).inverted());
        let is_unclear = self.has_one_value(property) && !is_functional;
        !(has_a_meaning || is_trivial || identifies || is_unclear)
    }
}
