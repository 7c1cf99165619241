//! Roots, and the blank nodes that no published fact ties to one.

use std::collections::BTreeSet;

use crate::model::Model;
use crate::{Facts, Term};

type Nodes = BTreeSet<Term>;

impl Model {
    /// The IRIs of the data, and each blank node that is reached only from blank nodes that it
    /// also reaches.
    pub fn roots(&self) -> BTreeSet<Term> {
        let data = &self.instance.facts;
        let nodes = nodes(data);
        let reaches = |from: Term, to: Term| reached(Nodes::from([from]), data).contains(&to);
        let is_root = |&node: &Term| {
            let mut above = nodes.iter().copied().filter(|&other| reaches(other, node));
            !node.is_blank() || above.all(|other| other.is_blank() && reaches(node, other))
        };
        nodes.iter().copied().filter(is_root).collect()
    }

    /// The blank nodes that no root reaches without a hidden fact. No new fact leads to one, since
    /// a new value is an IRI or a literal.
    pub(super) fn cut_off(&self, hidden: &Facts) -> Nodes {
        let data = &self.instance.facts;
        &nodes(data) - &reached(self.roots(), &(data - hidden))
    }
}

fn nodes(facts: &Facts) -> Nodes {
    facts.iter().flat_map(|fact| fact.arguments()).filter(|term| !term.is_literal()).collect()
}

/// `nodes`, and all that `facts` lead to from them, from subject to object.
fn reached(mut nodes: Nodes, facts: &Facts) -> Nodes {
    loop {
        let leaving = facts.iter().filter(|fact| nodes.contains(&fact.subject));
        let objects: Nodes = leaving.filter_map(|fact| fact.object).collect();
        if objects.is_subset(&nodes) {
            return nodes;
        }
        nodes.extend(objects);
    }
}
