//! What a run of the dataflow leaves to search in, and whether heads hold there.

use std::cell::RefCell;

use foldhash::HashMap;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Atom, Fact, Predicate, Rewriter, Term, Theory};

use crate::index::{Entry, Index, NEVER};
use crate::moment::Moment;
use crate::query::{Match, Query};
use crate::rules::{Rule, Rules};
use crate::search::Search;
use crate::values::Values;

/// The facts of a run. Each list may have repeats.
pub struct Facts<'a> {
    /// The asserted facts. A [`crate::Derivation`] refers to one by its position here.
    pub asserted: &'a mut dyn Iterator<Item = Fact>,
    /// The closure, with helper facts, and without what the ontology says of everything.
    pub closure: &'a mut dyn Iterator<Item = Fact>,
    /// Each hidden fact with its round.
    pub hidden: &'a [(Fact, u32)],
    /// If the policy's heads are judged on asserted facts only: the facts that support them, each
    /// with the last round in which it does, if there is one.
    pub support: Option<Vec<(Fact, Option<u32>)>>,
}

/// The position of a rule, the terms of its shared variables, and when its heads are judged.
type HeadCheck = (usize, Vec<Term>, Moment);

/// A theory, and an index of the facts of one run.
pub struct Evidence<'a> {
    pub(crate) theory: &'a Theory,
    pub(crate) rewriter: Rewriter<'a>,
    pub(crate) values: Box<dyn Values + 'a>,
    pub(crate) rules: Rules<'a>,
    pub(crate) asserted: Index,
    /// Only the classes and properties that the policy depends on.
    pub(crate) closure: Index,
    pub(crate) support: Option<Index>,
    /// Caches whether all heads fail, since finding out can scan every fact of a high-degree node.
    head_failures: RefCell<HashMap<HeadCheck, bool>>,
}

impl<'a> Evidence<'a> {
    /// Indexes the facts and prepares the rules.
    pub fn new(theory: &'a Theory, values: impl Values + 'a, facts: Facts<'_>) -> Result<Self> {
        let entry =
            |(fact, mark): (Fact, u32)| Entry { fact, value: values.value(fact.object), mark };
        let relevant = facts
            .closure
            .filter(|fact| theory.activation.predicates.contains_key(&fact.predicate()));
        let marked = relevant.map(|fact| (fact, NEVER)).chain(facts.hidden.iter().copied());
        let closure = marked.map(entry).collect();
        let asserted = facts.asserted.zip(0..).map(entry).collect();
        let support = facts.support.map(|support| {
            support.into_iter().map(|(fact, last)| entry((fact, last.unwrap_or(NEVER)))).collect()
        });
        let rewriter = Rewriter::new(&theory.hierarchy);
        let rules = Rules::new(theory, &rewriter, &closure)?;
        let (values, head_failures) = (Box::new(values), RefCell::default());
        Ok(Self { theory, rewriter, values, rules, asserted, closure, support, head_failures })
    }

    /// A hidden fact that is this one, or another spelling of it, and its round.
    pub fn hidden(&self, fact: Fact) -> Option<(Fact, u32)> {
        let entry = self.find(&self.closure, fact)?;
        (entry.mark != NEVER).then_some((entry.fact, entry.mark))
    }

    pub(crate) fn find(&self, facts: &Index, fact: Fact) -> Option<Entry> {
        facts.find(fact, self.values.value(fact.object))
    }

    /// The atom that says that a fact holds, in any spelling.
    pub(crate) fn atom_of(&self, fact: Fact) -> Atom {
        let [subject, object] = [fact.subject, self.values.value(fact.object)].map(Arg::Constant);
        match fact.predicate() {
            Predicate::Class(class) => Atom::Class(class, subject),
            Predicate::Property(property) => Atom::Property(property, subject, object),
        }
    }

    /// Whether a match of a body binds enough to tell that a head of its rule holds.
    pub(crate) fn head_holds(&self, position: usize, body: &Match<'_>, moment: Moment) -> bool {
        let rule = &self.rules.all[position];
        let terms = rule.shared.iter().map(|at| body.term(body.query.conjunction.answer[*at]));
        let Some(terms) = terms.collect::<Option<Vec<_>>>() else { return false };
        let mut head_failures = self.head_failures.borrow_mut();
        let fails = |key: &HeadCheck| self.support_of(rule, &key.1, moment).is_none();
        !*head_failures.entry((position, terms, moment)).or_insert_with_key(fails)
    }

    /// Facts that satisfy a head of the rule, given the terms of its shared variables.
    pub(crate) fn support_of(
        &self,
        rule: &Rule<'_>,
        terms: &[Term],
        moment: Moment,
    ) -> Option<Vec<Entry>> {
        let facts = self.support.as_ref().filter(|_| rule.dependency.horn().is_none());
        let search = Search {
            is_usable: &|entry| moment.has(entry),
            ..Search::new(facts.unwrap_or(&self.closure), &*self.values)
        };
        let matched = |query: &Query| Some(search.first(query.start(terms)?)?.entries());
        rule.heads.iter().find_map(|parts| {
            let supports = parts.iter().map(|rewritings| rewritings.iter().find_map(matched));
            Some(supports.collect::<Option<Vec<_>>>()?.concat())
        })
    }
}
