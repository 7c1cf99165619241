//! What reading a policy file gives.

use tacita_logic::Rule;
use tacita_rdf::Prefixes;

use crate::filter::Filters;
use crate::spans::RuleSpans;

/// The rules of one policy file.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// The rules, in the order written. Those from one written rule follow each other.
    pub rules: Vec<Rule>,
    /// Where the parts of each rule are written, in the same order.
    pub spans: Vec<RuleSpans>,
    /// The prefixes that the file declares, and the standard ones.
    pub prefixes: Prefixes,
    /// The expressions of their filters and replacements.
    pub filters: Filters,
}
