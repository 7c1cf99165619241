//! What a run of the dataflow leaves to search in, and whether heads hold there.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use tacita_compile::jobs::NewFact;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Atom, Fact, Goal, Predicate, Rewriter, Term, Theory, Witness};

use crate::index::{Ends, Entry, Index, NEVER};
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
    /// In a release, the public facts that can be in an image.
    pub public: Vec<Fact>,
    /// The new facts.
    pub replacements: &'a [NewFact],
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
    /// The asserted facts, and at the positions after theirs the new ones.
    pub(crate) asserted: Index,
    pub(crate) asserted_count: usize,
    pub(crate) replacements: Vec<NewFact>,
    /// Only the classes and properties that the policy depends on.
    pub(crate) closure: Index,
    pub(crate) support: Option<Index>,
    pub(crate) public: HashSet<Fact>,
    /// The asserted facts that lead to each blank node.
    pub(crate) nesting: OnceCell<HashMap<Term, Vec<Fact>>>,
    /// Caches whether all heads fail, since finding out can scan every fact of a high-degree node.
    head_failures: RefCell<HashMap<HeadCheck, bool>>,
    witnesses: RefCell<HashMap<Goal, Rc<[Witness]>>>,
    /// The links of `rdfs:subClassOf`, sorted: upwards, and downwards.
    subclass_links: OnceCell<[Vec<[Term; 2]>; 2]>,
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
        let mut asserted_count = 0;
        let asserted = facts.asserted.inspect(|_| asserted_count += 1);
        let asserted = asserted.chain(facts.replacements.iter().map(|one| one.new));
        let asserted = asserted.zip(0..).map(entry).collect();
        let support = facts.support.map(|support| {
            support.into_iter().map(|(fact, last)| entry((fact, last.unwrap_or(NEVER)))).collect()
        });
        let rewriter = theory.rewriter();
        let rules = Rules::new(theory, &rewriter, &closure)?;
        Ok(Self {
            theory,
            rewriter,
            values: Box::new(values),
            rules,
            asserted,
            asserted_count,
            replacements: facts.replacements.to_vec(),
            closure,
            support,
            public: facts.public.into_iter().collect(),
            nesting: OnceCell::new(),
            head_failures: RefCell::default(),
            witnesses: RefCell::default(),
            subclass_links: OnceCell::new(),
        })
    }

    /// A hidden fact that is this one, or another spelling of it, and its round.
    pub fn hidden(&self, fact: Fact) -> Option<(Fact, u32)> {
        let entry = self.find(&self.closure, fact)?;
        (entry.mark != NEVER).then_some((entry.fact, entry.mark))
    }

    pub(crate) fn find(&self, facts: &Index, fact: Fact) -> Option<Entry> {
        facts.find(fact, self.values.value(fact.object))
    }

    /// The facts of the closure that meet a goal where it has these terms, each with all its terms.
    pub(crate) fn meeting(&self, goal: &Goal, known: Ends) -> Vec<(Entry, [Term; 3])> {
        let present = || self.rewriter.witnesses_among(goal, |name| self.closure.has(name)).into();
        let witnesses =
            Rc::clone(self.witnesses.borrow_mut().entry(goal.clone()).or_insert_with(present));
        let found = witnesses.iter().flat_map(|&witness| {
            let entries = self.closure.witnesses(witness, &known).iter();
            entries.filter_map(move |entry| Some((*entry, entry.ends(witness)?)))
        });
        let fits =
            |terms: &[Term; 3]| known.iter().zip(terms).all(|(k, t)| k.is_none_or(|k| k == *t));
        found.filter(|(_, terms)| fits(terms)).collect()
    }

    /// The links of `rdfs:subClassOf` in one direction, sorted.
    pub(crate) fn subclass_links(&self, is_downwards: bool) -> &[[Term; 2]] {
        &self.subclass_links.get_or_init(|| {
            let upwards = self.theory.hierarchy.subclass_links();
            let mut downwards: Vec<_> =
                upwards.iter().map(|&[narrow, broad]| [broad, narrow]).collect();
            downwards.sort_unstable();
            [upwards, downwards]
        })[usize::from(is_downwards)]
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

    /// Whether a spelling of an axiom's conclusion is hidden. Only in a release can another remain.
    fn conclusion_is_hidden(&self, rule: &Rule<'_>, terms: &[Term], moment: Moment) -> bool {
        let horn = rule.dependency.horn().filter(|_| !self.public.is_empty());
        let Some(Atom::Property(property, from, to)) = horn.map(|horn| horn.conclusion) else {
            return false;
        };
        let shared = rule.dependency.head_variables();
        let ends = [from, to].map(|arg| match arg {
            Arg::Constant(term) => Some(term),
            Arg::Variable(own) => Some(terms[shared.iter().position(|other| *other == own)?]),
        });
        self.closure
            .witnesses(Witness::Forward(property), &ends)
            .iter()
            .any(|entry| !moment.has(entry))
    }

    /// Facts that satisfy a head of the rule, given the terms of its shared variables.
    pub(crate) fn support_of(
        &self,
        rule: &Rule<'_>,
        terms: &[Term],
        moment: Moment,
    ) -> Option<Vec<Entry>> {
        if self.conclusion_is_hidden(rule, terms, moment) {
            return None;
        }
        let facts = self.support.as_ref().filter(|_| rule.dependency.horn().is_none());
        let search = Search {
            is_usable: &|entry| moment.has(entry),
            ..Search::new(facts.unwrap_or(&self.closure), self)
        };
        let matched = |query: &Query| Some(search.first(query.start(terms)?)?.entries());
        rule.heads.iter().find_map(|parts| {
            let supports = parts.iter().map(|rewritings| rewritings.iter().find_map(matched));
            Some(supports.collect::<Option<Vec<_>>>()?.concat())
        })
    }
}
