//! The schema triples of all files, indexed by subject.

use std::ops::Range;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::{Fact, Term, TermKind};

use crate::files::Origin;
use crate::word::{Node, Word};

/// A triple that is schema, or may turn out to be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triple {
    pub fact: Fact,
    /// The word of the class in an `rdf:type` triple, and else that of the property.
    pub word: Word,
    /// Its first occurrence, which is in an ontology file if any is.
    pub origin: Origin,
    pub is_in_data: bool,
}

/// Each distinct triple once. A triple is known by its position.
pub(crate) struct Graph {
    pub triples: Vec<Triple>,
    subjects: HashMap<Term, Range<usize>>,
}

impl Graph {
    pub fn new(mut triples: Vec<Triple>) -> Self {
        triples.sort_unstable_by_key(|t| (t.fact.subject, t.word, t.fact, t.origin));
        triples.dedup_by(|copy, first| {
            first.is_in_data |= copy.fact == first.fact && copy.is_in_data;
            copy.fact == first.fact
        });
        let mut subjects = HashMap::default();
        for (at, triple) in triples.iter().enumerate() {
            subjects.entry(triple.fact.subject).or_insert(at..at).end = at + 1;
        }
        Self { triples, subjects }
    }

    /// The triples about a node.
    pub fn about(&self, node: Term) -> Range<usize> {
        self.subjects.get(&node).cloned().unwrap_or_default()
    }

    /// The triples about a node that have this word.
    pub fn with(&self, node: Term, word: Word) -> Range<usize> {
        let about = self.about(node);
        let triples = &self.triples[about.clone()];
        let start = triples.partition_point(|triple| triple.word < word);
        let end = triples.partition_point(|triple| triple.word <= word);
        about.start + start..about.start + end
    }

    pub fn has(&self, node: Term, word: Word) -> bool {
        !self.with(node, word).is_empty()
    }

    pub fn object(&self, triple: usize) -> Term {
        self.triples[triple].fact.object
    }

    pub fn objects(&self, node: Term, word: Word) -> impl Iterator<Item = Term> {
        self.with(node, word).map(|triple| self.object(triple))
    }

    /// Whether the node is an anonymous class, well formed or not.
    pub fn is_expression(&self, node: Term) -> bool {
        is_blank(node)
            && self.triples[self.about(node)].iter().any(|triple| {
                matches!(triple.word, Word::Builds(_) | Word::Node(Node::Restriction))
            })
    }

    pub fn is_cell(&self, node: Term) -> bool {
        self.has(node, Word::First) || self.has(node, Word::Rest)
    }

    /// The positions of all triples, in the order of the files.
    pub fn in_file_order(&self) -> Vec<usize> {
        (0..self.triples.len()).sorted_by_key(|&at| self.triples[at].origin).collect()
    }
}

pub(crate) fn is_blank(term: Term) -> bool {
    term.kind() == TermKind::Blank
}
