//! Trees and cycles of blank nodes, and rules that cut them off or rest on them.

use std::slice;

use itertools::Itertools;

use super::vocabulary::{ABOUT, Draw, PART};
use crate::Argument::{Existential, Named};
use crate::reasoner::ontology::Ontology;
use crate::{Atom, Change, Fact, Facts, Instance, Model, Pattern, Rule, Term};

const NODES: [Term; 3] = [Term::Blank("h"), Term::Blank("i"), Term::Blank("j")];

impl Draw<'_> {
    pub(super) fn add_blank_nodes(&mut self, instance: &mut Instance) {
        let original = instance.facts.clone();
        let mut facts = self.links(&original);
        for node in NODES {
            if self.chance(60) {
                facts.extend(self.fact_about(node, &original));
            }
        }
        let mut rules = vec![self.rule_against_links(&original)];
        if self.chance(60)
            && let Some(&fact) = self.rng.choice(&original)
        {
            facts.insert(0, Fact::property(ABOUT, self.pick(&NODES[..2]), fact.subject));
            rules.push(rule_resting_on_a_node(fact));
        }
        let ontology = Ontology::new(&instance.axioms);
        rules.retain(|rule| !ontology.alone_breaks(slice::from_ref(rule)));
        instance.rules.extend(rules);
        // Equality and transitivity can multiply facts until the model is slow.
        loop {
            instance.facts = original.iter().chain(&facts).copied().collect();
            if Model::new(instance).closure().len() <= self.by_size(50, 90) || facts.pop().is_none()
            {
                return;
            }
        }
    }

    /// Rows that link a blank node, unlink it, move it, or give it a fact.
    pub(super) fn relinking(&mut self, data: &Facts) -> Vec<Change> {
        let links =
            data.iter().filter(|fact| fact.object.is_some_and(Term::is_blank)).collect_vec();
        let (node, other) = (self.pick(&NODES), self.pick(&NODES));
        let parent = if self.chance(55) { self.iri() } else { other };
        match (self.rng.u8(..10), self.rng.choice(links)) {
            (0..3, Some(&link)) => vec![Change::Delete(link)],
            (3..5, Some(&link)) => {
                vec![Change::Delete(link), Change::Add(Fact { subject: parent, ..link })]
            }
            (5, _) => self.fact_about(node, data).into_iter().map(Change::Add).collect(),
            (6, _) => vec![Change::Add(Fact::property(ABOUT, node, self.iri()))],
            _ => vec![Change::Add(self.link(parent, node, data))],
        }
    }

    /// The facts that give the nodes their shape.
    fn links(&mut self, data: &Facts) -> Vec<Fact> {
        let ([h, i, j], owner, other) = (NODES, self.iri(), self.individual());
        let pairs = match self.rng.u8(..10) {
            0..2 => vec![(owner, h), (h, i), (i, j)],
            2 => vec![(owner, h), (h, i), (h, j)],
            // A shared node.
            3..5 => vec![(owner, h), (h, i), (other, self.pick(&[h, i]))],
            // A cycle that hangs from something.
            5..7 => vec![(owner, h), (h, i), (i, h), (i, j)],
            // Cycles that hang from nothing, and a tree that does.
            7 => vec![(h, i), (i, h), (i, j)],
            8 => vec![(h, i), (i, h), (i, j), (j, self.pick(&[h, i]))],
            _ => vec![(h, i), (i, j)],
        };
        pairs.into_iter().map(|(from, to)| self.link(from, to, data)).collect()
    }

    /// Now and then a link has a property of the data, which the other rules and the axioms see.
    fn link(&mut self, from: Term, to: Term, data: &Facts) -> Fact {
        let between_individuals = |fact: &&Fact| {
            fact.object.is_some_and(|object| !object.is_literal() && !self.is_class(object))
        };
        let properties = data.iter().filter(between_individuals).map(|f| f.predicate).collect_vec();
        let borrowed = self.rng.choice(properties).filter(|_| from != to && self.chance(35));
        Fact::property(borrowed.unwrap_or(PART), from, to)
    }

    /// A fact of the data, with `node` as its subject.
    fn fact_about(&mut self, node: Term, data: &Facts) -> Option<Fact> {
        let fact = self.rng.choice(data).filter(|fact| fact.object != Some(node))?;
        Some(Fact { subject: node, ..*fact })
    }

    /// Hides every link, or those of the nodes that have, or lack, a fact like one of the data.
    fn rule_against_links(&mut self, data: &Facts) -> Rule {
        let link =
            Pattern::new([Atom::property(PART, Named(0), self.pick(&[Named(1), Existential(1)]))]);
        let mut rule = Rule::new("links", link, Vec::new());
        let Some(&fact) = self.rng.choice(data) else { return rule };
        let like = Pattern::new([fact.key().atom(Named(0), Existential(2))]);
        match self.rng.u8(..10) {
            0..2 if self.features.conditions => rule.conditions.push(like),
            0..3 => rule.body = rule.body.and(&like),
            3..7 => rule.heads.push(like),
            _ => {}
        }
        rule
    }
}

/// Allows facts like this one only while some node is about their subject.
fn rule_resting_on_a_node(fact: Fact) -> Rule {
    let body = Pattern::new([fact.key().atom(Named(0), Existential(1))]);
    Rule::new(
        "resting",
        body,
        vec![Pattern::new([Atom::property(ABOUT, Existential(2), Named(0))])],
    )
}
