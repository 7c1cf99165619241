//! `verify --release`.

use std::collections::BTreeSet;

use super::findings::Finding;
use super::images::Images;
use crate::Refusal;
use crate::model::Model;

/// What a reader of a finished release and the ontology file finds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    /// The names of the rules with a violation whose minimal image has a fact that is not public.
    pub violated: BTreeSet<String>,
    /// The names of the rules with an image that is set aside.
    pub set_aside: BTreeSet<String>,
    /// The findings on those rules.
    pub findings: BTreeSet<Finding>,
}

impl Verdict {
    /// Whether there is neither a violation nor a finding.
    pub fn is_satisfied(&self) -> bool {
        self.violated.is_empty() && self.findings.is_empty()
    }
}

impl Model {
    /// Takes the data as a finished release.
    pub fn verify_release(&self) -> Result<Verdict, Refusal> {
        self.admit()?;
        self.admit_replacements()?;
        let mut grounding = self.ground();
        let (known, public) =
            (grounding.chase.everything(), grounding.chase.set_of(&self.public()));
        let (mut verdict, data) = (Verdict::default(), &self.instance.facts);
        let mut images = Images::default();
        for (position, rule) in self.expanded[..self.end_of_policy()].iter().enumerate() {
            let before = images.kept.len();
            images.add(&mut grounding, position, &known, &public);
            if images.kept.len() > before {
                verdict.violated.insert(rule.name.clone());
            }
        }
        verdict.findings = self.findings(&images.set_aside, data, data);
        verdict.set_aside = images.set_aside.into_iter().map(|image| image.rule).collect();
        Ok(verdict)
    }
}
