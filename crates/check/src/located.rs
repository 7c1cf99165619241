//! A rule together with the places where its parts are written.

use tacita_logic::{Atom, Rule};
use tacita_policy::{AtomSpans, RuleSpans};

/// A rule, with its position in the policy and the places of its parts.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    pub index: usize,
    pub rule: &'a Rule,
    pub spans: &'a RuleSpans,
}

impl<'a> Located<'a> {
    pub fn body(self) -> impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone {
        self.rule.body.atoms.iter().copied().zip(&self.spans.body.atoms)
    }

    pub fn condition(self) -> impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone {
        self.rule.condition.atoms.iter().copied().zip(&self.spans.condition.atoms)
    }

    pub fn heads(
        self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone> {
        let heads = self.rule.heads.iter().zip(&self.spans.heads);
        heads.map(|(head, spans)| head.atoms.iter().copied().zip(&spans.atoms))
    }
}
