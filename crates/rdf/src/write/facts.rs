//! Single facts as text, and the order of a few.

use oxrdf::{GraphName, NamedOrBlankNode, Quad, Triple};
use tacita_logic::{Fact, Term, TermKind};

use crate::{DEFAULT_GRAPH, Dictionary};

/// Whether RDF can state the fact. One with a helper or a literal subject is never written.
#[inline]
pub(super) fn is_triple(fact: &Fact) -> bool {
    matches!(fact.subject.kind(), TermKind::Iri | TermKind::Blank)
        && fact.property.kind() == TermKind::Iri
        && !fact.object.is_helper()
}

impl Dictionary {
    /// Appends a fact as a line of canonical N-Triples, with its line end.
    #[inline]
    pub fn push_line(&self, text: &mut String, fact: Fact) {
        let [subject, property, object] = fact.terms().map(|term| self.text(term));
        text.reserve(subject.len() + property.len() + object.len() + 5);
        text.push_str(subject);
        text.push(' ');
        text.push_str(property);
        text.push(' ');
        text.push_str(object);
        text.push_str(" .\n");
    }

    /// Appends a fact in a graph as a line of canonical N-Quads, with its line end.
    #[inline]
    pub fn push_quad(&self, text: &mut String, fact: Fact, graph: Term) {
        self.push_line(text, fact);
        if graph != DEFAULT_GRAPH {
            text.truncate(text.len() - ".\n".len());
            text.push_str(self.text(graph));
            text.push_str(" .\n");
        }
    }

    /// The fact in a graph as oxrdf has it, unless RDF cannot state it.
    pub fn quad(&self, fact: Fact, graph: Term) -> Option<Quad> {
        let name = match graph {
            DEFAULT_GRAPH => GraphName::DefaultGraph,
            _ if graph.is_helper() => return None,
            _ => NamedOrBlankNode::try_from(self.term(graph)).ok()?.into(),
        };
        Some(self.triple(fact)?.in_graph(name))
    }

    /// The fact as oxrdf has it, unless RDF cannot state it.
    pub fn triple(&self, fact: Fact) -> Option<Triple> {
        is_triple(&fact).then_some(())?;
        let [subject, property, object] = fact.terms().map(|term| self.term(term));
        Triple::from_terms(subject, property, object).ok()
    }

    /// Does for a few facts what [`crate::SortedFacts`] does, at no cost for the other terms.
    pub fn sort_facts(&self, facts: &mut Vec<Fact>) {
        facts.retain(is_triple);
        self.label_blanks_in(facts.iter().copied());
        facts.sort_unstable_by_key(|fact| fact.terms().map(|term| self.text(term)));
        facts.dedup();
    }
}
