//! When an image that is set aside stops a release.

use std::collections::BTreeSet;
use std::slice;

use super::images::PublicImage;
use crate::model::Model;
use crate::model::expansion::listing;
use crate::{Binding, Facts, Rule};

/// Why the rule of this name is broken by more than the ontology file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// The data asserts a fact of an image that is set aside.
    Asserted(String),
    /// Under the binding of such an image, the condition follows from the release, but not from
    /// the public facts alone.
    Condition(String),
}

impl Finding {
    /// The name of the rule.
    pub fn rule(&self) -> &str {
        let (Self::Asserted(rule) | Self::Condition(rule)) = self;
        rule
    }
}

impl Model {
    pub(super) fn findings(
        &self,
        set_aside: &[PublicImage],
        data: &Facts,
        published: &Facts,
    ) -> BTreeSet<Finding> {
        let (public, mut findings) = (self.public(), BTreeSet::new());
        let known = self.close(&(published | &public));
        for PublicImage { rule: name, binding, facts } in set_aside {
            if !facts.is_disjoint(data) {
                findings.insert(Finding::Asserted(name.clone()));
            }
            let finding = Finding::Condition(name.clone());
            if let Some(rule) = self.policy.iter().find(|rule| rule.name == *name)
                && !rule.conditions.is_empty()
                && !findings.contains(&finding)
                && self.condition_follows(rule, binding, &known)
                && !self.condition_follows(rule, binding, &public)
            {
                findings.insert(finding);
            }
        }
        findings
    }

    /// Whether a side of the condition follows from `closure` under `binding`, which must give all
    /// of that side's variables. The body must follow, since the two are matched together.
    fn condition_follows(&self, rule: &Rule, binding: &Binding, closure: &Facts) -> bool {
        let mut rule = Rule { heads: Vec::new(), replacement: None, ..rule.clone() };
        // The filters of the body are no part of the condition.
        rule.body.filters.retain(|filter| !filter.sees_spellings());
        rule.body.values.extend(listing(slice::from_ref(binding)));
        let expansions = self.ontology.expansions(&rule, closure);
        expansions.iter().any(|expansion| expansion.bindings.contains(binding))
    }
}
