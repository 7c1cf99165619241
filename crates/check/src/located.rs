//! A rule together with the places where its parts are written.

use tacita_diagnostic::Place;
use tacita_logic::{Arg, Atom, Pattern, Rule, Term};
use tacita_policy::{AtomSpans, PatternSpans, RuleSpans};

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

    /// The properties that a block names in atoms, paths and short lists, each with its subject
    /// unless it is a step of a path.
    pub fn properties(
        self,
        block: &'a Pattern,
        spans: &'a PatternSpans,
    ) -> impl Iterator<Item = (Term, Option<Arg>, &'a Place)> {
        let in_atoms = block.atoms.iter().zip(&spans.atoms).filter_map(|(atom, spans)| {
            let Atom::Property(property, subject, _) = *atom else { return None };
            Some((property, Some(subject), &spans.predicate))
        });
        let steps = spans.mentions.iter().filter(|mention| mention.is_property);
        let listed = block.wildcards.iter().flat_map(move |wildcard| {
            let mentions = self.spans.body.mentions.iter().chain(&self.spans.condition.mentions);
            let listed = mentions.filter(move |one| self.lists(wildcard.property, one.term));
            listed.map(|one| (one.term, Some(wildcard.subject), &one.place))
        });
        in_atoms.chain(steps.map(|step| (step.term, None, &step.place))).chain(listed)
    }

    /// Whether the body or the condition lists a term for an argument.
    fn lists(self, arg: Arg, term: Term) -> bool {
        let tests = self.rule.body.tests.iter().chain(&self.rule.condition.tests);
        tests.filter_map(|test| test.list()?.column(arg)).flatten().any(|listed| listed == term)
    }

    pub fn heads(
        self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone> {
        let heads = self.rule.heads.iter().zip(&self.spans.heads);
        heads.map(|(head, spans)| head.atoms.iter().copied().zip(&spans.atoms))
    }
}
