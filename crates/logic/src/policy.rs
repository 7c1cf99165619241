//! The rules of a policy.

use tacita_diagnostic::Place;

use crate::{Pattern, Variable};

/// The most atoms in a body. Minimality looks up every subset of an image.
pub const MAX_BODY_ATOMS: usize = 8;

/// The most atoms in one alternative of a head.
pub const MAX_HEAD_ATOMS: usize = 16;

/// An epistemic dependency: whoever can infer the body must be able to infer a head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The name, unique in its policy.
    pub name: String,
    /// Where the rule is written.
    pub place: Place,
    /// How each variable is written (`?x`, `_:b`, `[]`), by its number.
    pub variable_names: Vec<String>,
    /// The variables of the body that range over named terms. All others are existential.
    pub named: Vec<Variable>,
    /// What must not be learnt.
    pub body: Pattern,
    /// The alternatives that excuse the body; none in a denial. They share only named variables
    /// with the body.
    pub heads: Vec<Pattern>,
}
