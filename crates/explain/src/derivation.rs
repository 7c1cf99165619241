//! Derives a fact of the closure from asserted facts.
//!
//! The closure says which facts hold, but not in which order they were found, and axioms beyond
//! OWL 2 QL can justify facts by each other. So a way to derive a fact waits until all its
//! premises are derived, which leaves no room for a cycle.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{AxiomId, Concept, Fact, Predicate, Role, Term};

use crate::index::{Entry, Index};
use crate::query::Match;
use crate::search::{Search, Verdict};
use crate::{Evidence, Part};

/// The most ways that one prover weighs. Only long paths of derived steps come near it.
const MAX_WAYS: usize = 10_000_000;

/// The last step to a fact.
#[derive(Clone, Debug)]
pub enum Derivation {
    /// It is the asserted fact at this position.
    Asserted(usize),
    /// These axioms say it of everything.
    Universal(Vec<AxiomId>),
    /// It follows from one fact by OWL 2 QL axioms, or from several by the axiom that is named.
    Follows(Option<AxiomId>, Vec<Part>),
}

impl Derivation {
    /// The facts that it rests on.
    pub fn premises(&self) -> &[Part] {
        match self {
            Self::Follows(_, premises) => premises,
            Self::Asserted(_) | Self::Universal(_) => &[],
        }
    }
}

/// Finds derivations, and remembers them.
pub struct Prover<'e> {
    evidence: &'e Evidence<'e>,
    /// Asserted facts that were hidden before this round are not used.
    round: u32,
    derived: HashMap<Fact, Derivation>,
    /// The facts that are more than one step from the asserted ones.
    distant: HashSet<Fact>,
    ways_left: usize,
}

impl<'e> Prover<'e> {
    /// A prover that uses all asserted facts.
    pub fn new(evidence: &'e Evidence<'e>) -> Self {
        Self::in_round(evidence, 0)
    }

    pub(crate) fn in_round(evidence: &'e Evidence<'e>, round: u32) -> Self {
        let (derived, distant) = Default::default();
        Self { evidence, round, derived, distant, ways_left: MAX_WAYS }
    }

    /// Whether a fact, in any spelling, is in the closure or holds of everything.
    pub fn follows(&mut self, fact: Fact) -> bool {
        self.is_near(fact) || self.implying(fact, &self.evidence.closure).next().is_some()
    }

    /// The last step to a fact that follows, unless the search for it is past its limit.
    pub fn derive(&mut self, fact: Fact) -> Option<&Derivation> {
        // Nearly always, one premise in each step is enough to follow. That keeps paths linear.
        for most_open in [1, usize::MAX] {
            if !self.is_near(fact) {
                self.search(fact, most_open);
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
                Some(other) => open.extend(other.premises().iter().map(|part| part.fact)),
                None => {}
            }
        }
        sources
    }

    /// Whether the fact is derived by now, or can be in one step from asserted facts.
    fn is_near(&mut self, fact: Fact) -> bool {
        if self.derived.contains_key(&fact) || self.distant.contains(&fact) {
            return self.derived.contains_key(&fact);
        }
        let asserted = &self.evidence.asserted;
        let own = self.evidence.find(asserted, fact).filter(|e| e.fact == fact && self.may_use(e));
        let derivation = own
            .map(|entry| Derivation::Asserted(entry.mark as usize))
            .or_else(|| self.universal(fact).map(Derivation::Universal))
            .or_else(|| {
                let usable = self.implying(fact, asserted).find(|(entry, _)| self.may_use(entry));
                usable.map(|(_, part)| Derivation::Follows(None, vec![part]))
            })
            .or_else(|| {
                let all = Search::new(asserted, &*self.evidence.values);
                let search = Search { is_usable: &|entry| self.may_use(entry), ..all };
                self.concluding(fact).find_map(|(axiom, start)| {
                    Some(Derivation::Follows(Some(axiom), search.first(start)?.parts()))
                })
            });
        match derivation {
            Some(derivation) => self.derived.insert(fact, derivation).is_none(),
            None => !self.distant.insert(fact),
        }
    }

    /// Searches breadth first, through the ways that have at most `most_open` underived premises.
    fn search(&mut self, target: Fact, most_open: usize) {
        let mut queue = VecDeque::from([target]);
        let mut waiting = HashMap::<Fact, Vec<usize>>::from_iter([(target, Vec::new())]);
        let mut pending: Vec<(Fact, Derivation, usize)> = Vec::new();
        while let Some(fact) = queue.pop_front().filter(|_| !self.derived.contains_key(&target)) {
            let mut ready = VecDeque::new();
            for way in self.ways(fact) {
                let premises = way.premises().iter().map(|part| part.fact);
                let open = premises.filter(|fact| !self.is_near(*fact)).collect_vec();
                if open.len() > most_open {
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
    fn ways(&mut self, fact: Fact) -> Vec<Derivation> {
        let (evidence, mut ways) = (self.evidence, Vec::new());
        let search = Search::new(&evidence.closure, &*evidence.values);
        for (axiom, start) in self.concluding(fact) {
            search.run(start, &mut |found| {
                if ways.len() >= self.ways_left {
                    return Verdict::Found(());
                }
                let way = || Derivation::Follows(Some(axiom), found.parts());
                ways.extend(found.is_complete().then(way));
                Verdict::Pursue
            });
        }
        let narrower = self.implying(fact, &evidence.closure).filter(|(e, _)| e.fact != fact);
        ways.extend(narrower.map(|(_, part)| Derivation::Follows(None, vec![part])));
        ways.truncate(self.ways_left);
        self.ways_left -= ways.len();
        ways
    }

    /// The facts that imply this one by OWL 2 QL, nearest first.
    fn implying(
        &self,
        fact: Fact,
        facts: &'e Index,
    ) -> impl Iterator<Item = (Entry, Part)> + use<'e> {
        let goal = self.evidence.goal_of(fact);
        let ends = [fact.subject, self.evidence.values.value(fact.object)].map(Some);
        self.evidence.rewriter.witnesses(&goal).into_iter().flat_map(move |witness| {
            let goal = goal.clone();
            let part = move |e: &Entry| (*e, Part { fact: e.fact, witness, goal: goal.clone() });
            facts.witnesses(witness, ends).iter().map(part)
        })
    }

    /// The premises of each axiom that concludes this fact, bound as far as the fact goes.
    fn concluding(&self, fact: Fact) -> impl Iterator<Item = (AxiomId, Match<'e>)> + use<'e> {
        let terms = [fact.subject, self.evidence.values.value(fact.object)];
        self.evidence.rules.deriving(fact.predicate()).flat_map(move |rule| {
            rule.bodies.iter().filter_map(move |body| {
                let (horn, mut start) = (rule.dependency.horn()?, body.start(&[])?);
                let args = horn.conclusion.args();
                let args = args.map(|arg| rule.dependency.rewritten(&body.conjunction, arg));
                let fits = args.zip(terms).all(|(arg, term)| start.bind(arg, term));
                fits.then_some((horn.axiom, start))
            })
        })
    }

    fn may_use(&self, asserted: &Entry) -> bool {
        self.round == 0 || self.evidence.hidden(asserted.fact).is_none_or(|h| h.1 >= self.round)
    }

    /// The axioms by which a fact holds whatever its subject is.
    fn universal(&self, fact: Fact) -> Option<Vec<AxiomId>> {
        let (ontology, hierarchy) =
            (&self.evidence.theory.ontology, &self.evidence.theory.hierarchy);
        match fact.predicate() {
            Predicate::Class(class) if hierarchy.is_universal(Concept::Class(class)) => {
                hierarchy.concept_chain(Concept::Class(Term::THING), &[Concept::Class(class)])
            }
            Predicate::Property(p) if fact.subject == fact.object && hierarchy.is_reflexive(p) => {
                let ways = [Role::forward(p), Role::forward(p).inverse()];
                ontology.reflexive.iter().cartesian_product(ways).find_map(
                    |(&(narrow, axiom), to)| {
                        Some(
                            [vec![axiom], hierarchy.role_chain(Role::forward(narrow), to)?]
                                .concat(),
                        )
                    },
                )
            }
            _ => None,
        }
    }
}
