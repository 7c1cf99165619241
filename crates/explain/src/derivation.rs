//! Derives a fact of the closure from asserted facts.
//!
//! The closure says which facts hold, but not in which order they were found, and axioms beyond
//! OWL 2 QL can justify facts by each other. So a way to derive a fact waits until all its
//! premises are derived, which leaves no room for a cycle.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{AxiomId, Concept, Fact, Predicate, Term};

use crate::index::{Entry, Index};
use crate::query::Match;
use crate::search::{Search, Verdict};
use crate::{Evidence, Rule};

/// The most candidate derivations that one prover considers. Only long paths of derived steps come
/// near it.
const MAX_WAYS: usize = 10_000_000;

/// The last step to a fact.
#[derive(Clone)]
pub enum Derivation<'e> {
    /// It is the asserted or new fact at this position.
    Asserted(usize),
    /// OWL 2 QL axioms derive it from this fact, or say it of everything.
    Implied(Option<Fact>),
    /// An axiom beyond OWL 2 QL concludes it under this binding, from these facts.
    Concluded(&'e Rule<'e>, Vec<Term>, Vec<Fact>),
}

impl<'e> Derivation<'e> {
    fn of_match(rule: &'e Rule<'e>, found: &Match<'_>) -> Option<Self> {
        found.is_complete().then(|| Some(Self::Concluded(rule, found.answer()?, found.facts())))?
    }

    /// The facts that it rests on.
    pub fn premises(&self) -> &[Fact] {
        match self {
            Self::Asserted(_) => &[],
            Self::Implied(premise) => premise.as_slice(),
            Self::Concluded(_, _, premises) => premises,
        }
    }

    /// The axioms that lead from the premises to `fact`.
    pub fn axioms(&self, fact: Fact, evidence: &Evidence<'_>) -> Vec<AxiomId> {
        let (cited, last) = match self {
            Self::Concluded(rule, binding, premises) => {
                (rule.cite(evidence, binding, premises), rule.dependency.horn())
            }
            _ => (evidence.cite(&[evidence.atom_of(fact)], [].into_iter(), self.premises()), None),
        };
        cited.into_iter().map(|(_, axiom)| axiom).chain(last.map(|horn| horn.axiom)).collect()
    }
}

/// Finds derivations, and remembers them.
pub struct Prover<'e> {
    evidence: &'e Evidence<'e>,
    /// Unless it is 0, new facts are not used, nor asserted ones that were hidden before it.
    round: u32,
    derived: HashMap<Fact, Derivation<'e>>,
    /// The facts that are more than one step from the asserted ones.
    indirect: HashSet<Fact>,
    ways_left: usize,
}

impl<'e> Prover<'e> {
    /// A prover that uses all asserted facts.
    pub fn new(evidence: &'e Evidence<'e>) -> Self {
        Self::in_round(evidence, 0)
    }

    pub(crate) fn in_round(evidence: &'e Evidence<'e>, round: u32) -> Self {
        let (derived, indirect) = Default::default();
        Self { evidence, round, derived, indirect, ways_left: MAX_WAYS }
    }

    /// Whether a fact, in any spelling, is in the closure or holds of everything.
    pub fn follows(&mut self, fact: Fact) -> bool {
        self.derive_directly(fact) || self.implying(fact, &self.evidence.closure).next().is_some()
    }

    /// The last step to a fact that follows, unless the search for it is past its limit.
    pub fn derive(&mut self, fact: Fact) -> Option<&Derivation<'e>> {
        // First try only steps with at most one underived premise. That nearly always succeeds,
        // and takes linear time on a transitive path.
        for is_thorough in [false, true] {
            if !self.derive_directly(fact) {
                self.search(fact, is_thorough);
            }
        }
        self.derived.get(&fact)
    }

    /// The asserted facts in the derivation of a fact.
    pub(crate) fn sources(&mut self, fact: Fact) -> Vec<Fact> {
        let (mut open, mut seen, mut sources) = (vec![fact], HashSet::default(), Vec::new());
        while let Some(fact) = open.pop() {
            match seen.insert(fact).then(|| self.derive(fact)).flatten() {
                Some(Derivation::Asserted(_)) => sources.push(fact),
                Some(other) => open.extend(other.premises().iter().copied()),
                None => {}
            }
        }
        sources
    }

    /// Derives the fact in one step from asserted facts, if it can. Returns whether it is derived.
    fn derive_directly(&mut self, fact: Fact) -> bool {
        if self.derived.contains_key(&fact) || self.indirect.contains(&fact) {
            return self.derived.contains_key(&fact);
        }
        let asserted = &self.evidence.asserted;
        let own = self.evidence.find(asserted, fact).filter(|e| e.fact == fact && self.may_use(e));
        let derivation = own
            .map(|entry| Derivation::Asserted(entry.mark as usize))
            .or_else(|| self.is_universal(fact).then_some(Derivation::Implied(None)))
            .or_else(|| {
                let usable = self.implying(fact, asserted).find(|entry| self.may_use(entry));
                usable.map(|entry| Derivation::Implied(Some(entry.fact)))
            })
            .or_else(|| {
                let all = Search::new(asserted, self.evidence);
                let search = Search { is_usable: &|entry| self.may_use(entry), ..all };
                let concluded = |(rule, start)| Derivation::of_match(rule, &search.first(start)?);
                self.concluding(fact).find_map(concluded)
            });
        match derivation {
            Some(derivation) => self.derived.insert(fact, derivation).is_none(),
            None => !self.indirect.insert(fact),
        }
    }

    /// Searches breadth first, through all ways or only some with one underived premise.
    fn search(&mut self, target: Fact, is_thorough: bool) {
        let mut queue = VecDeque::from([target]);
        let mut waiting = HashMap::<Fact, Vec<usize>>::from_iter([(target, Vec::new())]);
        let mut pending: Vec<(Fact, Derivation<'e>, usize)> = Vec::new();
        while let Some(fact) = queue.pop_front().filter(|_| !self.derived.contains_key(&target)) {
            let mut ready = VecDeque::new();
            for way in self.ways(fact, is_thorough) {
                let premises = way.premises().iter().copied();
                let open = premises.filter(|fact| !self.derive_directly(*fact)).collect_vec();
                if open.len() > 1 && !is_thorough {
                    continue;
                }
                for &premise in &open {
                    let waiters = waiting.entry(premise).or_insert_with(|| {
                        queue.push_back(premise);
                        Vec::new()
                    });
                    waiters.push(pending.len());
                }
                pending.push((fact, way, open.len()));
                if open.is_empty() {
                    ready.push_back(pending.len() - 1);
                    break;
                }
            }
            while let Some((fact, way, _)) = ready.pop_front().map(|at| pending[at].clone()) {
                self.derived.entry(fact).or_insert(way);
                for waiter in waiting.remove(&fact).into_iter().flatten() {
                    pending[waiter].2 -= 1;
                    ready.extend((pending[waiter].2 == 0).then_some(waiter));
                }
            }
        }
    }

    /// The last steps to a fact from other facts of the closure.
    fn ways(&mut self, fact: Fact, tries_every_image: bool) -> Vec<Derivation<'e>> {
        let (evidence, mut ways) = (self.evidence, Vec::new());
        // The first witness of a premise can be the very fact that is being derived.
        let search = Search { tries_every_image, ..Search::new(&evidence.closure, evidence) };
        for (rule, start) in self.concluding(fact) {
            search.run(start, &mut |found| {
                if ways.len() >= self.ways_left {
                    return Verdict::Found(());
                }
                ways.extend(Derivation::of_match(rule, found));
                Verdict::Pursue
            });
        }
        let narrower = self.implying(fact, &evidence.closure).filter(|entry| entry.fact != fact);
        ways.extend(narrower.map(|entry| Derivation::Implied(Some(entry.fact))));
        ways.truncate(self.ways_left);
        self.ways_left -= ways.len();
        ways
    }

    /// The facts that imply this one by OWL 2 QL, nearest first.
    fn implying(&self, fact: Fact, facts: &'e Index) -> impl Iterator<Item = &'e Entry> + use<'e> {
        let witnesses = self.evidence.rewriter.witnesses(&self.evidence.atom_of(fact).into());
        let ends = [fact.subject, self.evidence.values.value(fact.object)].map(Some);
        witnesses.into_iter().flat_map(move |witness| facts.witnesses(witness, &ends))
    }

    /// The premises of each axiom that concludes this fact, bound as far as the fact goes.
    fn concluding(&self, fact: Fact) -> impl Iterator<Item = (&'e Rule<'e>, Match<'e>)> + use<'e> {
        let terms = [fact.subject, self.evidence.values.value(fact.object)];
        self.evidence.rules.deriving(fact.predicate()).flat_map(move |rule| {
            rule.bodies.iter().filter_map(move |body| {
                let (horn, mut start) = (rule.dependency.horn()?, body.start(&[])?);
                let args = horn.conclusion.args();
                let args = args.map(|arg| rule.dependency.rewritten(&body.conjunction, arg));
                let fits = args.zip(terms).all(|(arg, term)| start.bind(arg, term));
                fits.then_some((rule, start))
            })
        })
    }

    fn may_use(&self, asserted: &Entry) -> bool {
        let is_left = || self.evidence.hidden(asserted.fact).is_none_or(|h| h.1 >= self.round);
        self.round == 0 || (asserted.mark as usize) < self.evidence.asserted_count && is_left()
    }

    fn is_universal(&self, fact: Fact) -> bool {
        let hierarchy = &self.evidence.theory.hierarchy;
        match fact.predicate() {
            Predicate::Class(class) => hierarchy.is_universal(Concept::Class(class)),
            Predicate::Property(p) => fact.subject == fact.object && hierarchy.is_reflexive(p),
        }
    }
}
