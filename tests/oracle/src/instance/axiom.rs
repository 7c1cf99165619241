//! OWL axioms as they are written, and their Turtle form.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::atom::Atom;
use super::term::{Name, Term, prefixed};

/// A property, read forwards or backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    /// The property.
    pub property: Name,
    /// Whether it is read from object to subject.
    pub inverse: bool,
}

impl Role {
    /// The property, read forwards.
    pub fn new(property: Name) -> Self {
        Self { property, inverse: false }
    }

    /// The same property, read the other way.
    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    pub(crate) fn atom<T: Copy>(self, from: T, to: T) -> Atom<T> {
        let (subject, object) = if self.inverse { (to, from) } else { (from, to) };
        Atom::property(self.property, subject, object)
    }
}

/// A class expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Class {
    /// `owl:Thing`
    Thing,
    /// A class name.
    Named(Name),
    /// `owl:intersectionOf`
    And(Vec<Class>),
    /// `owl:unionOf`
    Or(Vec<Class>),
    /// `owl:complementOf`
    Not(Box<Class>),
    /// `owl:someValuesFrom`
    Exists(Role, Box<Class>),
    /// `owl:allValuesFrom`
    Only(Role, Box<Class>),
    /// `owl:hasValue`
    HasValue(Role, Term),
    /// `owl:hasSelf`
    HasSelf(Name),
    /// `owl:maxCardinality 1`, qualified unless the class is `owl:Thing`.
    AtMostOne(Role, Box<Class>),
}

/// An axiom. `Display` writes one Turtle statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axiom {
    /// `rdfs:subClassOf`
    SubClass(Class, Class),
    /// `owl:equivalentClass`
    EquivalentClasses(Class, Class),
    /// `rdfs:domain`
    Domain(Name, Class),
    /// `rdfs:range`
    Range(Name, Class),
    /// `rdfs:subPropertyOf`
    SubProperty(Role, Role),
    /// `owl:equivalentProperty`
    EquivalentProperties(Role, Role),
    /// `owl:inverseOf`
    Inverse(Name, Name),
    /// `owl:SymmetricProperty`
    Symmetric(Name),
    /// `owl:ReflexiveProperty`
    Reflexive(Name),
    /// `owl:disjointWith`
    DisjointClasses(Class, Class),
    /// `owl:propertyDisjointWith`
    DisjointProperties(Role, Role),
    /// `owl:AsymmetricProperty`
    Asymmetric(Name),
    /// `owl:IrreflexiveProperty`
    Irreflexive(Name),
    /// `owl:TransitiveProperty`
    Transitive(Name),
    /// `owl:propertyChainAxiom`: the steps, and the property that they imply.
    Chain(Vec<Role>, Name),
    /// `rdfs:subPropertyOf rdf:type`
    SubPropertyOfType(Name),
    /// `owl:FunctionalProperty`
    Functional(Name),
    /// `owl:InverseFunctionalProperty`
    InverseFunctional(Name),
    /// `owl:hasKey`
    Key(Class, Vec<Name>),
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("( {} )", items.into_iter().format(" "))
}

impl Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = prefixed(self.property);
        if self.inverse { write!(f, "[ owl:inverseOf {name} ]") } else { f.write_str(&name) }
    }
}

impl Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ONE: &str = "\"1\"^^xsd:nonNegativeInteger";
        let (role, restriction) = match self {
            Self::Thing => return f.write_str("owl:Thing"),
            Self::Named(name) => return f.write_str(&prefixed(name)),
            Self::And(all) => {
                return write!(f, "[ a owl:Class ; owl:intersectionOf {} ]", list(all));
            }
            Self::Or(any) => return write!(f, "[ a owl:Class ; owl:unionOf {} ]", list(any)),
            Self::Not(class) => return write!(f, "[ a owl:Class ; owl:complementOf {class} ]"),
            Self::Exists(role, class) => (*role, format!("someValuesFrom {class}")),
            Self::Only(role, class) => (*role, format!("allValuesFrom {class}")),
            Self::HasValue(role, value) => (*role, format!("hasValue {}", value.short())),
            Self::HasSelf(property) => (Role::new(property), "hasSelf true".to_owned()),
            Self::AtMostOne(role, class) => match **class {
                Self::Thing => (*role, format!("maxCardinality {ONE}")),
                _ => (*role, format!("maxQualifiedCardinality {ONE} ; owl:onClass {class}")),
            },
        };
        write!(f, "[ a owl:Restriction ; owl:onProperty {role} ; owl:{restriction} ]")
    }
}

impl Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut triple = |subject: &dyn Display, predicate: &str, object: &dyn Display| {
            write!(f, "{subject} {predicate} {object} .")
        };
        match self {
            Self::SubClass(sub, sup) => triple(sub, "rdfs:subClassOf", sup),
            Self::EquivalentClasses(a, b) => triple(a, "owl:equivalentClass", b),
            Self::Domain(p, class) => triple(&prefixed(p), "rdfs:domain", class),
            Self::Range(p, class) => triple(&prefixed(p), "rdfs:range", class),
            Self::SubProperty(sub, sup) => triple(sub, "rdfs:subPropertyOf", sup),
            Self::EquivalentProperties(a, b) => triple(a, "owl:equivalentProperty", b),
            Self::Inverse(p, q) => triple(&prefixed(p), "owl:inverseOf", &prefixed(q)),
            Self::Symmetric(p) => triple(&prefixed(p), "a", &"owl:SymmetricProperty"),
            Self::Reflexive(p) => triple(&prefixed(p), "a", &"owl:ReflexiveProperty"),
            Self::DisjointClasses(a, b) => triple(a, "owl:disjointWith", b),
            Self::DisjointProperties(a, b) => triple(a, "owl:propertyDisjointWith", b),
            Self::Asymmetric(p) => triple(&prefixed(p), "a", &"owl:AsymmetricProperty"),
            Self::Irreflexive(p) => triple(&prefixed(p), "a", &"owl:IrreflexiveProperty"),
            Self::Transitive(p) => triple(&prefixed(p), "a", &"owl:TransitiveProperty"),
            Self::Chain(steps, p) => triple(&prefixed(p), "owl:propertyChainAxiom", &list(steps)),
            Self::SubPropertyOfType(p) => triple(&prefixed(p), "rdfs:subPropertyOf", &"rdf:type"),
            Self::Functional(p) => triple(&prefixed(p), "a", &"owl:FunctionalProperty"),
            Self::InverseFunctional(p) => {
                triple(&prefixed(p), "a", &"owl:InverseFunctionalProperty")
            }
            Self::Key(class, key) => {
                triple(class, "owl:hasKey", &list(key.iter().map(|p| prefixed(p))))
            }
        }
    }
}
