//! Compiles the consistency check.

use itertools::Itertools;
use tacita_datalog::Atom;
use tacita_diagnostic::Result;
use tacita_logic::{Conjunction, Goal, Theory, Variable};

use crate::Limit;
use crate::builder::Builder;
use crate::goals::Resolver;
use crate::syntax::{number, variable};

/// One way in which data can contradict the ontology.
#[derive(Clone, Debug)]
pub struct Clash {
    /// The position in [`Theory::constraints`].
    pub constraint: usize,
    /// The rewriting that matched.
    pub rewriting: Conjunction,
    /// The variables, at most two, whose terms a row of `clash` gives.
    pub reported: Vec<Variable>,
}

impl Builder {
    pub fn constraints(&mut self, theory: &Theory, resolver: Resolver<'_>) -> Result<Vec<Clash>> {
        let mut clashes = Vec::new();
        for (index, constraint) in theory.constraints.iter().enumerate() {
            let mut rewritings =
                constraint.rewritings.iter().filter(|r| resolver.can_match(r)).peekable();
            if rewritings.peek().is_none() {
                continue;
            }
            self.comment(format!("Constraint: {}", constraint.name));
            let limit = self.limit(Limit::Matches(index));
            for rewriting in rewritings.map(Conjunction::with_strangers) {
                // The variables of one goal never outnumber its witnesses, whatever the others match.
                let Some(widest) = rewriting.goals.iter().max_by_key(|g| g.variables().count())
                else {
                    return Err(contradicts_itself(constraint));
                };
                let reported = Goal::variables(widest).unique().collect_vec();
                let terms = reported.iter().copied().map(variable).pad_using(2, |_| number(0));
                let head = Atom::new("clash", std::iter::once(number(clashes.len())).chain(terms));
                let body = self.in_closure("check", resolver, &rewriting);
                self.rule(head, body, Some(limit));
                clashes.push(Clash { constraint: index, rewriting, reported });
            }
        }
        Ok(clashes)
    }
}

pub fn contradicts_itself(denial: &tacita_logic::Dependency) -> tacita_diagnostic::Diagnostic {
    denial
        .refusal("is broken by the ontology alone, which therefore entails everything")
        .remedy("remove it, or the axioms that make its classes or properties hold of everything")
}
