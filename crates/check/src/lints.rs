//! Runs the checks on each rule, in the order of their warnings.

use tacita_diagnostic::Diagnostic;
use tacita_logic::Rewriter;

use crate::checker::Checker;
use crate::{duplicates, idle, variables};

impl Checker<'_> {
    /// Every warning but those of [`Self::unknown_names`], rule by rule. `unmatched` has the
    /// positions of the rules whose body matches nothing in the data.
    pub fn lints(self, unmatched: &[usize]) -> Vec<Diagnostic> {
        let rewriter = Rewriter::new(&self.theory.hierarchy);
        let public = Rewriter::new(self.theory.public_hierarchy());
        let mut earlier = duplicates::SeenRules::new(self, &rewriter);
        let mut seen_properties = self.properties_in_bodies();
        let mut warnings = Vec::new();
        for rule in self.rules() {
            if let Some(warning) = self.impossible_body(rule).or_else(|| earlier.repeated(rule)) {
                warnings.push(warning);
                continue;
            }
            warnings.extend(self.unnamed_individuals(rule, &rewriter));
            warnings.extend(self.superproperties(rule, &mut seen_properties));
            warnings.extend(variables::misspelt(rule));
            warnings.extend(self.entailed_head(rule, &public));
            warnings.extend(variables::cross_product(rule));
            if unmatched.contains(&rule.index) && !self.has_unknown_name(rule) {
                warnings.push(idle::unmatched(rule));
            }
            warnings.extend(self.annotations(rule));
        }
        warnings
    }
}
