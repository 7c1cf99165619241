//! Where the parts of a rule are written, so that warnings can underline them.

use tacita_diagnostic::Place;
use tacita_logic::{Term, Variable};

/// The places of a [`tacita_logic::Rule`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSpans {
    /// The whole rule.
    pub rule: Place,
    /// The body.
    pub body: PatternSpans,
    /// The condition.
    pub condition: PatternSpans,
    /// Each alternative of the head.
    pub heads: Vec<PatternSpans>,
}

/// The places of a [`tacita_logic::Pattern`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PatternSpans {
    /// Each atom.
    pub atoms: Vec<AtomSpans>,
    /// Each path, without its ends.
    pub paths: Vec<Place>,
    /// The variables of its lists.
    pub listed: Vec<(Variable, Place)>,
    /// The names in its wildcards, its paths and its short lists.
    pub mentions: Vec<Mention>,
}

/// A name outside an atom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The IRI.
    pub term: Term,
    /// Whether it is a step of a path.
    pub is_property: bool,
    /// Where it is written.
    pub place: Place,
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
