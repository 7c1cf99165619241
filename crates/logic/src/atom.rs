//! Triple patterns, and the variables in them.

use crate::{Predicate, Term};

/// A variable, numbered from 0 within its rule, axiom or query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub u32);

/// The subject or object of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Arg {
    /// A variable.
    Variable(Variable),
    /// A term. A literal is given by its value's canonical term.
    Constant(Term),
}

impl Arg {
    /// The variable, if this is one.
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Constant(_) => None,
        }
    }
}

impl From<Variable> for Arg {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<Term> for Arg {
    fn from(term: Term) -> Self {
        Self::Constant(term)
    }
}

/// A triple pattern with a fixed class or property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    /// A class and its member.
    Class(Term, Arg),
    /// A property, its subject and its object.
    Property(Term, Arg, Arg),
}

impl Atom {
    /// The class or property.
    pub fn predicate(self) -> Predicate {
        match self {
            Self::Class(class, _) => Predicate::Class(class),
            Self::Property(property, ..) => Predicate::Property(property),
        }
    }

    /// The member, or the subject and the object.
    pub fn args(self) -> impl Iterator<Item = Arg> + Clone {
        let (first, second) = match self {
            Self::Class(_, member) => (member, None),
            Self::Property(_, subject, object) => (subject, Some(object)),
        };
        std::iter::once(first).chain(second)
    }

    /// The variables among the arguments, with repeats.
    pub fn variables(self) -> impl Iterator<Item = Variable> + Clone {
        self.args().filter_map(Arg::variable)
    }

    /// The same atom with other arguments.
    pub fn map(self, mut replace: impl FnMut(Arg) -> Arg) -> Self {
        match self {
            Self::Class(class, member) => Self::Class(class, replace(member)),
            Self::Property(name, from, to) => Self::Property(name, replace(from), replace(to)),
        }
    }
}

/// A triple pattern with a variable as its property or class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wildcard {
    /// The subject.
    pub subject: Arg,
    /// [`Term::TYPE`] if the class is the variable.
    pub property: Arg,
    /// The object, or the class.
    pub object: Arg,
}

impl Wildcard {
    /// The subject, the object and, last, the property.
    pub fn args(self) -> [Arg; 3] {
        [self.subject, self.object, self.property]
    }

    /// The same pattern with other arguments.
    pub fn map(self, replace: impl FnMut(Arg) -> Arg) -> Self {
        let [subject, object, property] = self.args().map(replace);
        Self { subject, property, object }
    }
}
