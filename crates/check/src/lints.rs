//! Runs the checks on each rule, in the order of their warnings.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Fact, Rewriter, Term};

use crate::checker::Checker;
use crate::located::Located;
use crate::{duplicates, idle, variables};

/// What the rules do on the data, each by its position.
#[derive(Default)]
pub struct Trial {
    /// The rules that match nothing.
    pub unmatched: Vec<usize>,
    /// Each rule with each fact of its violations, sorted. Only
    /// [`Checker::has_likely_conditions`] calls for it.
    pub involved: Vec<(usize, Fact)>,
    /// Another name for each individual that has one. Only [`Checker::hides_equalities`] calls for it.
    pub aliases: HashMap<Term, Term>,
}

impl Checker<'_> {
    /// The warnings that every command gives. They take no pass over the facts, and each means
    /// that a rule hides less than it says.
    pub fn urgent_warnings(self) -> Vec<Diagnostic> {
        let annotations = self.rules().flat_map(|rule| self.unseen_annotations(rule));
        // One change to the ontology mends every use of a property.
        let annotations = annotations.unique_by(|warning| warning.details().message.clone());
        let subclasses = self.rules().flat_map(|rule| self.unseen_subclasses(rule));
        [self.unknown_names(), without_repeats(annotations.chain(subclasses))].concat()
    }

    /// W03 alone, which `censor` gives too.
    pub fn all_superproperties(self) -> Vec<Diagnostic> {
        let mut seen = self.properties_in_bodies();
        without_repeats(self.rules().flat_map(|rule| self.superproperties(rule, &mut seen)))
    }

    /// All other warnings, rule by rule.
    pub fn lints(self, trial: &Trial) -> Vec<Diagnostic> {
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
            warnings.extend(variables::untied_lists(rule));
            warnings.extend(self.entailed_head(rule, &public));
            warnings.extend(variables::cross_product(rule));
            warnings.extend(variables::untied_condition(rule));
            warnings.extend(self.likely_condition(rule, &trial.involved, &rewriter));
            let is_idle = |one: Located<'_>| {
                trial.unmatched.contains(&one.index) && !self.has_unknown_name(one)
            };
            if self.alternatives(rule).all(is_idle) {
                warnings.push(idle::unmatched(rule));
            }
            warnings.extend(self.annotations(rule));
            warnings.extend(self.alias(rule, &trial.aliases));
        }
        without_repeats(warnings)
    }
}

/// The alternatives of a written rule share most of its text, and so its mistakes.
fn without_repeats(warnings: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let key = |warning: &Diagnostic| {
        let details = warning.details();
        let place = details.place.as_ref().filter(|_| details.code != Some("W09"));
        (details.message.clone(), place.map(ToString::to_string))
    };
    warnings.into_iter().unique_by(key).collect()
}
