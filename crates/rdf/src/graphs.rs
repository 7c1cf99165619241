//! Which graphs hold which fact.

use foldhash::HashMap;
use smallvec::SmallVec;
use tacita_logic::{Fact, Term};

use crate::{DEFAULT_GRAPH, Dictionary, Document};

/// The graphs of the facts that are in a named graph. Any other fact is in the default graph alone.
#[derive(Clone, Debug, Default)]
pub struct Graphs(HashMap<Fact, SmallVec<[Term; 2]>>);

impl Graphs {
    /// The graphs of all statements of some documents.
    pub fn of_documents(documents: &[Document]) -> Self {
        let quads = || {
            documents.iter().flat_map(|document| {
                let graphs =
                    document.graphs.iter().copied().chain(std::iter::repeat(DEFAULT_GRAPH));
                document.statements.iter().map(|statement| statement.fact).zip(graphs)
            })
        };
        let mut graphs = Self::default();
        if documents.iter().any(|document| !document.graphs.is_empty()) {
            let named = quads().filter(|(_, graph)| *graph != DEFAULT_GRAPH);
            named.for_each(|(fact, graph)| graphs.0.entry(fact).or_default().push(graph));
            for (fact, graph) in quads().filter(|(_, graph)| *graph == DEFAULT_GRAPH) {
                graphs.0.entry(fact).and_modify(|own| own.push(graph));
            }
            graphs.0.values_mut().for_each(make_set);
        }
        graphs
    }

    /// Whether no fact is in a named graph.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The graphs of a fact, each once, in no order that means anything.
    pub fn of(&self, fact: Fact) -> &[Term] {
        self.0.get(&fact).map_or(&[DEFAULT_GRAPH], |graphs| graphs)
    }

    /// Puts a fact into these graphs and no others. With none, it is forgotten.
    pub fn set(&mut self, fact: Fact, graphs: impl IntoIterator<Item = Term>) {
        let mut graphs = graphs.into_iter().collect();
        make_set(&mut graphs);
        if graphs.iter().all(|graph| *graph == DEFAULT_GRAPH) {
            self.0.remove(&fact);
        } else {
            self.0.insert(fact, graphs);
        }
    }

    /// Makes up the labels for some facts in their graphs. Call it before they are sorted, which
    /// would label their nodes without regard to graphs.
    pub fn label(&self, facts: impl IntoIterator<Item = Fact>, dictionary: &Dictionary) {
        if !self.is_empty() {
            let facts = facts.into_iter();
            dictionary
                .label_graphs(facts.flat_map(|f| self.of(f).iter().map(move |graph| (f, *graph))));
        }
    }

    /// Each fact that is in a named graph, with all its graphs.
    pub fn iter(&self) -> impl Iterator<Item = (Fact, &[Term])> {
        self.0.iter().map(|(fact, graphs)| (*fact, &graphs[..]))
    }
}

fn make_set(graphs: &mut SmallVec<[Term; 2]>) {
    graphs.sort_unstable();
    graphs.dedup();
}
