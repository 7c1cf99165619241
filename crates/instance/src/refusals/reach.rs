//! Leaves out the unsupported axioms that cannot reach the policy.

use foldhash::HashMap;
use tacita_logic::{AxiomId, Link, Omission};
use tacita_owl::{Refusal, Refused};

use crate::instance::Instance;

impl Instance {
    /// The refusals, less those of axioms that could derive nothing that the policy depends on.
    pub(super) fn reaching_the_policy(&self, mut refusals: Vec<Refusal>) -> Vec<Refusal> {
        let omissions = self.theory.ontology.omissions.iter();
        let reasons: HashMap<AxiomId, String> =
            omissions.filter_map(|o| Some((o.axiom, self.how_it_reaches(o)?))).collect();
        refusals.retain_mut(|refusal| {
            let Refused::Omission(axiom) = refusal.refused else { return true };
            let Some(reason) = reasons.get(&axiom) else { return false };
            refusal.cause = refusal.cause.clone().note(reason);
            true
        });
        refusals
    }

    fn how_it_reaches(&self, omission: &Omission) -> Option<String> {
        if let Some(predicate) = omission.reaches(&self.theory.activation) {
            let name = match predicate.term() {
                name if name.is_helper() => "an anonymous class".to_owned(),
                name => self.show(name),
            };
            return Some(format!("it could derive {name}, which the policy depends on"));
        }
        // Such a step reads the hierarchy itself, and so depends on every class.
        let rule = self.policy.rules.iter().find(|rule| {
            let mut steps = rule.condition.paths.iter().flat_map(|path| path.steps());
            steps.any(|step| step.link == Link::Subclass)
        })?;
        Some(format!("it could imply an rdfs:subClassOf, which rule {} follows", rule.name))
    }
}
