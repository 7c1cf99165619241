//! What a release needs from the files besides their facts.

use tacita_logic::{Fact, TermKind};
use tacita_rdf::{Document, Graphs, Prefixes};

/// The graphs, prefixes and annotations of the files. It is empty unless the run is on a release.
#[derive(Default)]
pub struct Form {
    /// The graphs of the data's facts and axioms.
    pub graphs: Graphs,
    /// Those of the data, and then of the ontology. The policy's could give away a secret.
    pub prefixes: Prefixes,
    /// The triples of ontology files that have a text, such as labels.
    pub annotations: Vec<Fact>,
}

impl Form {
    /// Call it while the documents still hold all their triples.
    pub(crate) fn new(ontologies: &[Document], data: &[Document]) -> Self {
        let mut prefixes = Prefixes::default();
        data.iter()
            .chain(ontologies)
            .rev()
            .for_each(|document| prefixes.extend(&document.prefixes));
        let triples = ontologies.iter().flat_map(|d| &d.statements).map(|s| s.fact);
        let annotations = triples.filter(|fact| fact.object.kind() == TermKind::Text).collect();
        Self { graphs: Graphs::of_documents(data), prefixes, annotations }
    }
}
