//! Closes some facts, and hides nothing.

use tacita_diagnostic::Result;
use tacita_logic::{Fact, Rewriter, Theory};

use crate::axioms::SAME;
use crate::builder::Builder;
use crate::goals::Resolver;
use crate::job::Job;
use crate::presence::Presence;

/// Whether an active axiom or equality can apply to data over these classes and properties.
pub fn goes_beyond_ql(theory: &Theory, presence: &Presence) -> bool {
    let rewriter = Rewriter::new(&theory.hierarchy);
    let possible = presence.in_closure(theory, &rewriter);
    let axioms = theory.dependencies.iter().filter(|dependency| dependency.horn().is_some());
    !possible.witnesses(&rewriter, &SAME).is_empty()
        || axioms.flat_map(|axiom| &axiom.rewritings).any(|r| possible.can_match(&rewriter, r))
}

/// Compiles the program that gives the closure under the OWL 2 QL part and the active axioms, less
/// what holds of everything. It does not look for contradictions.
pub fn closure(theory: &Theory, presence: &Presence) -> Result<Job<Vec<Fact>>> {
    let rewriter = Rewriter::new(&theory.hierarchy);
    let resolver =
        Resolver { rewriter: &rewriter, possible: &presence.in_closure(theory, &rewriter) };
    let mut builder = Builder::new(theory)?;
    builder.closure("closure", theory, resolver, |_| true)?;
    builder.list("hideable", theory.activation.predicates.keys().map(|predicate| predicate.term()));
    builder.list_by_kind("copied", theory.copied());
    builder.relation("closure.by_predicate")?.is_output = true;
    Ok(Job::new(builder.finish()?, |outputs| {
        Ok(outputs
            .take("closure.by_predicate")?
            .decode(|[_, s, p, o]| Fact::from([s, p, o]))?
            .concat())
    }))
}
