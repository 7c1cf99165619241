//! Finds the rules whose bodies match at all.

use foldhash::HashSet;
use tacita_diagnostic::Result;
use tacita_engine::Atom;
use tacita_logic::Origin;

use crate::compiled::{Limit, Section};
use crate::job::Job;
use crate::rules::{Compiler, compile};
use crate::source::{Minimality, Source};
use crate::syntax::number;

/// Compiles the program that gives the number of each rule of the policy whose body and condition
/// hold in the closure. No variable reaches the output, so the joins keep only those that tie goals together.
pub fn matched_rules(source: Source<'_>) -> Result<Job<HashSet<usize>>> {
    let (compiled, ()) = compile(source, Minimality::default(), |compiler| {
        let Compiler { builder, resolver, .. } = compiler;
        builder.section(Section::Job);
        builder.view("matched", 1).is_output = true;
        let rules = source.theory.dependencies.iter().enumerate();
        for (index, rule) in rules.filter(|(_, rule)| matches!(rule.origin, Origin::Policy(_))) {
            let limit = builder.limit(format!("rule{index}.matches"), Limit::Images(index));
            let rewritings = rule.rewritings.iter().filter(|r| resolver.can_match(r));
            for rewriting in rewritings.filter(|rewriting| !rewriting.goals.is_empty()) {
                let (rewriting, resolver) = (rewriting.with_fresh_constants(), *resolver);
                let goals = builder.in_closure("query", resolver, &rewriting.goals);
                let mut guards = builder.guard(resolver, "matched", &limit);
                let body = guards.guarded(&rewriting, &goals);
                builder.rule(Atom::new("matched", [number(index)]), body, Some(&limit));
            }
        }
        Ok(())
    })?;
    Ok(Job::new(compiled, |outputs| {
        Ok(outputs.take("matched")?.decode(|[rule]| rule as usize)?.into_iter().flatten().collect())
    }))
}
