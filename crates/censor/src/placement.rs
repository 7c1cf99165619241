//! The graphs in which a release writes each fact.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_instance::Instance;
use tacita_logic::{Fact, Term};
use tacita_rdf::Graphs;

/// A fact is written in each graph that asserts it, and in those of the facts that it stands in for.
pub struct Placement {
    asserted: HashSet<Fact>,
    graphs: Graphs,
    /// The hidden facts in whose place each new fact is written.
    superseded: HashMap<Fact, Vec<Fact>>,
}

impl Placement {
    /// The data as it was loaded, with no new facts yet.
    pub fn new(instance: &Instance) -> Self {
        let facts = instance.censored_facts();
        Self {
            asserted: facts.chain(instance.passed_on.iter().copied()).collect(),
            graphs: instance.form.graphs.clone(),
            superseded: HashMap::default(),
        }
    }

    /// Adds a quad to the data, or takes one away.
    pub fn set_quad(&mut self, fact: Fact, graph: Term, is_there: bool) {
        let others = self.asserting(fact).iter().copied().filter(|other| *other != graph);
        let graphs = others.chain(is_there.then_some(graph)).collect_vec();
        if graphs.is_empty() {
            self.asserted.remove(&fact);
        } else {
            self.asserted.insert(fact);
        }
        self.graphs.set(fact, graphs);
    }

    /// Says whether a new fact stands in for an old one.
    pub fn set_superseded(&mut self, new: Fact, old: Fact, is_superseded: bool) {
        let mut all = self.superseded.remove(&new).unwrap_or_default();
        all.retain(|other| *other != old);
        all.extend(is_superseded.then_some(old));
        if !all.is_empty() {
            self.superseded.insert(new, all);
        }
    }

    fn asserting(&self, fact: Fact) -> &[Term] {
        if self.asserted.contains(&fact) { self.graphs.of(fact) } else { &[] }
    }

    /// The graphs of a published fact, with repeats.
    pub fn of(&self, fact: Fact) -> impl Iterator<Item = Term> {
        let sources = self.superseded.get(&fact).into_iter().flatten().copied().chain([fact]);
        sources.flat_map(|source| self.asserting(source)).copied()
    }

    /// The graphs of the published facts, all under the names that readers see.
    pub fn shown(&self, instance: &Instance, published: impl Iterator<Item = Fact>) -> Graphs {
        let (names, dictionary) = (&instance.pseudonyms, &instance.terms.read());
        let mut shown = Graphs::default();
        for fact in published.take_while(|_| !self.graphs.is_empty()) {
            let graphs = self.of(fact).map(|graph| names.of(graph, dictionary));
            shown.set(names.of_fact(fact, dictionary), graphs);
        }
        shown
    }
}
