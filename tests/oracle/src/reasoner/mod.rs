//! Entailment: the ontology in normal form, the chase, and matching patterns in it.

pub(crate) mod chase;
pub(crate) mod hierarchy;
pub(crate) mod horn;
pub(crate) mod matching;
pub(crate) mod ontology;
pub(crate) mod set;
