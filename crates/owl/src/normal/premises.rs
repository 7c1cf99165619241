//! The left side of an inclusion, as alternative lists of premises.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::{Arg, Atom, Concept, Condition, Fact, Pattern, Role, Term, Variable};

use super::{Doubt, Normaliser, Step};
use crate::expression::Class;
use crate::word::{Relation, Word};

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
    fn and_fixed(mut self, variable: Variable, term: Term) -> Option<Self> {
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
            Some((one, other)) => pattern.conditions.push(Condition::Distinct(one, other)),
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

impl Normaliser<'_> {
    /// The ways in which one of the alternatives holds and `member` is in the class too. A part
    /// that no premises can express has none.
    pub(super) fn require(
        &mut self,
        alternatives: Vec<Premises>,
        class: &Class,
        member: Variable,
    ) -> Step<Vec<Premises>> {
        self.spend(alternatives.len())?;
        let add = |all: Vec<Premises>, atom| all.into_iter().map(|one| one.and(atom)).collect();
        Ok(match class {
            Class::Thing => alternatives,
            Class::Nothing => Vec::new(),
            Class::Named(name) => add(alternatives, Atom::Class(*name, member.into())),
            Class::Reserved(name) => {
                self.outcome.doubt = Some(Doubt::Redefines(*name));
                Vec::new()
            }
            Class::And(members) => members
                .iter()
                .try_fold(alternatives, |all, part| self.require(all, part, member))?,
            Class::Or(members) => {
                let mut result = Vec::new();
                for part in members {
                    let copy = self.copy(&alternatives)?;
                    result.append(&mut self.require(copy, part, member)?);
                }
                result
            }
            Class::OneOf(terms) => {
                let mut result = Vec::new();
                for &term in terms {
                    let copy = self.copy(&alternatives)?;
                    result.extend(copy.into_iter().filter_map(|one| one.and_fixed(member, term)));
                }
                result
            }
            Class::AtLeast(1, role, _) | Class::Value(role, _) | Class::Itself(role)
                if !self.is_usable(*role) =>
            {
                Vec::new()
            }
            Class::AtLeast(1, role, filler) => {
                let value = self.variable();
                let linked = add(alternatives, role.atom(member.into(), value.into()));
                self.require_value(linked, *role, filler, value)?
            }
            Class::Value(role, term) => {
                add(alternatives, role.atom(member.into(), Arg::Constant(*term)))
            }
            Class::Itself(role) => add(alternatives, role.atom(member.into(), member.into())),
            Class::Datatype(_)
            | Class::Not(_)
            | Class::AtLeast(..)
            | Class::AtMost(..)
            | Class::Only(..) => {
                self.outcome.is_partial = true;
                Vec::new()
            }
        })
    }

    /// Like [`Self::require`], where the premises lead to a contradiction. A contradiction that is
    /// missed gives no fact away, so a part that is left out is no reason to refuse.
    pub(super) fn require_to_forbid(
        &mut self,
        alternatives: Vec<Premises>,
        class: &Class,
        member: Variable,
    ) -> Step<Vec<Premises>> {
        let earlier = self.outcome.doubt.take();
        let result = self.require(alternatives, class, member);
        self.outcome.is_partial |= std::mem::replace(&mut self.outcome.doubt, earlier).is_some();
        result
    }

    /// Requires a filler of a value of `role`. Premises cannot test a datatype, so that is exact
    /// only where the property's range says that the test always passes.
    fn require_value(
        &mut self,
        linked: Vec<Premises>,
        role: Role,
        filler: &Class,
        value: Variable,
    ) -> Step<Vec<Premises>> {
        if let (Class::Datatype(Some(name)), Some(graph), false) =
            (filler, self.graph, role.is_inverse)
            && graph.objects(role.property, Word::States(Relation::Range)).contains(name)
        {
            return Ok(linked);
        }
        if has_datatype(filler) {
            self.outcome.doubt = Some(Doubt::TestsDatatype(role.property));
        }
        self.require(linked, filler, value)
    }

    fn copy(&mut self, alternatives: &[Premises]) -> Step<Vec<Premises>> {
        self.spend(alternatives.iter().map(Premises::size).sum())?;
        Ok(alternatives.to_vec())
    }
}

pub(super) fn has_datatype(class: &Class) -> bool {
    match class {
        Class::Datatype(_) => true,
        Class::And(members) | Class::Or(members) => members.iter().any(has_datatype),
        _ => false,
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
    let mut numbers = HashMap::default();
    let mut rename = |arg| match arg {
        Arg::Variable(old) => {
            let next = Variable(numbers.len() as u32);
            Arg::Variable(*numbers.entry(old).or_insert(next))
        }
        constant => constant,
    };
    pattern.atoms.iter_mut().chain(conclusion).for_each(|atom| *atom = atom.map(&mut rename));
    pattern.conditions.iter_mut().for_each(|test| *test = test.map(&mut rename));
}
