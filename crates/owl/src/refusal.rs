//! What could hide a leak, and so stops a run unless it is waived.

use tacita_diagnostic::Diagnostic;
use tacita_logic::AxiomId;

/// Something in the schema that the translation lacks, and that a reader may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// What and where it is. Its remedy names no waiver.
    pub cause: Diagnostic,
    /// What kind of thing it is.
    pub refused: Refused,
}

/// What a [`Refusal`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refused {
    /// The import of this IRI.
    Import(String),
    /// The axiom at its place.
    Axiom,
    /// The same, but only if the [`tacita_logic::Omission`] of this axiom reaches the policy.
    Omission(AxiomId),
    /// More triples than are listed one by one, from its place on.
    Remainder,
}
