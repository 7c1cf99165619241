//! Why a fact is hidden or published.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_censor::{Censor, Semantics};
use tacita_logic::Fact;

use crate::account::{Reason, Replacement};
use crate::cascade::Step;
use crate::evidence::Evidence;
use crate::explanation::{Account, CutOff, Explanation, Status};
use crate::moment::Reading;
use crate::narrator::Narrator;

/// The most blank nodes that one explanation follows to their links.
const MAX_CUT_OFF: usize = 8;

/// A censor, with what it takes to say why each fact is in it or not.
#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    /// The censor.
    pub censor: &'a Censor<'a>,
    /// What [`crate::take_evidence`] gave for it.
    pub evidence: &'a Evidence<'a>,
}

impl Explainer<'_> {
    /// Explains a fact. A literal stands for all spellings of its value.
    pub fn explain(&self, asked: Fact) -> Explanation {
        if let Some((fact, _)) = self.evidence.hidden(asked) {
            return self.explain_hidden(fact, self.step(fact), usize::MAX, MAX_CUT_OFF);
        }
        let mut narrator = Narrator::new(self.censor.instance, self.evidence);
        let written = self.published(asked);
        let fact = written.unwrap_or(asked);
        let derivation = narrator.prover.follows(fact).then(|| narrator.derivation(fact));
        let status = match (written, derivation) {
            (Some(_), _) => Status::Published,
            (None, Some(_)) => Status::Unwritten,
            (None, None) => Status::Absent,
        };
        self.explanation(narrator, fact, status, derivation, Vec::new())
    }

    /// Why the rule with a number hid a fact, as the lines of a tree, each with its depth. Also
    /// tells whether the cascade goes on after `most` steps.
    pub fn outline(&self, fact: Fact, rule: usize, most: usize) -> (Vec<(usize, String)>, bool) {
        let explanation = self.explain_hidden(fact, self.step_by(fact, rule), most, 1);
        (explanation.0.outline().lines, explanation.0.is_cut_short())
    }

    /// The hidden fact whose loss made the rule with a number hide this one, if there is one.
    pub fn cause(&self, fact: Fact, rule: usize) -> Option<Fact> {
        self.step_by(fact, rule)?.head.cause()
    }

    /// Explains a hidden fact by at most this many steps of the cascade that starts with `first`.
    fn explain_hidden(
        &self,
        fact: Fact,
        first: Option<Step<'_>>,
        most: usize,
        most_cut_off: usize,
    ) -> Explanation {
        let mut narrator = Narrator::new(self.censor.instance, self.evidence);
        let (reading, derivation) = (self.reading(), narrator.derivation(fact));
        let cascade = first.into_iter().flat_map(|first| {
            self.evidence.cascade(first, reading, |fact, rule| self.has_hidden(fact, rule))
        });
        let cascade = cascade.take(most).collect_vec();
        let unexplained = cascade.last().map_or(Some(fact), |last| last.head.cause());
        let cut_off = unexplained.filter(|last| most_cut_off > 0 && self.censor.is_cut_off(*last));
        let cut_off = cut_off.and_then(|last| {
            let link = self.evidence.severed_link(last.subject, self.censor)?;
            let link = self.explain_hidden(link, self.step(link), most, most_cut_off - 1);
            Some(Box::new(CutOff { fact: narrator.fact(last), link: link.0 }))
        });
        let steps = narrator.steps(cascade.into_iter(), reading != Reading::Added);
        let account = self.explanation(narrator, fact, Status::Hidden, Some(derivation), steps).0;
        Explanation(Account { cut_off, ..account })
    }

    /// Why a fact is hidden by the rule with a number. Under `optimal`, what keeps it hidden can
    /// be another rule.
    fn step_by(&self, fact: Fact, number: usize) -> Option<Step<'_>> {
        self.evidence.step(fact, self.reading(), &|rule| rule == number).or_else(|| self.step(fact))
    }

    fn step(&self, fact: Fact) -> Option<Step<'_>> {
        self.evidence.step(fact, self.reading(), &|rule| self.has_hidden(fact, rule))
    }

    fn reading(&self) -> Reading {
        match self.censor.semantics {
            Semantics::Mpv => Reading::AcrossRules,
            Semantics::Ampv => Reading::PerBinding,
            _ => Reading::Added,
        }
    }

    /// Whether the rule with a number can be the reason why a fact is hidden.
    fn has_hidden(&self, fact: Fact, rule: usize) -> bool {
        let causes = self.censor.causes.as_ref().filter(|_| self.reading() != Reading::Added);
        causes.is_none_or(|causes| causes.binary_search(&(fact, rule as u32)).is_ok())
    }

    /// The fact as the output spells it, if it is there.
    fn published(&self, asked: Fact) -> Option<Fact> {
        let (terms, names) = (&self.censor.instance.terms, &self.censor.instance.pseudonyms);
        let shown = names.of_known_fact(asked);
        let spellings = self.censor.published.iter().filter(|fact| {
            (fact.subject, fact.property) == (shown.subject, shown.property)
                && terms.value(fact.object) == terms.value(shown.object)
        });
        let object = spellings.min_by_key(|fact| *fact != shown)?.object;
        Some(if object.is_literal() { Fact { object, ..asked } } else { asked })
    }

    fn explanation(
        &self,
        mut narrator: Narrator<'_>,
        fact: Fact,
        status: Status,
        derivation: Option<usize>,
        steps: Vec<Reason>,
    ) -> Explanation {
        let theory = &self.censor.instance.theory;
        let has_inactive_axioms = status == Status::Absent && {
            let active: HashSet<_> =
                theory.activation.axioms.iter().map(|a| a.horn.axiom).collect();
            theory.ontology.horn.iter().any(|horn| !active.contains(&horn.axiom))
        };
        let new_facts = &self.censor.replacements
            [self.censor.replacements.partition_point(|new| new.old < fact)..];
        let own = new_facts.iter().take_while(|new| new.old == fact && status == Status::Hidden);
        let replacements = own.unique_by(|new| new.new).map(|new| Replacement {
            rule: narrator.rule(new.rule as usize),
            fact: narrator.fact(new.new),
            is_published: self.evidence.hidden(new.new).is_none_or(|hidden| hidden.0 != new.new),
        });
        let replacements = replacements.collect_vec();
        let is_new = || self.censor.replacements.iter().any(|new| new.new == fact);
        let has_replace =
            |step: &Reason| theory.replacing().any(|rule| rule.name == step.violation.rule.name);
        let remark = match steps.first() {
            None if status == Status::Hidden && is_new() => {
                Some("it would contradict the ontology")
            }
            Some(step) if replacements.is_empty() && has_replace(step) && !is_new() => Some(
                "not replaced: the expression gives no value for it, or it is not asserted with the rule's own property",
            ),
            None if self.censor.is_cut_off(fact)
                && self.evidence.severed_link(fact.subject, self.censor).is_none() =>
            {
                Some(
                    "its blank node hung from a reified statement, or from an axiom that is not passed on",
                )
            }
            None if self.evidence.public.contains(&fact) => {
                Some("it follows from the ontology files alone, so it is public")
            }
            _ => None,
        };
        Explanation(Account {
            cut_off: None,
            replacements,
            remark,
            fact: narrator.fact(fact),
            semantics: self.censor.semantics.to_string(),
            status,
            derivation,
            steps,
            derivations: narrator.derivations,
            has_inactive_axioms,
        })
    }
}
