//! A store as the evaluator sees it.

use std::cell::RefCell;
use std::convert::Infallible;

use itertools::{Either, Itertools};
use oxrdf::NamedNode;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use tacita_logic::{Term, TermKind};
use tacita_rdf::text;

use super::meter::{Meter, Node, stop};
use super::relation::Relation;
use crate::store::{Entry, Index, Vocabulary};

/// How the name of a relation starts. No query can spell it.
const RELATION: &str = "\0relation ";
/// What a new term costs besides its text.
const TERM_BYTES: usize = 32;

/// The name under which the evaluator finds the relation at this position.
pub fn relation_name(position: usize) -> NamedNode {
    NamedNode::new_unchecked(format!("{RELATION}{position}"))
}

/// The terms of a store, and on top of them those that one query adds.
pub struct Terms<'a> {
    pub vocabulary: &'a RefCell<Vocabulary>,
    pub meter: &'a Meter<'a>,
}

impl Terms<'_> {
    /// The number of a term, and that of its value.
    pub fn intern(&self, term: oxrdf::TermRef<'_>) -> [Term; 2] {
        let (mut vocabulary, text) = (self.vocabulary.borrow_mut(), text::of(term));
        let known = vocabulary.len();
        let term = vocabulary.intern(&text).unwrap_or_else(|refusal| stop(refusal));
        self.meter.hold((vocabulary.len() - known) * (text.len() + TERM_BYTES));
        [term, vocabulary.value(term)]
    }

    pub fn term(&self, term: Term) -> oxrdf::Term {
        self.meter.hold(0);
        if term.is_helper() {
            return relation_name(term.index()).into();
        }
        text::to_term(self.vocabulary.borrow().text(term))
    }
}

#[derive(Clone, Copy)]
pub struct Dataset<'a> {
    pub terms: &'a Terms<'a>,
    pub index: &'a Index,
    pub relations: &'a [Relation],
}

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Node<'a>;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Node<'a>>,
        property: Option<&Node<'a>>,
        object: Option<&Node<'a>>,
        graph: Option<Option<&Node<'a>>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Node<'a>>, Infallible>> + use<'a> {
        let meter = self.terms.meter;
        let key = [subject, property, object].map(|node| node.map(|node| node.value));
        let name = key[1].filter(|name| name.is_helper());
        let triples = match name.and_then(|name| Some((name, self.relations.get(name.index())?))) {
            Some((name, relation)) => {
                // A goal with one argument has the name of its relation as its subject.
                let has_subject = key[0] != Some(name);
                let ends = [subject.filter(|_| has_subject), object];
                let ends = ends.map(|node| node.map(|node| [node.written, node.value]));
                let pairs = relation.pairs(self.index, meter, ends);
                Either::Left(pairs.map(move |[from, to]| {
                    [if has_subject { from } else { [name; 2] }, [name; 2], to]
                }))
            }
            None => {
                let is_same =
                    move |a: &Entry, b: &Entry| key[2].is_some() && a.matched() == b.matched();
                let entries =
                    self.index.scan(key).filter(|e| !e.fact.is_helper()).dedup_by(is_same);
                Either::Right(entries.map(|Entry { fact, value }| {
                    [[fact.subject; 2], [fact.property; 2], [fact.object, value]]
                }))
            }
        };
        let is_default_graph = matches!(graph, Some(None));
        triples.take_while(move |_| is_default_graph).map(move |terms| {
            let [subject, predicate, object] =
                terms.map(|[written, value]| meter.node(written, value));
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<Node<'a>, Infallible> {
        let position = match &term {
            oxrdf::Term::NamedNode(name) => name.as_str().strip_prefix(RELATION),
            _ => None,
        };
        let position = position.and_then(|digits| digits.parse::<u32>().ok());
        let [written, value] = match position.filter(|&at| (at as usize) < self.relations.len()) {
            Some(position) => [Term::new(TermKind::Helper, position); 2],
            None => self.terms.intern(term.as_ref()),
        };
        Ok(self.terms.meter.node(written, value))
    }

    fn externalize_term(&self, node: Node<'a>) -> Result<oxrdf::Term, Infallible> {
        Ok(self.terms.term(node.written))
    }

    /// Expressions see the canonical form, as they do in a policy.
    fn externalize_expression_term(&self, node: Node<'a>) -> Result<ExpressionTerm, Infallible> {
        Ok(self.terms.term(node.value).into())
    }
}
