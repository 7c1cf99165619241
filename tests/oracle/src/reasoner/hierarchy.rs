//! The positive QL axioms: what each concept and role implies.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::hash::Hash;

use foldhash::HashMap;

use crate::instance::atom::Predicate;
use crate::{Fact, Name, Role};

/// Something that can hold of one individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Concept {
    Thing,
    Class(Name),
    /// Has a successor along this role.
    Subject(Role),
    /// Has the successor that this existential restriction promises.
    Demands(usize),
    /// Is that successor.
    Witness(usize),
}

/// The inclusions as they are stated.
#[derive(Default)]
pub(crate) struct Inclusions {
    concepts: Vec<(Concept, Concept)>,
    roles: Vec<(Role, Role)>,
    reflexive: Vec<Role>,
    existentials: Vec<Role>,
}

impl Inclusions {
    pub(crate) fn concept(&mut self, sub: Concept, sup: Concept) {
        self.concepts.push((sub, sup));
    }

    pub(crate) fn role(&mut self, sub: Role, sup: Role) {
        for (sub, sup) in [(sub, sup), (sub.inverted(), sup.inverted())] {
            self.roles.push((sub, sup));
            self.concept(Concept::Subject(sub), Concept::Subject(sup));
        }
    }

    pub(crate) fn reflexive(&mut self, role: Role) {
        for role in [role, role.inverted()] {
            self.reflexive.push(role);
            self.concept(Concept::Thing, Concept::Subject(role));
        }
    }

    /// States that each `sub` has a successor along `role`, and returns that successor's concept.
    pub(crate) fn existential(&mut self, sub: Concept, role: Role) -> Concept {
        let number = self.existentials.len();
        self.existentials.push(role);
        self.concept(sub, Concept::Demands(number));
        self.concept(Concept::Demands(number), Concept::Subject(role));
        self.concept(Concept::Witness(number), Concept::Subject(role.inverted()));
        Concept::Witness(number)
    }
}

/// The inclusions, closed under transitivity.
pub(crate) struct Hierarchy {
    concepts: HashMap<Concept, Vec<Concept>>,
    roles: HashMap<Role, Vec<Role>>,
    /// The roles that relate everything to itself.
    pub(crate) reflexive: Vec<Role>,
    /// The role of each existential restriction.
    pub(crate) existentials: Vec<Role>,
}

impl Hierarchy {
    pub(crate) fn new(stated: Inclusions) -> Self {
        Self {
            concepts: transitive_closure(&stated.concepts),
            roles: transitive_closure(&stated.roles),
            reflexive: reachable(stated.reflexive, &stated.roles),
            existentials: stated.existentials,
        }
    }

    /// The concept and all that it implies, leaving aside what holds of everything anyway.
    pub(crate) fn above(&self, concept: Concept) -> Cow<'_, [Concept]> {
        self.concepts.get(&concept).map_or_else(|| vec![concept].into(), Cow::from)
    }

    /// The role and all that it implies.
    pub(crate) fn roles_above(&self, role: Role) -> Cow<'_, [Role]> {
        self.roles.get(&role).map_or_else(|| vec![role].into(), Cow::from)
    }

    /// Whether the ontology alone entails the fact.
    pub(crate) fn is_trivial(&self, fact: Fact) -> bool {
        match fact.object {
            None => (self.concepts.get(&Concept::Thing))
                .is_some_and(|above| above.contains(&Concept::Class(fact.predicate))),
            Some(object) => {
                object == fact.subject && self.reflexive.contains(&Role::new(fact.predicate))
            }
        }
    }

    pub(crate) fn classes_above(&self, concept: Concept) -> Vec<Name> {
        let class = |concept: &Concept| match *concept {
            Concept::Class(name) => Some(name),
            _ => None,
        };
        self.above(concept).iter().filter_map(class).collect()
    }

    /// The classes and properties of the inclusions.
    pub(crate) fn predicates(&self) -> BTreeSet<Predicate> {
        let predicate = |concept: &Concept| match *concept {
            Concept::Class(name) => Some(Predicate::Class(name)),
            Concept::Subject(role) => Some(Predicate::Property(role.property)),
            _ => None,
        };
        self.concepts.values().flatten().filter_map(predicate).collect()
    }

    /// The existential restrictions with a witness below a `concept`, at any depth.
    pub(crate) fn witnesses_below(&self, concept: Concept) -> Vec<usize> {
        let (mut found, mut todo) = (Vec::new(), vec![concept]);
        while let Some(concept) = todo.pop() {
            for &implied in self.above(concept).iter() {
                if let Concept::Demands(number) = implied
                    && !found.contains(&number)
                {
                    found.push(number);
                    todo.push(Concept::Witness(number));
                }
            }
        }
        found
    }

    /// The predicates that hold of a `concept`, or of an unnamed individual below it.
    pub(crate) fn predicates_around(&self, concept: Concept) -> BTreeSet<Predicate> {
        let mut classes = self.classes_above(concept);
        let mut roles = match concept {
            Concept::Thing => self.reflexive.clone(),
            Concept::Subject(role) => self.roles_above(role).into_owned(),
            _ => Vec::new(),
        };
        for number in self.witnesses_below(concept) {
            classes.extend(self.classes_above(Concept::Witness(number)));
            roles.extend(self.roles_above(self.existentials[number]).iter());
        }
        let properties = roles.into_iter().map(|role| Predicate::Property(role.property));
        classes.into_iter().map(Predicate::Class).chain(properties).collect()
    }

    /// Each predicate that implies something, with the predicates that its facts can help to match.
    /// A property is listed once for each end.
    pub(crate) fn contributions(&self) -> Vec<(Predicate, BTreeSet<Predicate>)> {
        let contribution = |&concept: &Concept| match concept {
            Concept::Class(name) => Some((Predicate::Class(name), self.predicates_around(concept))),
            Concept::Subject(role) => {
                Some((Predicate::Property(role.property), self.predicates_around(concept)))
            }
            _ => None,
        };
        self.concepts.keys().filter_map(contribution).collect()
    }
}

fn transitive_closure<T: Copy + Eq + Hash>(edges: &[(T, T)]) -> HashMap<T, Vec<T>> {
    let mut closure = HashMap::default();
    for &(start, _) in edges {
        closure.entry(start).or_insert_with(|| reachable(vec![start], edges));
    }
    closure
}

fn reachable<T: Copy + Eq>(mut found: Vec<T>, edges: &[(T, T)]) -> Vec<T> {
    let mut next = 0;
    while let Some(&current) = found.get(next) {
        for &(from, to) in edges {
            if from == current && !found.contains(&to) {
                found.push(to);
            }
        }
        next += 1;
    }
    found
}
