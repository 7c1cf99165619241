//! Random facts and transactions.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;

use super::vocabulary::{BROADER, CODE, Draw, KIND, KINDS, LATE_PROPERTY, UNRELATED, VALUED};
use crate::instance::atom::Predicate;
use crate::reasoner::horn::Predicates;
use crate::reasoner::ontology::Ontology;
use crate::{
    Argument, Axiom, Change, Class, DIFFERENT_FROM, Fact, Facts, Instance, Model, Pattern, Rule,
    SAME_AS, Term, Transaction,
};

/// Terms and predicates that no instance starts with.
const LATE_TERMS: [Term; 4] =
    [Term::Iri("late"), Term::Iri("0"), Term::Iri("z"), Term::Blank("late")];
const LATE_PREDICATES: [Predicate; 2] =
    [Predicate::Class("Late"), Predicate::Property(LATE_PROPERTY)];

impl Instance {
    /// A fact that suits this instance, now and then with a term or a predicate that it lacks.
    pub fn random_fact(&self, rng: &mut Rng) -> Fact {
        let mut draw = Draw { rng, features: self.features };
        let mut fact = draw.fact(&self.axioms);
        if draw.chance(15) {
            fact.subject = draw.pick(&LATE_TERMS);
        } else if draw.chance(10) && fact.predicate != KIND {
            fact.object = fact.object.map(|_| draw.pick(&LATE_TERMS));
        } else if draw.chance(8) {
            fact = draw.pick(&LATE_PREDICATES).atom(fact.subject, draw.individual());
        }
        fact
    }

    /// A transaction on this instance's data. Its rows add new, present and derived facts, delete
    /// present, absent and derived ones, and undo each other. It may make the data inconsistent.
    pub fn random_transaction(&self, rng: &mut Rng) -> Transaction {
        let asserted = self.facts.iter().copied().collect_vec();
        let mut changes = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let new = self.random_fact(rng);
            let mut draw = Draw { rng, features: self.features };
            let present = draw.rng.choice(&asserted).map_or(new, |&fact| fact);
            let present = present.map(|term| draw.respelt(term));
            // Deletions grow likelier with the data, which keeps a long stream near its first size.
            let crowded = asserted.len() > draw.by_size(8, 22);
            match draw.rng.u8(..20) {
                0 => changes.push(Change::Add(present)),
                1 => changes.push(Change::Delete(new)),
                2 => changes.extend([Change::Add(new), Change::Delete(new)]),
                3 => changes.extend([Change::Delete(present), Change::Add(present)]),
                row @ 4..7 => {
                    let derived = rng.choice(Model::new(self).closure()).unwrap_or(new);
                    changes.push(if row == 4 {
                        Change::Delete(derived)
                    } else {
                        Change::Add(derived)
                    });
                }
                7..11 if !crowded => changes.push(Change::Add(new)),
                11..16 if !crowded => {
                    changes.extend(draw.trigger(&self.rules).into_iter().map(Change::Add))
                }
                _ => changes.push(Change::Delete(present)),
            }
        }
        let mut draw = Draw { rng, features: self.features };
        if self.features.variable_predicates && draw.chance(25) {
            let late = draw.pick(&LATE_PREDICATES).atom(draw.individual(), draw.individual());
            changes.push(Change::Add(late));
        }
        Transaction(changes)
    }
}

impl Draw<'_> {
    /// Data, and its closure with every axiom active.
    pub(super) fn data(&mut self, axioms: &[Axiom], ontology: &Ontology) -> (Facts, Facts) {
        // Equality multiplies facts, so fewer fill the closure.
        let large = if self.features.equality { 9..=16 } else { 14..=26 };
        let count = self.rng.usize(self.by_size(5..=9, large));
        let mut facts = Vec::new();
        for axiom in axioms {
            if let Axiom::SubClass(Class::Named(class), Class::Exists(..)) = axiom {
                facts.push(Fact::class(class, self.individual()));
            }
        }
        for rule in &ontology.horn {
            facts.extend(self.instantiate(&rule.body));
        }
        let for_language = self.facts_for_language();
        let count = count + for_language.len() / 2;
        facts.extend(for_language);
        while facts.len() < count {
            facts.push(self.fact(axioms));
        }
        let mut everything: Predicates = self.predicates().into_iter().chain(UNRELATED).collect();
        if self.features.has_language() {
            everything.extend(facts.iter().map(|fact| fact.key()));
        }
        let everything = ontology.dependencies(everything);
        loop {
            let data = facts.iter().copied().collect();
            let closure = ontology.closure(&everything, &data);
            let limit = self.by_size(16, 60);
            if closure.len() <= limit {
                return (data, closure);
            }
            facts.truncate((facts.len() * limit / closure.len()).max(facts.len() * 2 / 3));
        }
    }

    /// A chain or a cycle for paths, classes as values, and numbers to compare or replace.
    fn facts_for_language(&mut self) -> Vec<Fact> {
        let (features, mut facts) = (self.features, Vec::new());
        if features.conditions && features.paths && self.chance(75) {
            let property = if self.chance(65) { BROADER } else { self.property() };
            let mut stops = self.individuals();
            stops.truncate(self.rng.usize(self.by_size(3..=4, 4..=6)));
            if self.chance(40) {
                stops.push(stops[self.rng.usize(..2)]);
            }
            facts.extend(stops.windows(2).map(|pair| Fact::property(property, pair[0], pair[1])));
        }
        if features.conditions && self.chance(40) {
            facts.extend((0..self.by_size(2, 4)).map(|_| self.coded_fact()));
        }
        if features.literals && (features.comparisons || features.replacements) {
            let (subject, property) = (self.individual(), self.pick(&VALUED));
            let (value, other) = (self.canonical_literal(), self.canonical_literal());
            facts.extend(
                [value, value, other].map(|v| Fact::property(property, subject, self.respelt(v))),
            );
        }
        self.rng.shuffle(&mut facts);
        facts
    }

    fn coded_fact(&mut self) -> Fact {
        Fact::property(CODE, self.individual(), Term::Iri(self.class()))
    }

    /// Facts that match the body and the condition of some rule, less those with a meaning of their own.
    fn trigger(&mut self, rules: &[Rule]) -> Vec<Fact> {
        let Some(rule) = self.rng.choice(rules) else { return Vec::new() };
        let rule = rule.unfolded().swap_remove(0);
        let (mut facts, ordinary) =
            (self.instantiate(&rule.body.and(&rule.conditions[0])), self.predicates());
        let names_a_class = |fact: &Fact| fact.arguments().any(|term| self.is_class(term));
        facts.retain(|fact| ordinary.contains(&fact.key()) && !names_a_class(fact));
        facts
    }

    /// Facts that match a pattern.
    fn instantiate(&mut self, pattern: &Pattern) -> Vec<Fact> {
        let is_value = |argument| {
            let mut valued = pattern.atoms.iter().filter(|atom| VALUED.contains(&atom.predicate));
            valued.any(|atom| atom.object == Some(argument))
        };
        let mut values = BTreeMap::new();
        for argument in pattern.arguments().unique() {
            let value = match argument {
                Argument::Constant(term) => term,
                _ if is_value(argument) => self.canonical_literal(),
                _ => self.individual(),
            };
            values.insert(argument, value);
        }
        let facts =
            pattern.atoms.iter().map(|atom| atom.map(|argument| self.respelt(values[&argument])));
        facts.filter(|fact| !fact.subject.is_literal()).collect()
    }

    fn fact(&mut self, axioms: &[Axiom]) -> Fact {
        let (features, subject) = (self.features, self.individual());
        let mut object = self.individual();
        if object == subject && self.chance(60) {
            object = self.individual();
        }
        if features.equality && subject != object && self.chance(self.by_size(12, 5)) {
            Fact::property(SAME_AS, subject, object)
        } else if features.negative && !features.equality && self.chance(4) {
            Fact::property(DIFFERENT_FROM, subject, object)
        } else if axioms.contains(&Axiom::SubPropertyOfType(KIND)) && self.chance(25) {
            Fact::property(KIND, subject, Term::Iri(self.pick(&KINDS)))
        } else if features.literals && self.chance(35) {
            let value = self.canonical_literal();
            Fact::property(self.pick(&VALUED), subject, self.respelt(value))
        } else if features.conditions && self.chance(15) {
            if self.chance(25) {
                self.coded_fact()
            } else {
                Fact::property(BROADER, subject, object)
            }
        } else if self.chance(45) {
            Fact::class(self.class(), subject)
        } else {
            Fact::property(self.property(), subject, object)
        }
    }
}
