//! Class expressions and axioms, between RDF and the normal form.

use tacita_logic::{Role, Term};

use crate::word::Characteristic;

/// A class expression or a data range. The functions below build it without needless parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Thing,
    Nothing,
    Named(Term),
    /// A class of RDF or OWL whose members are schema, such as `owl:Class`.
    Reserved(Term),
    /// A datatype with its name, if it has one.
    Datatype(Option<Term>),
    And(Vec<Class>),
    Or(Vec<Class>),
    Not(Box<Class>),
    OneOf(Vec<Term>),
    /// The number is not zero.
    AtLeast(u64, Role, Box<Class>),
    AtMost(u64, Role, Box<Class>),
    Only(Role, Box<Class>),
    Value(Role, Term),
    Itself(Role),
}

impl Class {
    pub fn and(members: Vec<Self>) -> Self {
        Self::junction(members, Self::Thing, Self::Nothing, Self::And)
    }

    pub fn or(members: Vec<Self>) -> Self {
        Self::junction(members, Self::Nothing, Self::Thing, Self::Or)
    }

    fn junction(
        mut members: Vec<Self>,
        neutral: Self,
        decisive: Self,
        build: fn(Vec<Self>) -> Self,
    ) -> Self {
        if members.contains(&decisive) {
            return decisive;
        }
        members.retain(|member| *member != neutral);
        if members.len() > 1 { build(members) } else { members.pop().unwrap_or(neutral) }
    }

    pub fn complement(self) -> Self {
        match self {
            Self::Thing => Self::Nothing,
            Self::Nothing => Self::Thing,
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn at_least(count: u64, role: Role, filler: Self) -> Self {
        match (count, filler) {
            (0, _) => Self::Thing,
            (_, Self::Nothing) => Self::Nothing,
            (1, Self::OneOf(values)) if values.len() == 1 => Self::Value(role, values[0]),
            (_, filler) => Self::AtLeast(count, role, Box::new(filler)),
        }
    }

    pub fn at_most(count: u64, role: Role, filler: Self) -> Self {
        match (count, filler) {
            (_, Self::Nothing) => Self::Thing,
            (0, filler) => Self::at_least(1, role, filler).complement(),
            (_, filler) => Self::AtMost(count, role, Box::new(filler)),
        }
    }

    pub fn only(role: Role, filler: Self) -> Self {
        match filler {
            Self::Thing => Self::Thing,
            filler => Self::Only(role, Box::new(filler)),
        }
    }
}

/// An axiom, with its class expressions parsed.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    SubClass(Class, Class),
    EquivalentClasses(Class, Class),
    DisjointClasses(Vec<Class>),
    DisjointUnion(Class, Vec<Class>),
    SubRole(Role, Role),
    EquivalentRoles(Role, Role),
    DisjointRoles(Vec<Role>),
    Chain(Vec<Role>, Role),
    Has(Characteristic, Role),
    Key(Class, Vec<Role>),
    Different(Vec<Term>),
    Unrelated(Role, Term, Term),
}
