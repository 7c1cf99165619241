//! Conjunctions of atoms: the blocks of rules, and the premises of axioms.

use crate::{Arg, Atom, Goal, Link, Path, Predicate, Term, Test, Variable, Wildcard};

/// Triple patterns and tests that must all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The patterns with a fixed class or property, in the order written.
    pub atoms: Vec<Atom>,
    /// Those with a variable in its place. A head has none, and a body one at most and no atom.
    pub wildcards: Vec<Wildcard>,
    /// Those that repeat a step. Only a condition has any.
    pub paths: Vec<Path>,
    /// The tests. Their variables never match an unnamed individual.
    pub tests: Vec<Test>,
}

impl Pattern {
    /// The pattern with these atoms and tests.
    pub fn new(atoms: Vec<Atom>, tests: Vec<Test>) -> Self {
        Self { atoms, tests, ..Self::default() }
    }

    /// Whether it asks for nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The atoms and the wildcards.
    pub fn goals(&self) -> impl Iterator<Item = Goal> + Clone + '_ {
        let atoms = self.atoms.iter().copied().map(Goal::from);
        atoms.chain(self.wildcards.iter().copied().map(Goal::Wildcard))
    }

    /// The variables of all its parts, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + '_ {
        let ends = self.paths.iter().flat_map(Path::variables);
        let tested = self.tests.iter().flat_map(Test::variables);
        self.goals().flat_map(|goal| goal.variables()).chain(ends).chain(tested)
    }

    /// The same pattern with other arguments.
    pub fn map(&self, replace: impl Fn(Arg) -> Arg + Copy) -> Self {
        Self {
            atoms: self.atoms.iter().map(|atom| atom.map(replace)).collect(),
            wildcards: self.wildcards.iter().map(|wildcard| wildcard.map(replace)).collect(),
            paths: self.paths.iter().map(|path| path.map(replace)).collect(),
            tests: self.tests.iter().map(|test| test.map(replace)).collect(),
        }
    }

    /// The classes and properties that it asks for. A variable stands for those that a list among
    /// `tests` gives it, and otherwise for [`Term::UNLISTED`] and all others.
    pub fn predicates(&self, tests: &[&Test]) -> Vec<Predicate> {
        let mut found: Vec<_> = self.atoms.iter().map(|atom| atom.predicate()).collect();
        let names = |arg: Arg| match arg {
            Arg::Constant(term) => vec![term],
            Arg::Variable(_) => (tests.iter().find_map(|test| test.list()?.column(arg)))
                .map_or_else(|| vec![Term::UNLISTED], Iterator::collect),
        };
        for wildcard in &self.wildcards {
            for property in names(wildcard.property) {
                if property != Term::TYPE {
                    found.push(Predicate::Property(property));
                }
                if [Term::TYPE, Term::UNLISTED].contains(&property) {
                    found.extend(names(wildcard.object).into_iter().map(Predicate::Class));
                }
            }
        }
        found.extend(self.paths.iter().flat_map(Path::steps).filter_map(|step| match step.link {
            Link::Property(property) => Some(Predicate::Property(property)),
            Link::Type => Some(Predicate::Class(Term::UNLISTED)),
            Link::Subclass => None,
        }));
        found.retain(|predicate| !predicate.term().is_literal());
        found
    }

    /// Splits a head into parts that share only the `shared` variables, so that their rewritings
    /// add up and do not multiply. Tests on those variables alone belong to no part.
    pub fn split(&self, shared: &[Variable]) -> (Vec<Self>, Vec<Test>) {
        let is_outside = |test: &Test| test.variables().iter().all(|v| shared.contains(v));
        let (outside, inside): (Vec<_>, Vec<_>) = self.tests.iter().cloned().partition(is_outside);
        let atoms = self.atoms.iter().map(|&atom| Self::from_iter([atom]));
        let tests = inside.into_iter().map(|test| Self::new(Vec::new(), vec![test]));
        let mut parts: Vec<Self> = Vec::new();
        for mut piece in atoms.chain(tests) {
            let own: Vec<_> = piece.variables().filter(|v| !shared.contains(v)).collect();
            for linked in parts.extract_if(.., |part| part.variables().any(|v| own.contains(&v))) {
                piece.atoms.extend(linked.atoms);
                piece.tests.extend(linked.tests);
            }
            parts.push(piece);
        }
        (parts, outside)
    }
}

impl FromIterator<Atom> for Pattern {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        Self::new(atoms.into_iter().collect(), Vec::new())
    }
}
