//! Compiles the consistency check.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::Atom;
use tacita_logic::{Conjunction, Goal, Theory};

use crate::builder::Builder;
use crate::compiled::{Clash, Limit, Section};
use crate::goals::Resolver;
use crate::syntax::{number, variable};

impl Builder {
    pub fn constraints(&mut self, theory: &Theory, resolver: Resolver<'_>) -> Result<()> {
        for (index, constraint) in theory.constraints.iter().enumerate() {
            let mut rewritings =
                constraint.rewritings.iter().filter(|r| resolver.can_match(r)).peekable();
            if rewritings.peek().is_none() {
                continue;
            }
            self.section(Section::Constraint(index));
            let limit = self.limit(format!("constraint{index}.matches"), Limit::Matches(index));
            for rewriting in rewritings.map(Conjunction::with_fresh_constants) {
                // The variables of one goal never outnumber its witnesses, whatever the others
                // match.
                let Some(widest) = rewriting.goals.iter().max_by_key(|g| g.variables().count())
                else {
                    return Err(contradicts_itself(constraint));
                };
                let reported = Goal::variables(widest).unique().collect_vec();
                let terms = reported.iter().copied().map(variable).pad_using(2, |_| number(0));
                let head =
                    Atom::new("clash", std::iter::once(number(self.clashes.len())).chain(terms));
                let goals = self.in_closure("query", resolver, &rewriting.goals);
                let name = &format!("constraint{index}");
                let body = self.guard(resolver, name, &limit).guarded(&rewriting, &goals);
                self.rule(head, body, Some(&limit));
                self.clashes.push(Clash::Constraint { constraint: index, rewriting, reported });
            }
        }
        Ok(())
    }
}

pub fn contradicts_itself(denial: &tacita_logic::Dependency) -> tacita_diagnostic::Diagnostic {
    denial
        .refusal("is broken by the ontology alone, which therefore entails everything")
        .remedy("remove it, or the axioms that make its classes or properties hold of everything")
}
