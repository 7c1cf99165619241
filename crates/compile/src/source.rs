//! What a program is compiled from.

use tacita_logic::{FilterId, Term, Theory};

use crate::presence::Presence;

/// An ontology and a policy, and what is known of the data.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The axioms and the rules.
    pub theory: &'a Theory,
    /// The classes and properties that the data can have. Rules over the others are left out.
    pub presence: &'a Presence,
    /// Publish, and judge the policy's heads on, asserted facts only.
    pub asserted_only: bool,
    /// Set for a release.
    pub release: Option<&'a ReleaseSource>,
    /// Evaluates a filter on constants.
    pub passes: Passes<'a>,
}

/// What the program of a release must know besides.
pub struct ReleaseSource {
    /// The classes and properties of the facts in ontology files, which are public.
    pub public: Presence,
    /// The blank nodes that a triple led to which is neither a fact nor passed on.
    pub dropped_links: Vec<Term>,
}

/// Tells whether a filter accepts some terms.
pub type Passes<'a> = &'a dyn Fn(FilterId, &[Term]) -> bool;

/// Which violations are hidden.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Minimality {
    /// Those with no smaller violation of any rule inside them: `mpv`.
    #[default]
    AcrossRules,
    /// Those with no smaller violation of their own rule and binding inside them: `ampv`.
    PerBinding,
}
