//! Sorts axioms into QL inclusions, Horn rules and denials.

use std::mem;

use super::hierarchy::{Concept, Hierarchy, Inclusions};
use crate::Argument::{Constant, Existential, Named};
use crate::{
    Argument, Atom, Axiom, Class, DIFFERENT_FROM, Filter, Name, Pattern, Role, Rule, SAME_AS,
};

pub(super) const X: Argument = Existential(0);
pub(super) const Y: Argument = Existential(1);
pub(super) const Z: Argument = Existential(2);

/// The ontology in normal form.
pub(crate) struct Ontology {
    pub(crate) hierarchy: Hierarchy,
    /// The axioms beyond QL, active or not, each with one atom as its head.
    pub(crate) horn: Vec<Rule>,
    /// The subproperties of `rdf:type`.
    pub(crate) type_properties: Vec<Name>,
    /// The negative axioms.
    pub(crate) denials: Vec<Rule>,
    /// The roles along which two successors can be made equal, by at-most-one or by a key.
    merging: Vec<Role>,
}

impl Ontology {
    pub(crate) fn new(axioms: &[Axiom]) -> Self {
        let mut sorter = Sorter { name: DIFFERENT_FROM.to_owned(), ..Sorter::default() };
        sorter.deny(vec![Atom::property(DIFFERENT_FROM, X, X)]);
        sorter.deny(vec![Atom::property(DIFFERENT_FROM, X, Y), Atom::property(SAME_AS, X, Y)]);
        axioms.iter().for_each(|axiom| sorter.axiom(axiom));
        let Sorter { inclusions, horn, type_properties, denials, merging, .. } = sorter;
        Self { hierarchy: Hierarchy::new(inclusions), horn, type_properties, denials, merging }
    }

    /// Whether the role is, or is under, one along which two successors can be made equal.
    pub(crate) fn merges_along(&self, role: Role) -> bool {
        self.hierarchy.roles_above(role).iter().any(|role| self.merging.contains(role))
    }
}

/// `HIDE { premises } UNLESS { conclusion }`, with the variables of the conclusion named.
pub(super) fn horn_rule(name: &str, premises: Conjunction, conclusion: Atom<Argument>) -> Rule {
    let promote = |argument: Argument| match argument {
        Existential(x) if conclusion.arguments().any(|other| other == argument) => Named(x),
        other => other,
    };
    let mut body = Pattern::new(premises.iter().map(|atom| atom.map(promote)));
    let equalities = premises.iter().chain([&conclusion]).filter(|atom| atom.predicate == SAME_AS);
    let individuals = equalities.flat_map(|atom| atom.arguments()).chain([conclusion.subject]);
    body.filters.extend(individuals.filter_map(Argument::variable).map(Filter::NotLiteral));
    if let Atom { predicate: SAME_AS, subject: Existential(x), object: Some(Existential(y)) } =
        conclusion
    {
        body.filters.push(Filter::Different(x, y));
    }
    Rule::new(name, body, vec![Pattern::new([conclusion.map(promote)])])
}

type Conjunction = Vec<Atom<Argument>>;

#[derive(Default)]
struct Sorter {
    inclusions: Inclusions,
    horn: Vec<Rule>,
    type_properties: Vec<Name>,
    denials: Vec<Rule>,
    merging: Vec<Role>,
    /// The axiom at hand, and the number of variables it has used.
    name: String,
    variables: usize,
}

impl Sorter {
    fn axiom(&mut self, axiom: &Axiom) {
        (self.name, self.variables) = (axiom.to_string(), 3);
        let subjects = |role: Role| Class::Exists(role, Box::new(Class::Thing));
        let at_most_one = |role: Role| Class::AtMostOne(role, Box::new(Class::Thing));
        match axiom {
            Axiom::SubClass(sub, sup) => self.include(sub, sup),
            Axiom::EquivalentClasses(a, b) => {
                self.include(a, b);
                self.include(b, a);
            }
            Axiom::Domain(p, class) => self.include(&subjects(Role::new(p)), class),
            Axiom::Range(p, class) => self.include(&subjects(Role::new(p).inverted()), class),
            Axiom::SubProperty(sub, sup) => self.inclusions.role(*sub, *sup),
            Axiom::EquivalentProperties(a, b) => self.equate(*a, *b),
            Axiom::Inverse(p, q) => self.equate(Role::new(p), Role::new(q).inverted()),
            Axiom::Symmetric(p) => self.inclusions.role(Role::new(p), Role::new(p).inverted()),
            Axiom::Reflexive(p) => self.inclusions.reflexive(Role::new(p)),
            Axiom::DisjointClasses(a, b) => self.include(a, &Class::Not(Box::new(b.clone()))),
            Axiom::DisjointProperties(a, b) => self.deny(vec![a.atom(X, Y), b.atom(X, Y)]),
            Axiom::Asymmetric(p) => {
                self.deny(vec![Atom::property(p, X, Y), Atom::property(p, Y, X)])
            }
            Axiom::Irreflexive(p) => self.deny(vec![Atom::property(p, X, X)]),
            Axiom::Transitive(p) => self.chain(&[Role::new(p); 2], p),
            Axiom::Chain(steps, p) => self.chain(steps, p),
            Axiom::SubPropertyOfType(p) => self.type_properties.push(p),
            Axiom::Functional(p) => self.include(&Class::Thing, &at_most_one(Role::new(p))),
            Axiom::InverseFunctional(p) => {
                self.include(&Class::Thing, &at_most_one(Role::new(p).inverted()));
            }
            Axiom::Key(class, key) => {
                let mut shared = Vec::new();
                for property in key {
                    self.merging.push(Role::new(property).inverted());
                    let value = self.variable();
                    shared.extend([X, Y].map(|owner| Atom::property(property, owner, value)));
                }
                self.identify(shared, class, [X, Y]);
            }
        }
    }

    fn equate(&mut self, a: Role, b: Role) {
        self.inclusions.role(a, b);
        self.inclusions.role(b, a);
    }

    fn chain(&mut self, steps: &[Role], property: Name) {
        let mut end = X;
        let step = |role: &Role| {
            let next = self.variable();
            role.atom(mem::replace(&mut end, next), next)
        };
        let premises = steps.iter().map(step).collect();
        self.derive(premises, Atom::property(property, X, end));
    }

    fn include(&mut self, sub: &Class, sup: &Class) {
        let basic = match sub {
            Class::Or(members) => return members.iter().for_each(|sub| self.include(sub, sup)),
            Class::And(members) if members.iter().all(|member| *member == members[0]) => {
                return self.include(&members[0], sup);
            }
            Class::Thing => Some(Concept::Thing),
            Class::Named(name) => Some(Concept::Class(name)),
            Class::Exists(role, filler) if **filler == Class::Thing => {
                Some(Concept::Subject(*role))
            }
            _ => None,
        };
        match (basic, sup) {
            (_, Class::And(members)) => members.iter().for_each(|sup| self.include(sub, sup)),
            (Some(sub), Class::Named(_) | Class::Exists(..)) => self.include_in_ql(sub, sup),
            _ => {
                for premises in self.premises(vec![Vec::new()], sub, X) {
                    self.conclude(premises, sup, X);
                }
            }
        }
    }

    fn include_in_ql(&mut self, sub: Concept, sup: &Class) {
        match sup {
            Class::Named(name) => self.inclusions.concept(sub, Concept::Class(name)),
            Class::And(members) => members.iter().for_each(|sup| self.include_in_ql(sub, sup)),
            Class::Exists(role, filler) => {
                let witness = self.inclusions.existential(sub, *role);
                self.include_in_ql(witness, filler);
            }
            // What an axiom beyond QL says of an unnamed individual is not used.
            _ => {}
        }
    }

    /// Extends each of `ways` by each way in which `x` can be in `class`.
    fn premises(
        &mut self,
        mut ways: Vec<Conjunction>,
        class: &Class,
        x: Argument,
    ) -> Vec<Conjunction> {
        let mut require = |atom| ways.iter_mut().for_each(|way| way.push(atom));
        match class {
            Class::Thing => {}
            Class::Named(name) => require(Atom::class(name, x)),
            Class::HasValue(role, value) => require(role.atom(x, Constant(*value))),
            Class::HasSelf(property) => require(Atom::property(property, x, x)),
            Class::Exists(role, filler) => {
                let y = self.variable();
                require(role.atom(x, y));
                return self.premises(ways, filler, y);
            }
            Class::And(all) => return all.iter().fold(ways, |ways, c| self.premises(ways, c, x)),
            Class::Or(any) => {
                return any.iter().flat_map(|c| self.premises(ways.clone(), c, x)).collect();
            }
            Class::Not(_) | Class::Only(..) | Class::AtMostOne(..) => return Vec::new(),
        }
        ways
    }

    /// States that under `premises`, `x` is in `class`.
    fn conclude(&mut self, mut premises: Conjunction, class: &Class, x: Argument) {
        match class {
            Class::Named(name) => self.derive(premises, Atom::class(name, x)),
            Class::HasValue(role, value) => self.derive(premises, role.atom(x, Constant(*value))),
            Class::HasSelf(property) => self.derive(premises, Atom::property(property, x, x)),
            Class::And(all) => all.iter().for_each(|c| self.conclude(premises.clone(), c, x)),
            Class::Not(other) => {
                self.premises(vec![premises], other, x).into_iter().for_each(|way| self.deny(way));
            }
            Class::Only(role, filler) => {
                let y = self.variable();
                premises.push(role.atom(x, y));
                self.conclude(premises, filler, y);
            }
            Class::AtMostOne(role, filler) => {
                self.merging.push(*role);
                let pair = [self.variable(), self.variable()];
                premises.extend(pair.map(|y| role.atom(x, y)));
                self.identify(premises, filler, pair);
            }
            Class::Thing | Class::Or(_) | Class::Exists(..) => {}
        }
    }

    /// States that under `premises`, `x` and `y` are the same if both are in `class`.
    fn identify(&mut self, premises: Conjunction, class: &Class, [x, y]: [Argument; 2]) {
        let ways = self.premises(vec![premises], class, x);
        for way in self.premises(ways, class, y) {
            self.derive(way, Atom::property(SAME_AS, x, y));
        }
    }

    fn derive(&mut self, premises: Conjunction, conclusion: Atom<Argument>) {
        // A conclusion that is one of the premises says nothing.
        if !premises.contains(&conclusion) {
            self.horn.push(horn_rule(&self.name, premises, conclusion));
        }
    }

    fn deny(&mut self, atoms: Conjunction) {
        self.denials.push(Rule::new(&self.name, Pattern::new(atoms), Vec::new()));
    }

    fn variable(&mut self) -> Argument {
        self.variables += 1;
        Existential(self.variables - 1)
    }
}
