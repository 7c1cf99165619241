//! The documents of one run, and how to name their terms and lines in a message.

use tacita_diagnostic::Place;
use tacita_logic::{Fact, Term};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary, Document, Prefixes, Statement};

use crate::word::Word;

/// A line of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin {
    pub document: usize,
    pub line: u32,
}

/// The ontology files, then the data files.
pub(crate) struct Files<'a> {
    pub documents: Vec<&'a mut Document>,
    pub ontology_count: usize,
    pub dictionary: &'a Dictionary,
    prefixes: Prefixes,
}

impl<'a> Files<'a> {
    pub fn new(
        ontologies: &'a mut [Document],
        data: &'a mut [Document],
        dictionary: &'a Dictionary,
    ) -> Self {
        let ontology_count = ontologies.len();
        let documents: Vec<_> = ontologies.iter_mut().chain(data).collect();
        let mut prefixes = Prefixes::default();
        documents.iter().rev().for_each(|document| prefixes.extend(&document.prefixes));
        Self { documents, ontology_count, dictionary, prefixes }
    }

    pub fn is_ontology(&self, document: usize) -> bool {
        document < self.ontology_count
    }

    /// Every triple that is still in a document.
    pub fn statements(&self) -> impl Iterator<Item = (Fact, Origin)> {
        self.documents.iter().enumerate().flat_map(|(document, content)| {
            content.statements.iter().map(move |s| (s.fact, Origin { document, line: s.line }))
        })
    }

    /// Adds a fact to the default graph of a document.
    pub fn push(&mut self, fact: Fact, origin: Origin) {
        let document = &mut self.documents[origin.document];
        if !document.graphs.is_empty() {
            document.graphs.push(DEFAULT_GRAPH);
        }
        document.statements.push(Statement { fact, line: origin.line });
    }

    pub fn place(&self, origin: Origin) -> Place {
        let name = self.documents[origin.document].name.clone();
        match origin.line {
            0 => Place::File(name),
            line => Place::Line(name, line.into()),
        }
    }

    pub fn word(&self, term: Term) -> Word {
        Word::of(term, self.dictionary)
    }

    pub fn show(&self, term: Term) -> String {
        self.prefixes.show(self.dictionary, term)
    }

    pub fn show_fact(&self, fact: Fact) -> String {
        self.prefixes.show_fact(self.dictionary, fact)
    }
}

/// Keeps the statements that `keep` accepts, which may change them, with their graphs.
pub(crate) fn retain(document: &mut Document, mut keep: impl FnMut(&mut Statement) -> bool) {
    let Document { statements, graphs, .. } = document;
    if graphs.is_empty() {
        return statements.retain_mut(keep);
    }
    let (mut read, mut kept) = (0, 0);
    statements.retain_mut(|statement| {
        let is_kept = keep(statement);
        graphs[kept] = graphs[read];
        read += 1;
        kept += usize::from(is_kept);
        is_kept
    });
    graphs.truncate(kept);
}
