//! Fills the template of a `CONSTRUCT`. The evaluator would give its blank nodes random labels.

use std::collections::BTreeMap;

use foldhash::HashMap;
use oxrdf::{BlankNode, Term, Triple};
use spareval::QuerySolution;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use crate::answers::line;
use crate::store::Vocabulary;

pub struct Graph<'a> {
    template: &'a [TriplePattern],
    /// Has the labels that a new blank node must avoid.
    vocabulary: &'a Vocabulary,
    labels: usize,
    triples: BTreeMap<String, Triple>,
}

impl<'a> Graph<'a> {
    pub fn new(template: &'a [TriplePattern], vocabulary: &'a Vocabulary) -> Self {
        Self { template, vocabulary, labels: 0, triples: BTreeMap::new() }
    }

    /// Adds the triples of a solution that RDF can state. Returns the bytes of the new ones.
    pub fn add(&mut self, solution: &QuerySolution) -> usize {
        let (mut nodes, mut bytes) = (HashMap::default(), 0);
        for pattern in self.template {
            let mut term = |pattern: &TermPattern| -> Option<Term> {
                Some(match pattern {
                    TermPattern::NamedNode(iri) => iri.clone().into(),
                    TermPattern::Literal(literal) => literal.clone().into(),
                    TermPattern::Variable(name) => solution.get(name)?.clone(),
                    TermPattern::BlankNode(node) => {
                        nodes.entry(node.clone()).or_insert_with(|| self.new_node()).clone().into()
                    }
                })
            };
            let property = match &pattern.predicate {
                NamedNodePattern::NamedNode(iri) => Some(iri.clone().into()),
                NamedNodePattern::Variable(name) => solution.get(name).cloned(),
            };
            let terms = term(&pattern.subject).zip(property).zip(term(&pattern.object));
            if let Some(Ok(triple)) = terms.map(|((s, p), o)| Triple::from_terms(s, p, o)) {
                let line = line(&triple);
                let length = line.len();
                bytes += self.triples.insert(line, triple).map_or(length, |_| 0);
            }
        }
        bytes
    }

    pub fn into_sorted(self) -> Vec<Triple> {
        self.triples.into_values().collect()
    }

    fn new_node(&mut self) -> BlankNode {
        loop {
            self.labels += 1;
            let label = format!("new{}", self.labels);
            if self.vocabulary.find(&format!("_:{label}")).is_none() {
                return BlankNode::new_unchecked(label);
            }
        }
    }
}
