//! Facts grouped by graph, by subject and by property.

use foldhash::HashMap;
use tacita_logic::{Fact, Term};

use super::sorted::SortedFacts;
use crate::{DEFAULT_GRAPH, Dictionary, Graphs};

/// A graph that is not empty.
pub(super) struct Graph {
    pub name: Term,
    /// In the byte order of their lines.
    pub facts: Vec<Fact>,
}

impl Graph {
    /// The graphs in [`graph_order`]. With no `graphs`, every fact is in the default graph.
    pub fn split(
        facts: &SortedFacts,
        graphs: Option<&Graphs>,
        dictionary: &Dictionary,
    ) -> Vec<Self> {
        let mut by_name = HashMap::<Term, Vec<Fact>>::default();
        if let Some(graphs) = graphs {
            for fact in facts.iter() {
                for name in graphs.of(fact) {
                    by_name.entry(*name).or_default().push(fact);
                }
            }
        } else if !facts.is_empty() {
            by_name.insert(DEFAULT_GRAPH, facts.chunks().concat());
        }
        let mut all: Vec<_> =
            by_name.into_iter().map(|(name, facts)| Self { name, facts }).collect();
        all.sort_unstable_by_key(|graph| graph_order(dictionary, graph.name));
        all
    }

    /// The facts of each subject. None of the slices is empty.
    pub fn descriptions(&self) -> impl Iterator<Item = &[Fact]> {
        self.facts.chunk_by(|a, b| a.subject == b.subject)
    }
}

/// The default graph, and then the others in byte order. N-Quads lines of one fact sort alike.
pub(super) fn graph_order(dictionary: &Dictionary, graph: Term) -> Option<&str> {
    (graph != DEFAULT_GRAPH).then(|| dictionary.text(graph))
}

/// The facts of each property in a description, with `rdf:type` first.
pub(super) fn by_property(description: &[Fact]) -> impl Iterator<Item = &[Fact]> {
    let runs = || description.chunk_by(|a, b| a.property == b.property);
    let is_type = |run: &&[Fact]| run[0].property == Term::TYPE;
    runs().find(is_type).into_iter().chain(runs().filter(move |run| !is_type(run)))
}

/// Each of some terms once, in the order of their first occurrence. Helpers are left out.
pub(super) fn distinct(
    dictionary: &Dictionary,
    terms: impl Iterator<Item = Term>,
) -> impl Iterator<Item = Term> {
    let mut is_seen = vec![false; dictionary.len()];
    terms.filter(move |term| {
        !term.is_helper() && !std::mem::replace(&mut is_seen[term.index()], true)
    })
}
