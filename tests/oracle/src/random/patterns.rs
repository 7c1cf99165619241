//! Random rules and queries.

use fastrand::Rng;
use itertools::Itertools;

use super::language::Setting;
use super::vocabulary::{Draw, VALUED};
use super::walk::{Walk, supports};
use crate::reasoner::chase::Chase;
use crate::reasoner::hierarchy::Concept;
use crate::reasoner::horn::Predicates;
use crate::reasoner::ontology::Ontology;
use crate::{
    Argument, Comparison, Fact, Facts, Filter, Instance, Pattern, Query, Rule, Term, Variable,
};

impl Instance {
    /// A union of up to three basic graph patterns, most of which match the closure. Each selected
    /// variable is in an atom that no trivial fact matches, so the answers are finite.
    pub fn random_query(&self, rng: &mut Rng) -> Query {
        let mut draw = Draw { rng, features: self.features };
        let ontology = Ontology::new(&self.axioms);
        let active = ontology.dependencies(draw.predicates().into_iter().collect());
        let mut chase = Chase::new(&ontology.hierarchy, &ontology.closure(&active, &self.facts));
        let trivial = ontology.hierarchy.predicates_around(Concept::Thing);
        let (mut branches, mut next_variable) = (Vec::new(), 2);
        for _ in 0..draw.pick(&[1, 1, 1, 2, 2, 3]) {
            let (length, mutated) = (draw.pick(&[1, 1, 2, 2, 3, 4]), draw.chance(10));
            let mut walk = Walk::new(&mut draw, &mut chase, Vec::new(), next_variable);
            walk.continue_to(length);
            if mutated {
                walk.mutate();
            }
            next_variable = walk.next_variable;
            branches.push(Pattern::new(walk.atoms));
        }
        let selectable = branches.iter().map(|branch| selectable(branch, &trivial)).collect_vec();
        let width = selectable.iter().map(Vec::len).fold(draw.pick(&[0, 1, 1, 2]), usize::min);
        for (branch, selectable) in branches.iter_mut().zip(selectable) {
            let spells_out = draw.chance(50);
            let rename = |argument: Argument| match argument.variable() {
                Some(x) => match selectable[..width].iter().position(|&other| other == x) {
                    Some(column) => Argument::Named(column),
                    None if spells_out => Argument::Named(x),
                    None => argument,
                },
                None => argument,
            };
            branch.atoms.iter_mut().for_each(|atom| *atom = atom.map(rename));
        }
        Query { select: (0..width).collect(), branches }
    }
}

fn selectable(pattern: &Pattern, trivial: &Predicates) -> Vec<Variable> {
    let atoms = pattern.atoms.iter().filter(|atom| !trivial.contains(&atom.key()));
    Pattern::new(atoms.copied()).named_variables()
}

impl Draw<'_> {
    /// A policy whose bodies mostly match the closure.
    pub(super) fn rules(&mut self, setting: Setting) -> Vec<Rule> {
        let Setting { ontology, data, closure, .. } = setting;
        let mut chase = Chase::new(&ontology.hierarchy, closure);
        // Bodies start where it matters most: at what only a Horn axiom gives, or a head rests on.
        let mut targets =
            (closure - &ontology.closure(&Predicates::new(), data)).into_iter().collect_vec();
        let count = self.rng.usize(self.by_size(2..=3, 2..=5)) - usize::from(self.chance(10));
        let mut rules = Vec::new();
        while rules.len() < count {
            let name = format!("r{}", rules.len() + 1);
            let last = rules.len() + 1 == count;
            let rule = (self.features.has_language() && self.chance(80))
                .then(|| self.language_rule(&name, setting, &mut chase, &mut targets, last))
                .flatten()
                .unwrap_or_else(|| self.rule(name, &mut chase, &mut targets, last));
            let refused =
                self.features.universal && ontology.alone_breaks(std::slice::from_ref(&rule));
            if !refused || self.chance(5) {
                rules.push(rule);
            }
            // A head that outlives the asserted fact it came from sets `--asserted-only` apart.
            let implies_a_target = |fact: &&Fact| {
                let implied = ontology.closure(&Predicates::new(), &Facts::from([**fact]));
                targets.iter().any(|target| !data.contains(target) && implied.contains(target))
            };
            let origins = data.iter().filter(implies_a_target).copied().collect_vec();
            if !origins.is_empty() && self.chance(60) {
                targets = origins;
            }
        }
        self.rng.shuffle(&mut rules);
        rules
    }

    /// A rule. The last of a policy tends to fire at once, and the others once their heads go.
    fn rule(
        &mut self,
        name: String,
        chase: &mut Chase,
        targets: &mut Vec<Fact>,
        last: bool,
    ) -> Rule {
        let length = if self.chance(4) {
            self.rng.usize(5..=8)
        } else {
            self.pick(&[1, 1, 2, 2, 2, 2, 3, 3, 4])
        };
        let target = if self.chance(80) { self.rng.choice(targets.iter().copied()) } else { None };
        let mut walk = Walk::new(self, chase, Vec::new(), 0);
        target.into_iter().for_each(|fact| walk.cover(fact));
        walk.continue_to(length);
        let Walk { atoms, mut stops, mut next_variable, .. } = walk;
        let mut body = Pattern::new(atoms);
        self.add_filter(&mut body, &[]);
        if self.features.universal {
            body.filters.retain(|filter| matches!(filter, Filter::Different(..)));
        }
        stops.retain(|(argument, _)| matches!(argument, Argument::Named(_)));
        let sides = match self.chance(if last { 60 } else { 12 }) {
            true => 0,
            false if self.features.filters && self.chance(35) => 2,
            false => 1,
        };
        let mut heads = Vec::new();
        for _ in 0..sides {
            let length = if self.chance(3) {
                self.rng.usize(5..=16)
            } else {
                self.pick(&[1, 1, 1, 1, 2, 2, 3, 4])
            };
            let mutated = self.chance(if last { 80 } else { 15 });
            let mut walk = Walk::new(self, chase, stops.clone(), next_variable);
            walk.continue_to(length);
            if mutated {
                walk.mutate();
            }
            next_variable = walk.next_variable;
            let Walk { atoms, stops, .. } = walk;
            let mut head = Pattern::new(atoms);
            let supports = supports(&head, &stops, chase);
            if !supports.is_empty() && self.chance(80) {
                *targets = supports;
            }
            // The product does not try a filter on every term there is. It fails closed, and no
            // exact model agrees with that.
            if !self.features.universal {
                self.add_filter(&mut head, &body.named_variables());
            }
            heads.push(head);
        }
        Rule::new(&name, body, heads)
    }

    /// Now and then, filters the pattern's own `?variables` or those that it is `given`.
    fn add_filter(&mut self, pattern: &mut Pattern, given: &[Variable]) {
        let variables = pattern
            .named_variables()
            .into_iter()
            .chain(given.iter().copied())
            .unique()
            .collect_vec();
        if !self.features.filters || variables.is_empty() {
            return;
        }
        let valued = pattern.atoms.iter().filter(|atom| VALUED.contains(&atom.predicate));
        let value =
            valued.filter_map(|atom| atom.object?.variable()).find(|x| variables.contains(x));
        if !self.chance(if value.is_some() { 70 } else { 25 }) {
            return;
        }
        let (x, y) = (self.pick(&variables), self.pick(&variables));
        let order = self.pick(&[Comparison::Less, Comparison::AtLeast]);
        let equality = self.pick(&[Comparison::Equal, Comparison::NotEqual]);
        pattern.filters.push(match (self.rng.u8(..10), value) {
            (0..5, Some(value)) => Filter::Compare(value, order, Term::number(18)),
            (5..8, Some(value)) => Filter::Compare(value, equality, self.canonical_literal()),
            (0, None) => Filter::Compare(x, order, Term::number(18)),
            (1 | 8, _) if x != y => Filter::Same(x, y),
            (2, None) => Filter::NotLiteral(x),
            _ if x != y => Filter::Different(x, y),
            _ => Filter::Compare(x, equality, self.iri()),
        });
    }
}
