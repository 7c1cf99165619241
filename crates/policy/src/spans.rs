//! Where the parts of a rule are written, so that warnings can underline them.

use tacita_diagnostic::Place;

/// The places of a [`tacita_logic::Rule`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSpans {
    /// The whole rule.
    pub rule: Place,
    /// The body.
    pub body: PatternSpans,
    /// Each alternative of the head.
    pub heads: Vec<PatternSpans>,
}

/// The places of a [`tacita_logic::Pattern`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PatternSpans {
    /// Each atom.
    pub atoms: Vec<AtomSpans>,
    /// The expression of each condition.
    pub conditions: Vec<Place>,
}

/// The places of a [`tacita_logic::Atom`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AtomSpans {
    /// The atom, less what it shares with the one before it through `;` or `,`.
    pub atom: Place,
    /// The class or property.
    pub predicate: Place,
    /// The arguments, in the order of [`tacita_logic::Atom::args`].
    pub args: Vec<Place>,
}
