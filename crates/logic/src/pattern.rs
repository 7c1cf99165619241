//! Conjunctions of atoms: the bodies and heads of rules, and the premises of axioms.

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

/// The number of a `FILTER` in its policy, which can evaluate it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FilterId(pub u32);

/// A test on named terms. Its variables occur in the pattern's atoms or, in a head, in the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    /// A `FILTER` over two terms. One over a single term has it twice.
    Filter(FilterId, Arg, Arg),
    /// The two are different terms.
    Distinct(Arg, Arg),
}

impl Condition {
    /// The two terms that are tested.
    pub fn args(self) -> [Arg; 2] {
        let (Self::Filter(_, left, right) | Self::Distinct(left, right)) = self;
        [left, right]
    }

    /// The variables that are tested, with repeats.
    pub fn variables(self) -> impl Iterator<Item = Variable> + Clone {
        self.args().into_iter().filter_map(Arg::variable)
    }

    /// The same test on other terms.
    pub fn map(self, mut replace: impl FnMut(Arg) -> Arg) -> Self {
        match self {
            Self::Filter(id, left, right) => Self::Filter(id, replace(left), replace(right)),
            Self::Distinct(left, right) => Self::Distinct(replace(left), replace(right)),
        }
    }
}

/// Atoms and conditions that must all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The atoms, in the order written.
    pub atoms: Vec<Atom>,
    /// The conditions. Their variables never match an unnamed individual.
    pub conditions: Vec<Condition>,
}

impl Pattern {
    /// The variables of the atoms and conditions, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + '_ {
        let tested = self.conditions.iter().flat_map(|condition| condition.variables());
        self.atoms.iter().flat_map(|atom| atom.variables()).chain(tested)
    }

    /// Splits into parts that share only the `shared` variables, so that their rewritings add up
    /// and do not multiply. Conditions on those variables alone belong to no part.
    pub fn split(&self, shared: &[Variable]) -> (Vec<Self>, Vec<Condition>) {
        let (outside, inside): (Vec<_>, Vec<_>) =
            self.conditions.iter().partition(|c| c.variables().all(|v| shared.contains(&v)));
        let atoms = self.atoms.iter().map(|&atom| Self::from_iter([atom]));
        let conditions =
            inside.into_iter().map(|c| Self { atoms: Vec::new(), conditions: vec![c] });
        let mut parts: Vec<Self> = Vec::new();
        for mut piece in atoms.chain(conditions) {
            let own: Vec<_> = piece.variables().filter(|v| !shared.contains(v)).collect();
            for linked in parts.extract_if(.., |part| part.variables().any(|v| own.contains(&v))) {
                piece.atoms.extend(linked.atoms);
                piece.conditions.extend(linked.conditions);
            }
            parts.push(piece);
        }
        (parts, outside)
    }
}

impl FromIterator<Atom> for Pattern {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        Self { atoms: atoms.into_iter().collect(), conditions: Vec::new() }
    }
}
