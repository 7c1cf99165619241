//! The terms of a parsed quad.

use oxrdf::{GraphNameRef, QuadRef, TermRef};

/// The subject, property and object, and then the graph if it is named.
pub(crate) fn terms_of<'a>(quad: impl Into<QuadRef<'a>>) -> impl Iterator<Item = TermRef<'a>> {
    let quad = quad.into();
    let graph = match quad.graph_name {
        GraphNameRef::NamedNode(iri) => Some(iri.into()),
        GraphNameRef::BlankNode(node) => Some(node.into()),
        GraphNameRef::DefaultGraph => None,
    };
    [quad.subject.into(), quad.predicate.into(), quad.object].into_iter().chain(graph)
}
