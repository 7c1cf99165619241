//! Axioms as one line of Turtle.

use tacita_logic::Term;

use crate::files::Files;
use crate::graph::{Graph, Triple, is_blank};
use crate::word::{Constructor, Entity, Node, Part, Relation, Word};

/// The length in bytes at which a line is cut. It also bounds the recursion below.
const LONGEST_LINE: usize = 200;

/// The axiom that a triple states, with its anonymous parts written out.
pub(crate) fn axiom(triple: &Triple, graph: &Graph, files: &Files) -> String {
    let mut line = Line { graph, files, text: String::new() };
    let subject = triple.fact.subject;
    line.node(subject);
    if !(is_blank(subject) && describes_node(triple.word)) {
        line.text.push(' ');
        line.predicate_and_object(triple);
    }
    if line.is_full() {
        line.text.truncate(line.text.floor_char_boundary(LONGEST_LINE));
        line.text.push('…');
    }
    line.text
}

/// Whether a triple with this word is written inside the brackets of its subject.
fn describes_node(word: Word) -> bool {
    use Relation::{DistinctMembers, Inverse, Members, SourceIndividual};
    match word {
        Word::Node(node) => node != Node::Restriction,
        Word::States(relation) => {
            matches!(relation, Inverse | Members | DistinctMembers | SourceIndividual)
        }
        _ => matches!(word, Word::Builds(_) | Word::Part(_) | Word::Declares(Entity::Datatype)),
    }
}

struct Line<'a> {
    graph: &'a Graph,
    files: &'a Files<'a>,
    text: String,
}

impl Line<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > LONGEST_LINE
    }

    fn predicate_and_object(&mut self, triple: &Triple) {
        match triple.fact.property {
            Term::TYPE => self.text.push('a'),
            property => self.text += &self.files.show(property),
        }
        self.text.push(' ');
        match triple.word {
            Word::Builds(Constructor::HasValue) => {
                self.text += &self.files.show(triple.fact.object)
            }
            _ => self.node(triple.fact.object),
        }
    }

    fn node(&mut self, node: Term) {
        if self.is_full() {
        } else if !is_blank(node) {
            self.text += &self.files.show(node);
        } else if self.graph.is_cell(node) {
            self.list(node);
        } else {
            self.brackets(node);
        }
    }

    fn list(&mut self, head: Term) {
        let graph = self.graph;
        self.text.push('(');
        for cell in
            std::iter::successors(Some(head), |&cell| graph.objects(cell, Word::Rest).next())
        {
            let Some(item) = graph.objects(cell, Word::First).next() else { break };
            if self.is_full() {
                break;
            }
            self.text.push(' ');
            self.node(item);
        }
        self.text += " )";
    }

    fn brackets(&mut self, node: Term) {
        let about = &self.graph.triples[self.graph.about(node)];
        let mut shown: Vec<_> = about.iter().filter(|triple| describes_node(triple.word)).collect();
        shown.sort_by_key(|t| {
            (t.fact.property != Term::TYPE, t.word != Word::Part(Part::OnProperty))
        });
        self.text.push('[');
        for (position, triple) in shown.into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            self.text += if position == 0 { " " } else { " ; " };
            self.predicate_and_object(triple);
        }
        self.text += " ]";
    }
}
