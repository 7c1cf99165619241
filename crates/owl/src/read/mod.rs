//! Parses one axiom out of the schema graph, and notes the triples that it is made of.

mod axiom;
mod class;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_logic::{Role, Term};

use crate::Vocabulary;
use crate::files::Files;
use crate::graph::{Graph, is_blank};
use crate::word::{Relation, Word};

/// How deeply expressions may nest. Every function that walks one recurses.
const MAX_DEPTH: usize = 100;
/// The most parts in one axiom. A node that is shared counts at each use.
const MAX_PARTS: usize = 2_000_000;

/// Why an axiom cannot be read.
#[derive(Debug)]
pub(crate) enum Fault {
    Malformed(String),
    PastLimit(String),
}

pub(crate) type Parsed<T> = Result<T, Fault>;

/// What an axiom is made of.
#[derive(Default)]
pub(crate) struct Footprint {
    pub triples: Vec<usize>,
    /// The nodes that are there only for the axiom.
    pub nodes: Vec<Term>,
    pub names_individual: bool,
}

pub(crate) struct Reader<'a> {
    graph: &'a Graph,
    files: &'a Files<'a>,
    vocabulary: &'a mut Vocabulary,
    /// The anonymous nodes that enclose the one being read.
    path: Vec<Term>,
    parts: usize,
    pub footprint: Footprint,
}

impl<'a> Reader<'a> {
    pub fn new(graph: &'a Graph, files: &'a Files, vocabulary: &'a mut Vocabulary) -> Self {
        Self {
            graph,
            files,
            vocabulary,
            path: Vec::new(),
            parts: 0,
            footprint: Footprint::default(),
        }
    }

    fn count(&mut self, parts: usize) -> Parsed<()> {
        self.parts += parts;
        if self.parts > MAX_PARTS {
            return Err(Fault::PastLimit(format!("has more than {MAX_PARTS} parts")));
        }
        Ok(())
    }

    /// Counts a triple as part of the axiom, and gives its object.
    fn take(&mut self, triple: usize) -> Parsed<Term> {
        self.count(1)?;
        self.footprint.triples.push(triple);
        Ok(self.graph.object(triple))
    }

    /// The object of the only triple about `node` with this word, which is spelt `name`.
    fn only(&mut self, node: Term, word: Word, name: &str) -> Parsed<Term> {
        match self.graph.with(node, word).exactly_one() {
            Ok(triple) => self.take(triple),
            Err(found) if found.len() == 0 => Err(Fault::Malformed(format!("{name} is missing"))),
            Err(_) => Err(Fault::Malformed(format!("one node has several values for {name}"))),
        }
    }

    /// Counts a node as part of the axiom, with the triples that say what kind of node it is.
    fn claim(&mut self, node: Term) -> Parsed<()> {
        self.footprint.nodes.push(node);
        for triple in self.graph.about(node) {
            if matches!(self.graph.triples[triple].word, Word::Declares(_) | Word::Node(_)) {
                self.take(triple)?;
            }
        }
        Ok(())
    }

    /// Reads an anonymous node, and guards against cycles and deep nesting.
    fn nested<T>(&mut self, node: Term, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.path.contains(&node) {
            return Err(Fault::Malformed("an expression contains itself".into()));
        }
        if self.path.len() == MAX_DEPTH {
            return Err(Fault::PastLimit(format!("nests more than {MAX_DEPTH} expressions")));
        }
        self.claim(node)?;
        self.path.push(node);
        let result = read(self);
        self.path.pop();
        result
    }

    fn list<T>(&mut self, head: Term, read: fn(&mut Self, Term) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (mut cell, mut items, mut seen) = (head, Vec::new(), HashSet::default());
        while self.files.word(cell) != Word::Nil {
            if !self.graph.is_cell(cell) {
                return Err(self.misplaced(cell, "a list"));
            }
            if !seen.insert(cell) {
                return Err(Fault::Malformed("a list never ends".into()));
            }
            self.footprint.nodes.push(cell);
            let item = self.only(cell, Word::First, "rdf:first")?;
            items.push(read(self, item)?);
            cell = self.only(cell, Word::Rest, "rdf:rest")?;
        }
        Ok(items)
    }

    fn role(&mut self, node: Term) -> Parsed<Role> {
        if is_blank(node) {
            // Any further owl:inverseOf on the node is an axiom of its own.
            let inverses = self.graph.with(node, Word::States(Relation::Inverse));
            let definition = inverses.min_by_key(|&triple| is_blank(self.graph.object(triple)));
            let definition = definition.ok_or_else(|| self.misplaced(node, "a property"))?;
            return self.nested(node, |reader| {
                let inverted = reader.take(definition)?;
                Ok(reader.role(inverted)?.inverse())
            });
        }
        if node.is_literal() {
            return Err(self.misplaced(node, "a property"));
        }
        self.vocabulary.properties.insert(node);
        Ok(Role::forward(node))
    }

    /// An individual, or the value of a literal.
    fn value(&mut self, node: Term) -> Parsed<Term> {
        if node.is_literal() {
            Ok(self.files.dictionary.value(node))
        } else {
            self.individual(node)
        }
    }

    fn individual(&mut self, node: Term) -> Parsed<Term> {
        if node.is_literal() {
            return Err(self.misplaced(node, "an individual"));
        }
        self.footprint.names_individual = true;
        self.vocabulary.individuals.insert(node);
        Ok(node)
    }

    fn misplaced(&self, node: Term, expected: &str) -> Fault {
        Fault::Malformed(if is_blank(node) {
            format!("a blank node stands for {expected}, but its file does not define one")
        } else {
            format!("{} stands where {expected} belongs", self.files.show(node))
        })
    }
}
