//! The kinds of fact that meet a goal.

use foldhash::HashSet;

use crate::hierarchy::Reached;
use crate::{Concept, End, Fact, Goal, Implication, Predicate, Rewriter, Role, Term};

/// One kind of fact that meets a goal, and where in it the goal's terms are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Witness {
    /// The member of a fact of this class.
    Class(Term),
    /// The subject of a fact of this property.
    Subject(Term),
    /// The object of a fact of this property.
    Object(Term),
    /// The subject and the object of a fact of this property.
    Forward(Term),
    /// The object and the subject of a fact of this property.
    Backward(Term),
    /// A triple that a fact implies, for a wildcard.
    Implying(Implication),
}

impl Witness {
    /// The class or property of the facts.
    pub fn predicate(self) -> Predicate {
        match self {
            Self::Class(class) => Predicate::Class(class),
            Self::Subject(p) | Self::Object(p) | Self::Forward(p) | Self::Backward(p) => {
                Predicate::Property(p)
            }
            Self::Implying(implication) => implication.of,
        }
    }

    /// The terms that a fact gives to the goal's arguments. The last fills the rest.
    pub fn ends(self, fact: Fact) -> Option<[Term; 3]> {
        (fact.predicate() == self.predicate()).then_some(())?;
        match self {
            Self::Class(_) | Self::Subject(_) => Some([fact.subject; 3]),
            Self::Object(_) => Some([fact.object; 3]),
            Self::Forward(_) => Some([fact.subject, fact.object, fact.object]),
            Self::Backward(_) => Some([fact.object, fact.subject, fact.subject]),
            Self::Implying(implication) => implication.ends(fact),
        }
    }

    /// The positions of the goal's arguments that take the subject of a fact, and the object of a
    /// property's fact.
    pub fn positions(self) -> [Option<usize>; 2] {
        match self {
            Self::Class(_) | Self::Subject(_) => [Some(0), None],
            Self::Object(_) => [None, Some(0)],
            Self::Forward(_) => [Some(0), Some(1)],
            Self::Backward(_) => [Some(1), Some(0)],
            Self::Implying(Implication { of, subject, object, .. }) => {
                let find = |wanted| [subject, object].iter().position(|end| *end == wanted);
                let has_object = matches!(of, Predicate::Property(_));
                [find(End::Subject), find(End::Object).filter(|_| has_object)]
            }
        }
    }

    fn of_concept(concept: Concept) -> Self {
        match concept {
            Concept::Class(class) => Self::Class(class),
            Concept::Some(Role { property, is_inverse: false }) => Self::Subject(property),
            Concept::Some(Role { property, is_inverse: true }) => Self::Object(property),
        }
    }

    fn of_role(role: Role) -> Self {
        if role.is_inverse { Self::Backward(role.property) } else { Self::Forward(role.property) }
    }

    /// Helper properties lead only to unnamed individuals.
    fn can_be_fact(&self) -> bool {
        !matches!(self.predicate(), Predicate::Property(property) if property.is_helper())
    }
}

/// Enough witnesses to tell whether a goal holds in facts that are their own closure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reduced {
    /// All facts of these kinds are needed.
    pub always: Vec<Witness>,
    /// Facts of these kinds imply one of the others, unless their object is a literal: the closure
    /// has no fact with a literal as its subject.
    pub with_literal: Vec<Witness>,
}

impl Rewriter<'_> {
    /// All kinds of fact that meet a goal.
    pub fn witnesses(&self, goal: &Goal) -> Vec<Witness> {
        self.witnesses_among(goal, |_| true)
    }

    /// The witnesses of a goal whose class or property passes a test.
    pub fn witnesses_among(
        &self,
        goal: &Goal,
        is_wanted: impl Fn(Predicate) -> bool,
    ) -> Vec<Witness> {
        let mut witnesses: Vec<_> = match *goal {
            Goal::Member(ref concepts, _) => {
                self.below(concepts).iter().copied().map(Witness::of_concept).collect()
            }
            Goal::Edge(property, ..) => self
                .roles_below(Role::forward(property))
                .iter()
                .copied()
                .map(Witness::of_role)
                .collect(),
            Goal::Wildcard(wildcard) => {
                #[expect(clippy::expect_used, reason = "to find no witness would be a leak")]
                let all = self.names.as_ref().expect("only a theory's rewriter gets wildcards");
                let names = all.iter().filter(|name| is_wanted(**name));
                let found = names.flat_map(|name| self.hierarchy.implications(*name, wildcard));
                found.map(Witness::Implying).collect()
            }
        };
        witnesses.retain(|witness| witness.can_be_fact() && is_wanted(witness.predicate()));
        witnesses
    }

    /// The witnesses of a goal, less those that the closure repeats in a broader fact.
    pub fn reduced_witnesses(&self, goal: &Goal, is_wanted: impl Fn(Predicate) -> bool) -> Reduced {
        if let Goal::Wildcard(_) = goal {
            return Reduced { always: self.witnesses_among(goal, is_wanted), ..Reduced::default() };
        }
        let mut reduced = self.broadest_witnesses(goal);
        for kinds in [&mut reduced.always, &mut reduced.with_literal] {
            kinds.retain(|witness| is_wanted(witness.predicate()));
        }
        reduced
    }

    fn broadest_witnesses(&self, goal: &Goal) -> Reduced {
        let Goal::Member(concepts, _) = goal else {
            let mut always = self.witnesses(goal);
            let mut with_literal = always.split_off(always.len().min(1));
            with_literal.retain(|witness| matches!(witness, Witness::Backward(_)));
            return Reduced { always, with_literal };
        };
        let mut reduced = Reduced::default();
        let (mut under_class, mut under_role) = (Reached::default(), HashSet::default());
        for &concept in self.below(concepts).iter() {
            let witness = Witness::of_concept(concept);
            let is_covered = under_class.contains(&concept) || under_role.contains(&concept);
            match concept {
                _ if !witness.can_be_fact() => continue,
                Concept::Some(_) if is_covered => reduced.with_literal.push(witness),
                Concept::Class(_) if is_covered => {}
                Concept::Some(role) => {
                    under_role.extend(self.roles_below(role).iter().map(|&sub| Concept::Some(sub)));
                }
                // Helper classes are asserted, and never derived.
                Concept::Class(class) if class.is_helper() => {}
                Concept::Class(_) => self.hierarchy.extend_below(&mut under_class, concept),
            }
            if !is_covered {
                reduced.always.push(witness);
            }
        }
        reduced
    }
}
