//! Axioms, rules and query rewriting for Tacita. Nothing here reads or writes a file.

mod activation;
mod built_in;
mod conjunction;
mod copying;
mod hierarchy;
mod ontology;
mod pattern;
mod policy;
mod rewriter;
mod term;
mod theory;
mod universal;
mod witness;

pub use activation::{Activation, ActiveAxiom, Cause};
pub use conjunction::{Conjunction, Goal};
pub use hierarchy::Hierarchy;
pub use ontology::{Axiom, AxiomId, Concept, Horn, Inclusion, Negative, Ontology, Role};
pub use pattern::{Arg, Atom, Condition, FilterId, Pattern, Variable};
pub use policy::{MAX_BODY_ATOMS, MAX_HEAD_ATOMS, Rule};
pub use rewriter::{MAX_REWRITINGS, Rewriter, TooManyRewritings};
pub use term::{Fact, Predicate, Term, TermKind};
pub use theory::{Dependency, Origin, Theory, TheoryOptions};
pub use witness::{Reduced, Witness};
