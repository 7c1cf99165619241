//! Which classes and properties can have facts at all.

use foldhash::HashSet;
use tacita_logic::{Conjunction, Goal, Predicate, Rewriter, Theory, Witness};

/// A set of classes and properties.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Presence {
    /// These and no others.
    Only(HashSet<Predicate>),
    /// All but these.
    AllBut(HashSet<Predicate>),
}

impl Presence {
    /// Every class and property.
    pub fn all() -> Self {
        Self::AllBut(HashSet::default())
    }

    /// Whether the class or property is in the set.
    pub fn contains(&self, predicate: Predicate) -> bool {
        match self {
            Self::Only(present) => present.contains(&predicate),
            Self::AllBut(absent) => !absent.contains(&predicate),
        }
    }

    /// The classes and properties that the closure can have, if the data has these.
    pub fn in_closure(&self, theory: &Theory, rewriter: &Rewriter<'_>) -> Self {
        let mut possible = self.clone();
        let mut stated = theory.hierarchy.narrow_predicates();
        stated.retain(|predicate| self.contains(*predicate));
        let mut waiting: Vec<_> =
            theory.dependencies.iter().filter_map(|d| Some((d.horn()?, &d.rewritings))).collect();
        loop {
            let derived = theory.hierarchy.consequences(stated);
            match &mut possible {
                Self::Only(present) => present.extend(derived),
                Self::AllBut(absent) => absent.retain(|predicate| !derived.contains(predicate)),
            }
            let fired = waiting.extract_if(.., |(_, rewritings)| {
                rewritings.iter().any(|rewriting| possible.can_match(rewriter, rewriting))
            });
            stated = fired.map(|(horn, _)| horn.conclusion.predicate()).collect();
            if stated.is_empty() {
                return possible;
            }
        }
    }

    pub(crate) fn witnesses(&self, rewriter: &Rewriter<'_>, goal: &Goal) -> Vec<Witness> {
        rewriter.witnesses_among(goal, |predicate| self.contains(predicate))
    }

    /// Whether each goal has a witness among the classes and properties.
    pub fn can_match(&self, rewriter: &Rewriter<'_>, conjunction: &Conjunction) -> bool {
        let mut goals = conjunction.goals.iter().chain(&conjunction.condition);
        goals.all(|goal| !self.witnesses(rewriter, goal).is_empty())
    }
}
