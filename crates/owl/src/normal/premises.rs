//! The body of a Horn rule while it is built.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::{Arg, Atom, Concept, Fact, Pattern, Role, Term, Test, Variable};

/// Atoms that must all hold.
#[derive(Clone, Default)]
pub(super) struct Premises {
    atoms: Vec<Atom>,
    /// The variables that `owl:oneOf` has fixed.
    fixed: Vec<(Variable, Term)>,
    distinct: Option<(Arg, Arg)>,
}

impl Premises {
    pub fn of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self { atoms: atoms.into_iter().collect(), ..Self::default() }
    }

    pub fn and(mut self, atom: Atom) -> Self {
        self.atoms.push(atom);
        self
    }

    pub fn and_distinct(mut self, one: Arg, other: Arg) -> Self {
        self.distinct = Some((one, other));
        self
    }

    /// The premises with a variable fixed, unless it is fixed to a different value already.
    pub fn and_fixed(mut self, variable: Variable, term: Term) -> Option<Self> {
        match self.resolve(variable.into()) {
            Arg::Variable(_) => self.fixed.push((variable, term)),
            Arg::Constant(known) if known == term => {}
            Arg::Constant(known) if known.is_literal() || term.is_literal() => return None,
            known => self.atoms.push(Atom::Property(Term::SAME_AS, known, Arg::Constant(term))),
        }
        Some(self)
    }

    pub fn size(&self) -> usize {
        1 + self.atoms.len() + self.fixed.len()
    }

    pub fn resolve(&self, arg: Arg) -> Arg {
        let fixed = self.fixed.iter().find(|(variable, _)| arg == Arg::Variable(*variable));
        fixed.map_or(arg, |&(_, term)| Arg::Constant(term))
    }

    /// The premises as a pattern, unless they ask a term to differ from itself.
    pub fn pattern(&self) -> Option<Pattern> {
        let atoms = self.atoms.iter().map(|atom| atom.map(|arg| self.resolve(arg)));
        let mut pattern: Pattern = atoms.unique().collect();
        match self.distinct.map(|(one, other)| (self.resolve(one), self.resolve(other))) {
            Some((one, other)) if one == other => return None,
            Some((Arg::Constant(_), Arg::Constant(_))) | None => {}
            Some((one, other)) => pattern.tests.push(Test::Distinct(one, other)),
        }
        Some(pattern)
    }

    /// The basic concept that says of `member` just what the premises say, if there is one.
    pub fn as_concept(&self, member: Variable) -> Option<Concept> {
        if !self.fixed.is_empty() || self.distinct.is_some() {
            return None;
        }
        let member = Arg::Variable(member);
        match self.atoms.iter().all_equal_value() {
            Err(None) => Some(Concept::Class(Term::THING)),
            Ok(&Atom::Class(class, arg)) if arg == member => Some(Concept::Class(class)),
            Ok(&Atom::Property(property, from @ Arg::Variable(_), to @ Arg::Variable(_)))
                if (from == member) != (to == member) =>
            {
                Some(Concept::Some(Role { property, is_inverse: to == member }))
            }
            _ => None,
        }
    }

    /// Whether the premises always hold, once the fixed variables are replaced.
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }
}

/// The fact that an atom without variables states. A literal is the subject of none.
pub(super) fn ground(atom: Atom) -> Option<Fact> {
    let fact = match atom {
        Atom::Class(class, Arg::Constant(member)) => Fact::new(member, Term::TYPE, class),
        Atom::Property(property, Arg::Constant(from), Arg::Constant(to)) => {
            Fact::new(from, property, to)
        }
        _ => return None,
    };
    (!fact.subject.is_literal()).then_some(fact)
}

/// Numbers the variables from 0, in the order of their first use.
pub(super) fn renumber(pattern: &mut Pattern, conclusion: Option<&mut Atom>) {
    let in_conclusion = conclusion.iter().flat_map(|atom| atom.variables());
    let numbers: HashMap<_, _> =
        pattern.variables().chain(in_conclusion).unique().zip(0..).collect();
    let rename = |arg: Arg| arg.variable().map_or(arg, |old| Variable(numbers[&old]).into());
    *pattern = pattern.map(rename);
    conclusion.into_iter().for_each(|atom| *atom = atom.map(rename));
}
