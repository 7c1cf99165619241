//! The order in which blank nodes get their made-up labels.
//!
//! The order of the input will not do: in a dump sorted by person, the nth node belongs to the nth
//! person, even if the link between them is hidden. So nodes are ordered by what is shown of them.

use foldhash::HashMap;

use tacita_logic::{Fact, Term};
use twox_hash::XxHash3_128;

use super::Dictionary;
use crate::DEFAULT_GRAPH;

/// How many links away a difference between two nodes is still seen.
const FARTHEST: usize = 32;

impl Dictionary {
    /// Makes up a label for each blank node in these facts that still needs one.
    ///
    /// Call it with exactly the facts that are about to be shown, published ones first. Labels are
    /// numbered without gaps, in an order that follows from these facts alone.
    pub fn label_blanks_in(&self, facts: impl IntoIterator<Item = Fact>) {
        self.label_graphs(facts.into_iter().map(|fact| (fact, DEFAULT_GRAPH)));
    }

    /// [`Self::label_blanks_in`] for facts in graphs. It labels the names of the graphs too.
    ///
    /// Call it with all quads before their facts are sorted: nodes that differ only in their graphs
    /// would otherwise be numbered in the order of the input.
    pub fn label_graphs(&self, quads: impl IntoIterator<Item = (Fact, Term)>) {
        if self.blanks.keeps_all_labels() {
            return;
        }
        let waits =
            |quad: &(Fact, Term)| nodes(quad).iter().any(|n| self.blanks.waits_for_label(*n));
        let mut quads: Vec<_> = quads.into_iter().filter(waits).collect();
        quads.sort_unstable();
        quads.dedup();
        let nodes = quads.iter().flat_map(nodes);
        let mut colours: HashMap<Term, u64> =
            nodes.filter(|node| self.blanks.waits_for_label(*node)).map(|node| (node, 0)).collect();
        let mut kinds = 1;
        for _ in 0..FARTHEST {
            colours = self.refine(&quads, &colours);
            let distinct = colours.values().collect::<foldhash::HashSet<_>>().len();
            if std::mem::replace(&mut kinds, distinct) == distinct || distinct == colours.len() {
                break;
            }
        }
        let mut nodes: Vec<_> = colours.into_iter().collect();
        nodes.sort_unstable_by_key(|&(node, colour)| (colour, self.unlabelled_text(node)));
        nodes.into_iter().for_each(|(node, _)| self.label_blanks([node]));
    }

    /// The facts that have a node with no label yet.
    pub fn with_unlabelled_nodes(&self, facts: impl IntoIterator<Item = Fact>) -> Vec<Fact> {
        if self.blanks.keeps_all_labels() {
            return Vec::new();
        }
        let waits =
            |fact: &Fact| fact.terms().iter().any(|term| self.blanks.waits_for_label(*term));
        facts.into_iter().filter(waits).collect()
    }

    /// One step of colour refinement: a node's new colour sums up its facts and its neighbours.
    fn refine(&self, quads: &[(Fact, Term)], colours: &HashMap<Term, u64>) -> HashMap<Term, u64> {
        // A hash that never changes, since a stream must replay to the same labels after an upgrade.
        let hash = |bytes: &[u8]| XxHash3_128::oneshot(bytes) as u64;
        let colour =
            |term| colours.get(&term).copied().unwrap_or_else(|| hash(self.text(term).as_bytes()));
        let mut refined = colours.clone();
        for quad @ (fact, graph) in quads {
            let [s, mut p, o] = fact.terms().map(colour);
            if *graph != DEFAULT_GRAPH {
                p = hash([p, colour(*graph)].map(u64::to_le_bytes).as_flattened());
            }
            let seen = |end: u64| {
                [s, p, o, end, (fact.subject == fact.object).into()].map(u64::to_le_bytes)
            };
            for (end, node) in (0..).zip(nodes(quad)) {
                refined
                    .entry(node)
                    .and_modify(|sum| *sum = sum.wrapping_add(hash(seen(end).as_flattened())));
            }
        }
        refined
    }
}

/// The places of a quad that can hold a blank node.
fn nodes((fact, graph): &(Fact, Term)) -> [Term; 3] {
    [fact.subject, fact.object, *graph]
}
