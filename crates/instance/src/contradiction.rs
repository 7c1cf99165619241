//! Says which facts and which axiom clash.

use itertools::Itertools;
use tacita_compile::{Clash, Compiled, Contradiction};
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Arg, Concept, Fact, Goal, Rewriter, Term};

use crate::instance::Instance;

/// Gives the first asserted fact that passes a test, and its line.
type Finder<'a> = dyn Fn(&dyn Fn(Fact) -> bool) -> Option<(Fact, Place)> + 'a;

impl Instance {
    /// The refusal for contradictions, if there are any.
    pub fn contradiction(
        &self,
        compiled: &Compiled,
        found: &[Contradiction],
    ) -> Option<Diagnostic> {
        self.contradiction_among(compiled, found, &|is_wanted| self.find_asserted(is_wanted))
    }

    /// The same, naming the facts that `find` has.
    pub fn contradiction_among(
        &self,
        compiled: &Compiled,
        found: &[Contradiction],
        find: &Finder<'_>,
    ) -> Option<Diagnostic> {
        // The same data gives the same message, however its terms were numbered.
        let first = {
            let dictionary = self.terms.read();
            *found.iter().min_by_key(|c| (c.number, c.terms.map(|term| dictionary.text(term))))?
        };
        let Clash::Constraint { constraint, rewriting, reported } = compiled.clash(first) else {
            let equality = self.show_fact(Fact::new(first.terms[0], Term::SAME_AS, first.terms[1]));
            return Some(Diagnostic::refused(format!("the data implies {equality}, which renames a class or property that the policy depends on"))
                .remedy("correct the data, state the equivalence in the ontology, or pass --allow-unsupported, which can leak"));
        };
        let known = |arg: Arg| match arg {
            Arg::Constant(term) => Some(term),
            Arg::Variable(variable) => reported
                .iter()
                .zip(first.terms)
                .find(|(v, _)| **v == variable)
                .map(|(_, term)| term),
        };
        let axiom = &self.theory.constraints[*constraint];
        let mut refusal =
            Diagnostic::refused("the data contradicts the ontology, so it entails everything");
        let rewriter = Rewriter::new(&self.theory.hierarchy);
        for goal in &rewriting.goals {
            let ends = goal.args().map(known).collect_vec();
            let witnesses =
                rewriter.witnesses(goal).into_iter().into_group_map_by(|w| w.predicate());
            let is_witness = |fact: Fact| {
                let mut found = witnesses
                    .get(&fact.predicate())
                    .into_iter()
                    .flatten()
                    .filter_map(|w| w.ends(fact));
                found.any(|terms| {
                    ends.iter()
                        .zip(terms)
                        .all(|(end, term)| end.is_none_or(|end| end == self.terms.value(term)))
                })
            };
            refusal = match find(&is_witness).filter(|_| ends.iter().any(Option::is_some)) {
                Some((fact, place)) => refusal.note(format!("{place}: {}", self.show_fact(fact))),
                None => refusal.note(format!("it follows that {}", self.show_goal(goal, &ends))),
            };
        }
        let place = axiom.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        Some(refusal.note(format!("{place}{}", axiom.name)).remedy(
            "correct one of these, or pass --hide-contradictions to hide the facts that clash",
        ))
    }

    fn show_goal(&self, goal: &Goal, ends: &[Option<Term>]) -> String {
        let end = |at: usize| ends[at].map_or_else(|| "[]".to_owned(), |term| self.show(term));
        let membership = |concept: &Concept| match *concept {
            Concept::Class(class) => format!("{} a {}", end(0), self.show(class)),
            Concept::Some(role) if role.is_inverse => {
                format!("[] {} {}", self.show(role.property), end(0))
            }
            Concept::Some(role) => format!("{} {} []", end(0), self.show(role.property)),
        };
        match goal {
            Goal::Member(concepts, _) => concepts.iter().take(3).map(membership).join(" or "),
            Goal::Edge(property, ..) => format!("{} {} {}", end(0), self.show(*property), end(1)),
            Goal::Wildcard(_) => format!("{} {} {}", end(0), end(2), end(1)),
        }
    }
}
