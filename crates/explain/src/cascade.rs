//! Follows a hidden fact back to a violation that needed no earlier one.

use foldhash::HashSet;
use tacita_logic::Fact;

use crate::moment::{Moment, Reading};
use crate::{Evidence, Prover, Violation};

/// Why no head of a violation holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HeadFailure {
    /// The rule has none, or none holds even with nothing hidden.
    Never,
    /// One held, until a fact went.
    Lost {
        /// The fact that the head lacks.
        support: Fact,
        /// That fact or, where only asserted facts count, a hidden one that it was derived from.
        /// None if no such derivation was found.
        cause: Option<Fact>,
    },
}

impl HeadFailure {
    /// The hidden fact whose loss made the head fail, if one did.
    pub fn cause(&self) -> Option<Fact> {
        if let Self::Lost { cause, .. } = self { *cause } else { None }
    }
}

/// Why one fact is hidden.
pub struct Step<'e> {
    /// The fact.
    pub fact: Fact,
    /// The round that hid it.
    pub round: u32,
    /// The violation that it is part of.
    pub violation: Violation<'e>,
    /// Why that is one.
    pub head: HeadFailure,
}

impl Evidence<'_> {
    /// Why a fact is hidden, by a rule whose number passes a test.
    pub fn step(
        &self,
        fact: Fact,
        reading: Reading,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Option<Step<'_>> {
        let hidden = self.find(&self.closure, fact)?;
        let violation = self.violation_with(hidden, reading, is_wanted)?;
        let head = self.why_heads_fail(&violation, reading.moment(hidden));
        Some(Step { fact: hidden.fact, round: hidden.mark, violation, head })
    }

    /// The steps after `first`: each explains the cause of the one before. `has_hidden` tells
    /// whether the rule with a number hid a fact. Only `Reading::Added` can come full circle,
    /// and stops there.
    pub fn cascade<'e>(
        &'e self,
        first: Step<'e>,
        reading: Reading,
        has_hidden: impl Fn(Fact, usize) -> bool,
    ) -> impl Iterator<Item = Step<'e>> {
        let mut seen = HashSet::default();
        std::iter::successors(Some(first), move |last| {
            seen.insert(last.fact);
            let cause = last.head.cause()?;
            (!seen.contains(&cause)).then_some(())?;
            self.step(cause, reading, &|rule| has_hidden(cause, rule))
        })
    }

    fn why_heads_fail(&self, violation: &Violation<'_>, moment: Moment) -> HeadFailure {
        // A violation hides its facts as soon as it arises, so if a head ever held, it still did in
        // the round before.
        let before = match moment {
            Moment::Round(round) => round.saturating_sub(1),
            Moment::Adding(_) => 0,
        };
        let rule = violation.rule;
        let terms: Vec<_> = rule.shared.iter().map(|at| violation.binding[*at]).collect();
        let support = self.support_of(rule, &terms, Moment::Round(before)).unwrap_or_default();
        let Some(support) = support.iter().find(|entry| !moment.has(entry)).map(|e| e.fact) else {
            return HeadFailure::Never;
        };
        if self.support.is_none() || rule.dependency.horn().is_some() {
            return HeadFailure::Lost { support, cause: Some(support) };
        }
        let sources = Prover::in_round(self, before).sources(support);
        let cause = sources.into_iter().find(|f| self.hidden(*f).is_some_and(|h| h.1 == before));
        HeadFailure::Lost { support, cause }
    }
}
