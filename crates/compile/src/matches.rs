//! Compiles the question of which bodies match at all.

use tacita_datalog::Atom;
use tacita_diagnostic::Result;
use tacita_logic::{Origin, Theory};

use crate::censor::compile_with;
use crate::syntax::number;
use crate::{Compiled, Limit, Options};

/// Compiles the program whose output `matched` has the number of each rule of the policy whose body
/// holds in the closure. Like a censor it reports contradictions in `clash`, but it hides nothing.
///
/// No variable reaches the output, so the joins keep only those that tie goals together.
pub fn compile_matches(theory: &Theory, options: Options<'_>) -> Result<Compiled> {
    compile_with(theory, options, |builder, resolver| {
        for (name, relation) in &mut builder.program.relations {
            relation.is_output &= name == "clash";
        }
        builder.view("matched", 1).is_output = true;
        let rules = theory.dependencies.iter().enumerate();
        for (index, rule) in rules.filter(|(_, rule)| matches!(rule.origin, Origin::Policy(_))) {
            let limit = builder.limit(Limit::Images(index));
            let rewritings = rule.rewritings.iter().filter(|r| resolver.can_match(r));
            for rewriting in rewritings.filter(|rewriting| !rewriting.goals.is_empty()) {
                let body = builder.in_closure("check", resolver, &rewriting.with_strangers());
                builder.rule(Atom::new("matched", [number(index)]), body, Some(limit));
            }
        }
    })
}
