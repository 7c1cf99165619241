//! The rules of a policy.

use tacita_diagnostic::Place;

use crate::{FilterId, Pattern, Variable};

/// The most atoms in a body. Minimality looks up every subset of an image.
pub const MAX_BODY_ATOMS: usize = 8;

/// The most atoms in a condition, and in one alternative of a head.
pub const MAX_HEAD_ATOMS: usize = 16;

/// An epistemic dependency: where the condition holds, whoever can infer the body must be able to
/// infer a head.
///
/// A written rule becomes one of these for each alternative of its body and of its condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The name, which only the rules from one written rule share.
    pub name: String,
    /// Where the rule is written.
    pub place: Place,
    /// How each variable is written (`?x`, `_:b`, `[]`), by its number.
    pub variable_names: Vec<String>,
    /// The variables of the body and the condition that range over named terms. All others are
    /// existential.
    pub named: Vec<Variable>,
    /// What must not be learnt.
    pub body: Pattern,
    /// Where the rule applies, judged on the whole closure. Empty if it always does.
    pub condition: Pattern,
    /// The alternatives that excuse the body; none in a denial. They share only named variables
    /// with the other blocks.
    pub heads: Vec<Pattern>,
    /// What is published in place of a hidden value.
    pub replacement: Option<Replacement>,
}

/// A coarser value for the object of a body that is one pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    /// The expression. As a filter of the body, it accepts the values that it changes.
    pub expression: FilterId,
    /// Where it is written.
    pub place: Place,
}
