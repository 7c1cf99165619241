//! What a release needs from the files besides their facts.

use foldhash::HashSet;
use tacita_logic::{Fact, Term, TermKind};
use tacita_rdf::{Dictionary, Document, Graphs, Prefixes};

/// The built-in properties by which a triple that is restated gives its object.
const RESTATED_OBJECTS: [&str; 2] = [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#object",
    "http://www.w3.org/2002/07/owl#annotatedTarget",
];

/// What reading the axioms takes out of the files. It is empty unless the run is on a release.
#[derive(Default)]
pub struct Form {
    /// The graphs of the data's facts and axioms.
    pub graphs: Graphs,
    /// Those of the data, and then of the ontology. The policy's could give away a secret.
    pub prefixes: Prefixes,
    /// For each ontology file, its triples that have a text, such as labels.
    pub annotations: Vec<Vec<Fact>>,
    /// The blank nodes that hung from a restated triple, or from an axiom that is not passed on.
    pub dropped_links: Vec<Term>,
    /// The triples of the data that lead to a blank node, until [`Self::settle`].
    links: HashSet<Fact>,
}

impl Form {
    /// Call it while the documents still hold all their triples.
    pub(crate) fn new(ontologies: &[Document], data: &[Document]) -> Self {
        let mut prefixes = Prefixes::default();
        data.iter()
            .chain(ontologies)
            .rev()
            .for_each(|document| prefixes.extend(&document.prefixes));
        let texts = |ontology: &Document| {
            ontology.facts().filter(|f| f.object.kind() == TermKind::Text).collect()
        };
        Self {
            graphs: Graphs::of_documents(data),
            prefixes,
            annotations: ontologies.iter().map(texts).collect(),
            dropped_links: Vec::new(),
            links: data.iter().flat_map(Document::facts).filter(|f| f.object.is_blank()).collect(),
        }
    }

    /// Finds the dropped links, once the documents hold only facts. Built-in properties such as
    /// `owl:members` only mention a node, and do not hold it.
    pub(crate) fn settle(
        &mut self,
        data: &[Document],
        passed_on: &[Fact],
        dictionary: &Dictionary,
    ) {
        let mut links = std::mem::take(&mut self.links);
        if links.is_empty() {
            return;
        }
        let kept = data.iter().flat_map(Document::facts).chain(passed_on.iter().copied());
        kept.filter(|fact| fact.object.is_blank()).for_each(|link| _ = links.remove(&link));
        let standard = Prefixes::default();
        let holds = |iri: &str| RESTATED_OBJECTS.contains(&iri) || !standard.covers(iri);
        links.retain(|link| dictionary.iri_of(link.property).is_some_and(holds));
        self.dropped_links = links.into_iter().map(|link| link.object).collect();
    }
}
