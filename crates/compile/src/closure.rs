//! The program that closes some facts, and hides nothing.

use tacita_datalog::{Atom, Expr};
use tacita_diagnostic::Result;
use tacita_logic::{Horn, Rewriter, Term, Theory};
use tacita_rules as rules;

use crate::axioms::SAME;
use crate::builder::Builder;
use crate::goals::Resolver;
use crate::syntax::{holds, name};
use crate::{Compiled, Presence};

/// Whether an active axiom or equality can apply to data over these classes and properties.
pub fn goes_beyond_ql(theory: &Theory, presence: &Presence) -> bool {
    let rewriter = Rewriter::new(&theory.hierarchy);
    let possible = presence.in_closure(theory, &rewriter);
    let axioms = theory.dependencies.iter().filter(|dependency| dependency.horn().is_some());
    !possible.witnesses(&rewriter, &SAME).is_empty()
        || axioms.flat_map(|axiom| &axiom.rewritings).any(|r| possible.can_match(&rewriter, r))
}

/// Compiles the program whose output `derived` is the closure of the input `asserted` under the
/// OWL 2 QL part and the active axioms, less what the ontology says of everything.
pub fn compile_closure(theory: &Theory, presence: &Presence) -> Result<Compiled> {
    let rewriter = Rewriter::new(&theory.hierarchy);
    let possible = presence.in_closure(theory, &rewriter);
    let mut builder = Builder::new(theory.dependencies.len());
    builder.include(rules::BASE, &[])?;
    builder.list("universal", theory.hierarchy.universal_classes());
    builder.list("reflexive", theory.hierarchy.reflexive_properties());
    builder.closure(
        "closure",
        theory,
        Resolver { rewriter: &rewriter, possible: &possible },
        |_| true,
    )?;
    builder.include(rules::SELECT, &["check", "closure"])?;
    builder.include(rules::GOALS, &["check"])?;
    let relevant = theory.activation.predicates.keys().map(|predicate| predicate.term());
    builder.list("hideable", relevant.clone());
    builder.list("copied", relevant.filter(|&name| name != Term::SAME_AS));
    builder.view("derived", 3).is_output = true;
    let terms = ["S", "P", "O"].map(name);
    let fact = holds("closure_about", [Expr::Any, Expr::Tuple(terms.to_vec())]);
    builder.rule(Atom::new("derived", terms), vec![fact], None);
    let (program, limits) = builder.finish()?;
    Ok(Compiled { program, limits, listed: Vec::new(), clashes: Vec::new() })
}

impl Builder {
    /// Adds the closure with this prefix, under the active axioms that pass a test.
    pub(crate) fn closure(
        &mut self,
        prefix: &str,
        theory: &Theory,
        resolver: Resolver<'_>,
        is_used: impl Fn(&Horn) -> bool,
    ) -> Result<()> {
        self.include(rules::CLOSURE, &[prefix])?;
        self.include(rules::ABOUT, &[prefix])?;
        self.include(rules::GOALS, &[&format!("{prefix}_all")])?;
        self.include(rules::GOALS, &[&format!("{prefix}_step")])?;
        self.implications(prefix, resolver.rewriter.hierarchy, resolver.possible)?;
        self.axioms(prefix, theory, resolver, is_used);
        Ok(())
    }
}
