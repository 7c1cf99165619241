//! The nodes that restate a triple in order to annotate it: `owl:Axiom` and `owl:Annotation`.

use itertools::Itertools;
use tacita_logic::{Fact, Term};

use super::{Fate, Translator};
use crate::graph::is_blank;
use crate::word::{Node, Part, Word};

const PARTS: [Part; 3] = [Part::AnnotatedSource, Part::AnnotatedProperty, Part::AnnotatedTarget];

fn restates(word: Word) -> bool {
    word == Word::Node(Node::Annotated) || PARTS.map(Word::Part).contains(&word)
}

impl Translator<'_> {
    /// Passes on the annotations of public axioms. What restates anything else is dropped.
    pub(super) fn annotated_axioms(&mut self, order: &[usize]) {
        let graph = self.graph;
        let firsts = order.iter().filter(|&&at| restates(graph.triples[at].word));
        for &first in firsts.unique_by(|&&at| graph.triples[at].fact.subject) {
            let origin = graph.triples[first].origin;
            let node = graph.triples[first].fact.subject;
            let own =
                graph.about(node).filter(|&at| restates(graph.triples[at].word)).collect_vec();
            let restated = self.restated(node);
            let is_schema = restated.is_some_and(|fact| self.is_schema(fact));
            let fate = restated.map_or(Fate::Withheld, |fact| self.fate_of(fact));
            own.iter().for_each(|&at| self.fates[at] = fate);
            if is_schema && fate == Fate::Withheld {
                // The target may be a copy of the axiom's list or expression.
                self.discard(first);
            }
            if is_schema || self.files.is_ontology(origin.document) {
                self.claim(node, fate);
            }
            let is_annotation = self.files.is_ontology(origin.document)
                && restated.is_some_and(|fact| self.is_annotation(fact));
            if !is_schema && !is_annotation {
                self.report.reified(own.len(), || self.files.place(origin));
            }
        }
    }

    fn restated(&self, node: Term) -> Option<Fact> {
        let [subject, property, object] =
            PARTS.map(|part| self.graph.objects(node, Word::Part(part)).exactly_one().ok());
        Some(Fact::new(subject?, property?, object?))
    }

    fn is_schema(&self, fact: Fact) -> bool {
        match self.files.word(fact.property) {
            Word::Type => {
                self.graph.is_expression(fact.object)
                    || self.files.word(fact.object).is_schema_class()
            }
            word => word.is_schema_property(),
        }
    }

    fn is_annotation(&self, fact: Fact) -> bool {
        let vocabulary = &self.schema.vocabulary;
        self.files.word(fact.property) == Word::Annotation
            || vocabulary.annotation_properties.contains(&fact.property)
            || fact.property != Term::TYPE && !vocabulary.properties.contains(&fact.property)
    }

    /// Public only if this very triple is passed on.
    fn fate_of(&self, fact: Fact) -> Fate {
        let key = if fact.property == Term::TYPE { fact.object } else { fact.property };
        let word = self.files.word(key);
        let mut candidates = self.graph.with(fact.subject, word);
        match candidates.find(|&at| self.graph.triples[at].fact == fact) {
            Some(_) if matches!(word, Word::Declares(_)) && !is_blank(fact.subject) => Fate::Public,
            Some(at) if self.is_schema(fact) => self.fates[at].max(Fate::Withheld),
            _ => Fate::Withheld,
        }
    }
}
