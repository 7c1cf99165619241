//! What repetitions, `rdfs:subClassOf`, and variables as properties or classes stand for.

use std::collections::BTreeSet;
use std::slice;

use itertools::Itertools;

use super::grounding::chase_for;
use crate::instance::atom::Predicate;
use crate::reasoner::chase::{Chase, Source};
use crate::reasoner::hierarchy::Concept;
use crate::reasoner::horn::Predicates;
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Facts, Link, Path, Pattern, Repetition, Role, Rule, TYPE, Term, Values};

/// A relation between named terms.
pub(crate) type Pairs = BTreeSet<(Term, Term)>;

/// The whole closure, as one rule sees it.
pub(crate) struct Scope<'a> {
    pub(super) ontology: &'a Ontology,
    pub(super) chase: Chase<'a>,
    vocabulary: Predicates,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(ontology: &'a Ontology, closure: &Facts, rule: &Rule) -> Self {
        let mut chase = chase_for(&ontology.hierarchy, closure, slice::from_ref(rule));
        let vocabulary = ontology.vocabulary(closure);
        // A path of no steps relates these to themselves too.
        if rule.has_path(|path| matches!(path, Path::Type | Path::SubClassOf | Path::Variable(_))) {
            chase.node(Term::Iri(TYPE));
            for &(Predicate::Class(name) | Predicate::Property(name)) in &vocabulary {
                chase.node(Term::Iri(name));
            }
        }
        Self { ontology, chase, vocabulary }
    }

    /// The union, with no links, that an unfolded pattern stands for.
    pub(super) fn resolved(&self, pattern: &Pattern) -> Vec<Pattern> {
        pattern.substituting(|link| match link.path {
            Path::Type | Path::Variable(_) => {
                self.vocabulary.iter().filter_map(|&predicate| choosing(link, predicate)).collect()
            }
            _ => {
                let rows = self.pairs(&link.path).into_iter().map(|(a, b)| vec![a, b]).collect();
                let values = vec![Values { columns: vec![link.subject, link.object], rows }];
                vec![Pattern { values, ..Pattern::default() }]
            }
        })
    }

    /// The ends of every way along `path` that passes only named terms.
    pub(crate) fn pairs(&self, path: &Path) -> Pairs {
        let nodes = self.chase.nodes.iter().filter_map(|node| Some((node.term?, node)));
        match path {
            Path::Property(name) => {
                let edges =
                    nodes.flat_map(|(from, node)| node.edges.iter().map(move |e| (from, e.0)));
                let edges = edges.filter(|&(_, (_, role))| role == Role::new(name));
                edges
                    .filter_map(|(from, (to, _))| {
                        Some((from, self.chase.nodes[usize::from(to)].term?))
                    })
                    .collect()
            }
            Path::Type => {
                let members = nodes.flat_map(|(x, node)| node.classes.iter().map(move |c| (x, c)));
                let members = members.filter(|(_, (_, source))| matches!(source, Source::AnyOf(_)));
                members.map(|(member, &(class, _))| (member, Term::Iri(class))).collect()
            }
            Path::SubClassOf => self.subclasses(),
            Path::Variable(_) => unreachable!("a variable is never a part of a path"),
            Path::Inverse(path) => self.pairs(path).into_iter().map(|(a, b)| (b, a)).collect(),
            Path::Sequence(first, second) => composed(&self.pairs(first), &self.pairs(second)),
            Path::Either(a, b) => &self.pairs(a) | &self.pairs(b),
            Path::Repeated(step, repetition) => {
                let mut pairs = self.pairs(step);
                let mut known = 0;
                while *repetition != Repetition::AtMostOnce && pairs.len() > known {
                    known = pairs.len();
                    pairs.extend(composed(&pairs, &pairs));
                }
                if *repetition != Repetition::OnceOrMore {
                    pairs.extend(nodes.map(|(term, _)| (term, term)));
                }
                pairs
            }
        }
    }

    /// By the positive QL axioms. Neither `owl:Thing` nor an empty class gets special treatment.
    fn subclasses(&self) -> Pairs {
        let (hierarchy, mut pairs) = (&self.ontology.hierarchy, Pairs::new());
        for predicate in hierarchy.predicates() {
            let Predicate::Class(sub) = predicate else { continue };
            let above = [Concept::Class(sub), Concept::Thing].map(|c| hierarchy.classes_above(c));
            let above = above.into_iter().flatten().filter(|&sup| sup != sub);
            pairs.extend(above.map(|sup| (Term::Iri(sub), Term::Iri(sup))));
        }
        pairs
    }
}

fn composed(first: &Pairs, second: &Pairs) -> Pairs {
    let ways = first.iter().cartesian_product(second).filter(|((_, b), (c, _))| b == c);
    ways.map(|(&(a, _), &(_, d))| (a, d)).collect()
}

/// What a link with a variable as its property or class says, if that variable is `predicate`.
fn choosing(link: &Link, predicate: Predicate) -> Option<Pattern> {
    let chosen = match (&link.path, predicate) {
        (&Path::Variable(x), Predicate::Property(name)) => vec![(Argument::Named(x), name)],
        (&Path::Variable(x), Predicate::Class(name)) => {
            vec![(Argument::Named(x), TYPE), (link.object, name)]
        }
        (_, Predicate::Class(name)) => vec![(link.object, name)],
        (_, Predicate::Property(_)) => return None,
    };
    let (columns, row) = chosen.into_iter().map(|(column, name)| (column, Term::Iri(name))).unzip();
    let atom = predicate.atom(link.subject, link.object);
    let values = vec![Values { columns, rows: vec![row] }];
    Some(Pattern { values, nontrivial: vec![atom], ..Pattern::new([atom]) })
}
