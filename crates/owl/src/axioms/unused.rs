//! Finds the class expressions that nothing uses. Editors leave them behind, often in pieces.
//!
//! Such an expression says nothing, well formed or not. It must be a tree, with one definition for
//! each node: two definitions, or a cycle, are an axiom to a reasoner that works on triples.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::Term;

use crate::files::Files;
use crate::graph::{Graph, Triple, is_blank};
use crate::word::{Entity, Node, Part, Relation, Word};

/// The blank nodes of all expressions that no axiom and no fact mentions.
pub(super) fn unused_nodes(graph: &Graph, files: &Files) -> HashSet<Term> {
    let objects = graph.triples.iter().map(|triple| triple.fact.object);
    let mut references: HashMap<Term, usize> = HashMap::default();
    objects
        .filter(|&node| is_blank(node))
        .for_each(|node| *references.entry(node).or_default() += 1);
    let in_facts = nodes_in_facts(graph, files);
    let tree = |root: Term| {
        let (mut nodes, mut next) = (vec![root], 0);
        while let Some(&node) = nodes.get(next) {
            let about = &graph.triples[graph.about(node)];
            if in_facts.contains(&node) || !is_one_expression(about) {
                return None;
            }
            for object in about.iter().map(|triple| triple.fact.object) {
                match references.get(&object) {
                    Some(1) => nodes.push(object),
                    None if !graph.is_cell(object) => {}
                    _ => return None,
                }
            }
            next += 1;
        }
        Some(nodes)
    };
    let subjects = graph.triples.iter().map(|triple| triple.fact.subject).dedup();
    let roots = subjects.filter(|&node| is_blank(node) && !references.contains_key(&node));
    roots.filter_map(tree).flatten().collect()
}

/// Whether the triples about a node, in the order of their words, are parts of a single expression.
fn is_one_expression(about: &[Triple]) -> bool {
    let is_part = |word| match word {
        Word::Builds(_) | Word::First | Word::Rest | Word::States(Relation::Inverse) => true,
        Word::Node(node) => node == Node::Restriction,
        Word::Declares(entity) => entity != Entity::Ontology,
        Word::Part(part) => {
            matches!(part, Part::OnProperty | Part::OnProperties | Part::Qualifier | Part::Facets)
        }
        _ => false,
    };
    let is_repeat = |pair| match pair {
        (Word::Builds(_), Word::Builds(_)) => true,
        (Word::Declares(_), _) => false,
        (one, other) => one == other,
    };
    let words = || about.iter().map(|triple| triple.word);
    words().all(is_part) && !words().tuple_windows().any(is_repeat)
}

/// The blank nodes that facts mention, apart from those that list cells, facets and the
/// annotations of an ontology file are about.
fn nodes_in_facts(graph: &Graph, files: &Files) -> HashSet<Term> {
    let mut nodes = HashSet::default();
    for (fact, origin) in files.statements() {
        let is_in_schema = |node| is_blank(node) && !graph.about(node).is_empty();
        if !is_blank(fact.subject) && !is_in_schema(fact.object) {
            continue;
        }
        match files.word(fact.property) {
            Word::First | Word::Rest if graph.is_cell(fact.subject) => {}
            Word::Datatype if fact.object.is_literal() => {}
            Word::Annotation if fact.object.is_literal() && files.is_ontology(origin.document) => {}
            _ => nodes.extend([fact.subject, fact.object]),
        }
    }
    nodes
}
