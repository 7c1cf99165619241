//! Rules over one set of facts: each binding of each body, and whether its head holds.

use crate::reasoner::chase::Chase;
use crate::reasoner::hierarchy::Hierarchy;
use crate::reasoner::matching::{
    Matches, Row, Search, UNBOUND_ROW, bits, components, forget, mentioned,
};
use crate::reasoner::set::Set;
use crate::{Binding, Facts, Pattern, Rule, Term};

/// A binding, with the minimal images of the body under it.
pub(crate) struct Demand {
    row: Row,
    /// The part of the binding that the heads mention.
    frontier: Row,
    pub(crate) images: Vec<Set>,
}

pub(crate) struct Grounding<'a> {
    pub(crate) chase: Chase<'a>,
    pub(crate) rules: &'a [Rule],
    /// The demands of each rule.
    pub(crate) demands: Vec<Vec<Demand>>,
}

/// The chase of `facts`, with a node for every kind of term that `rules` can tell apart.
pub(crate) fn chase_for<'a>(hierarchy: &'a Hierarchy, facts: &Facts, rules: &[Rule]) -> Chase<'a> {
    let mut chase = Chase::new(hierarchy, facts);
    for rule in rules {
        // A connected pattern reaches at most one term that is in no fact.
        let parts = |pattern: &Pattern| components(pattern).len() + pattern.links.len();
        let parts: usize = rule.patterns().map(parts).sum();
        let landmarks = rule.patterns().flat_map(|pattern| pattern.landmarks());
        for term in landmarks.chain((0..parts).map(Term::Elsewhere)) {
            chase.node(term);
        }
    }
    chase
}

impl<'a> Grounding<'a> {
    pub(crate) fn new(hierarchy: &'a Hierarchy, facts: &Facts, rules: &'a [Rule]) -> Self {
        let mut chase = chase_for(hierarchy, facts, rules);
        let demands_of = |rule: &Rule| {
            let in_heads = rule.heads.iter().fold(0, |all, head| all | mentioned(head));
            let private = bits(rule.body.named_variables()) & !in_heads;
            let matches = chase.search(Search::body(&rule.body), [UNBOUND_ROW]).into_iter();
            matches
                .map(|(row, images)| Demand { row, frontier: forget(row, private), images })
                .collect()
        };
        let demands = rules.iter().map(demands_of).collect();
        Self { chase, rules, demands }
    }

    /// The demands of a rule whose heads `facts` do not entail.
    pub(crate) fn failing(&mut self, rule: usize, facts: &Set) -> Vec<&Demand> {
        let holding = self.match_heads(rule, Some(facts));
        self.demands[rule].iter().filter(|demand| !holding.contains_key(&demand.frontier)).collect()
    }

    /// The bindings of a rule whose heads the facts as a whole do not entail.
    pub(crate) fn violating_bindings(&mut self, rule: usize) -> Vec<Binding> {
        let everything = self.chase.everything();
        self.violations(rule, &everything).into_iter().map(|(binding, _)| binding).collect()
    }

    /// The bindings of a rule whose heads `facts` do not entail, each with its minimal images.
    pub(crate) fn violations(&mut self, rule: usize, facts: &Set) -> Vec<(Binding, Vec<Set>)> {
        let failing = self.failing(rule, facts).into_iter();
        let failing: Vec<_> = failing.map(|demand| (demand.row, demand.images.clone())).collect();
        let named = self.rules[rule].body.named_variables();
        let binding = |row| named.iter().map(|&x| (x, self.chase.value(&row, x))).collect();
        failing.into_iter().map(|(row, images)| (binding(row), images)).collect()
    }

    /// For each demand of a rule, the images of its body and the images of its heads.
    pub(crate) fn implications(&mut self, rule: usize) -> Vec<(Vec<Set>, Vec<Set>)> {
        let heads = self.match_heads(rule, None);
        let supports = |demand: &Demand| heads.get(&demand.frontier).cloned().unwrap_or_default();
        self.demands[rule].iter().map(|demand| (demand.images.clone(), supports(demand))).collect()
    }

    fn match_heads(&mut self, rule: usize, within: Option<&Set>) -> Matches {
        let mut all = Matches::default();
        for head in &self.rules[rule].heads {
            let search =
                within.map_or(Search::head(head), |facts| Search::head(head).within(facts));
            let seeds = self.demands[rule].iter().map(|demand| demand.frontier);
            for (row, images) in self.chase.search(search, seeds) {
                all.entry(row).or_default().extend(images);
            }
        }
        all
    }
}

/// The row that a search under a binding starts from.
pub(super) fn seed(chase: &mut Chase, binding: &Binding) -> Row {
    let mut row = UNBOUND_ROW;
    binding.iter().for_each(|(&variable, &term)| row[variable] = chase.node(term));
    row
}
