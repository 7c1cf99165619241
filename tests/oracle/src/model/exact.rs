//! The semantics that are defined by all censors: `optimal`, `iga` and `ga`.
//!
//! These take exponential time, and are meant for instances of [`Size::Small`](crate::Size).

use std::ops::ControlFlow;

use itertools::Itertools;

use super::Model;
use crate::reasoner::chase::Chase;
use crate::reasoner::set::{Set, keep_minimal};
use crate::{Answers, Fact, Facts, Name, Options, Query, Refusal};

/// The censors, as the sets that hold a head's image whenever they hold a body's.
struct Censors<'a> {
    chase: Chase<'a>,
    implications: Vec<(Vec<Set>, Vec<Set>)>,
}

impl Censors<'_> {
    /// Visits censors between `kept` and `allowed`, among them every maximal one.
    ///
    /// A head that fails on `allowed` fails on its subsets, so each censor inside lacks a fact of
    /// the violated image. The branches tell censors apart by the first such fact.
    fn explore(
        &self,
        mut kept: Set,
        allowed: &Set,
        visit: &mut impl FnMut(&Set) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let violated = (self.implications.iter())
            .filter(|(_, heads)| !heads.iter().any(|head| head.is_subset(allowed)))
            .flat_map(|(images, _)| images.iter().filter(|image| image.is_subset(allowed)));
        let Some(choices) = violated.map(|image| image.minus(&kept)).min_by_key(Set::len) else {
            return visit(allowed);
        };
        for fact in choices.members() {
            self.explore(kept.clone(), &allowed.minus(&Set::from_iter([fact])), visit)?;
            kept.insert(fact);
        }
        ControlFlow::Continue(())
    }

    fn one_contains(&self, facts: &Facts) -> bool {
        let (kept, everything) = (self.chase.set_of(facts), self.chase.everything());
        self.explore(kept, &everything, &mut |_| ControlFlow::Break(())).is_break()
    }

    fn maximal(&self) -> Vec<Facts> {
        let (everything, mut omissions) = (self.chase.everything(), Vec::new());
        let _ = self.explore(Set::default(), &everything, &mut |censor| {
            omissions.push(everything.minus(censor));
            ControlFlow::Continue(())
        });
        keep_minimal(&mut omissions);
        omissions.iter().map(|omitted| self.chase.facts_in(&everything.minus(omitted))).collect()
    }
}

impl Model {
    fn censors(&self) -> Result<Censors<'_>, Refusal> {
        self.admit()?;
        if self.instance.replaces() {
            return Err(Refusal::ReplacementNeedsAssertedOnly);
        }
        let mut grounding = self.ground();
        let implications =
            (0..self.expanded.len()).flat_map(|rule| grounding.implications(rule)).collect();
        Ok(Censors { chase: grounding.chase, implications })
    }

    /// Whether some censor holds all of `facts`.
    pub fn disclosable(&self, facts: &Facts) -> Result<bool, Refusal> {
        let in_closure = |fact: &Fact| self.facts.contains(fact) || self.is_trivial(*fact);
        Ok(self.censors()?.one_contains(facts) && facts.iter().all(in_closure))
    }

    /// What `--semantics optimal` publishes, with these classes and properties preferred.
    pub fn optimal(&self, prefer: &[Name]) -> Result<Facts, Refusal> {
        let (censors, hidden) = (self.censors()?, self.censor(Options::default())?.hidden);
        let rank = |fact: &Fact| prefer.iter().position(|&name| name == fact.predicate);
        let order = |fact: &Fact| (rank(fact).unwrap_or(prefer.len()), fact.to_string());
        let mut kept = &self.facts - &hidden;
        for fact in hidden.into_iter().sorted_by_cached_key(order) {
            kept.insert(fact);
            if !censors.one_contains(&kept) {
                kept.remove(&fact);
            }
        }
        Ok(self.with_trivial(kept))
    }

    /// Every censor that lies inside no other, in a fixed order.
    pub fn optimal_censors(&self) -> Result<Vec<Facts>, Refusal> {
        let censors = self.censors()?.maximal();
        Ok(censors.into_iter().map(|censor| self.with_trivial(censor)).sorted().collect())
    }

    /// The facts that are in every optimal censor.
    pub fn iga(&self) -> Result<Facts, Refusal> {
        let shared = self.censors()?.maximal().into_iter().reduce(|a, b| &a & &b);
        Ok(self.with_trivial(shared.unwrap_or_default()))
    }

    /// The answers over [`Self::iga`].
    pub fn iga_answers(&self, query: &Query) -> Result<Answers, Refusal> {
        Ok(self.answers(query, &self.iga()?))
    }

    /// The answers that hold in every optimal censor.
    pub fn ga_answers(&self, query: &Query) -> Result<Answers, Refusal> {
        let each = self.optimal_censors()?.into_iter().map(|censor| self.answers(query, &censor));
        Ok(each.reduce(|a, b| &a & &b).unwrap_or_default())
    }
}
