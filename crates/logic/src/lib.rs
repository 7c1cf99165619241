//! Axioms, rules and query rewriting for Tacita. Nothing here reads or writes a file.

mod ontology;
mod pattern;
mod policy;
mod term;

pub use ontology::{Axiom, AxiomId, Concept, Horn, Inclusion, Negative, Ontology, Role};
pub use pattern::{Arg, Atom, Condition, FilterId, Pattern, Variable};
pub use policy::{MAX_BODY_ATOMS, MAX_HEAD_ATOMS, Rule};
pub use term::{Fact, Predicate, Term, TermKind};
