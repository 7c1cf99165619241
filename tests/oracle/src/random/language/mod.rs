//! Random rules with conditions, paths, lists, variable properties and replacements.
//!
//! A rule is drawn block by block along walks, and its shorthands, lists and filters come last.

mod conditions;
mod filters;
mod replacements;
mod shorthands;
mod values;
mod variables;

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use itertools::Itertools;

use super::vocabulary::Draw;
use super::walk::{Stop, Walk, supports};
use crate::model::links::Scope;
use crate::reasoner::chase::Chase;
use crate::reasoner::hierarchy::Concept;
use crate::reasoner::horn::Predicates;
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Axiom, Binding, Fact, Facts, Pattern, Rule, Term, Variable};

/// This leaves numbers for the blank nodes in the middle of sequences.
const MOST_VARIABLES: usize = 25;
/// Some ontologies alone entail every body that can be drawn.
const ATTEMPTS: usize = 40;

/// What a policy is drawn for.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) axioms: &'a [Axiom],
    pub(super) ontology: &'a Ontology,
    pub(super) data: &'a Facts,
    pub(super) closure: &'a Facts,
}

/// A pattern, with the nodes that it and the blocks before it were drawn at.
#[derive(Default)]
struct Block {
    pattern: Pattern,
    stops: Vec<Stop>,
}

/// A rule in the making.
struct Draft<'a, 'b, 'c> {
    draw: &'a mut Draw<'b>,
    chase: &'a mut Chase<'c>,
    setting: Setting<'a>,
    scope: &'a Scope<'a>,
    /// The predicates that hold of or around every individual.
    trivial: Predicates,
    /// The term at which each `?variable` was drawn.
    witnesses: BTreeMap<Variable, Term>,
    next_variable: Variable,
    /// The stops of the body, once it is drawn.
    given: Vec<Stop>,
    /// The facts that later rules had best hide.
    targets: Vec<Fact>,
}

impl Draw<'_> {
    /// A rule that mostly has instances, and a condition that some matches of its body fail.
    pub(super) fn language_rule(
        &mut self,
        name: &str,
        setting: Setting,
        chase: &mut Chase,
        targets: &mut Vec<Fact>,
        last: bool,
    ) -> Option<Rule> {
        let ontology = setting.ontology;
        let scope =
            Scope::new(ontology, setting.closure, &Rule::new(name, Pattern::default(), Vec::new()));
        let replaces = self.features.replacements && self.chance(55);
        let has_condition = self.features.conditions && self.chance(if replaces { 45 } else { 80 });
        for _ in 0..ATTEMPTS {
            let mut draft = Draft {
                draw: self,
                chase,
                setting,
                scope: &scope,
                trivial: ontology.hierarchy.predicates_around(Concept::Thing),
                witnesses: BTreeMap::new(),
                next_variable: 0,
                given: Vec::new(),
                targets: targets.clone(),
            };
            let rule = draft.rule(name, replaces, has_condition, last);
            let Draft { next_variable, targets: next_targets, .. } = draft;
            let bare = Pattern { filters: Vec::new(), values: Vec::new(), ..rule.body.clone() };
            let bare = Rule::new(name, bare, Vec::new());
            if next_variable > MOST_VARIABLES || ontology.alone_breaks(slice::from_ref(&bare)) {
                continue;
            }
            let variables = bare.body.named_variables();
            let matches = |rule| count_matches(setting, rule, &variables);
            let acceptance = match matches(&rule) {
                0 => 5,
                count if has_condition && count == matches(&bare) => 15,
                _ => 100,
            };
            if self.chance(acceptance) {
                *targets = next_targets;
                return Some(rule);
            }
        }
        None
    }
}

/// How many values `variables` take together in the instances of a rule.
fn count_matches(setting: Setting, rule: &Rule, variables: &[Variable]) -> usize {
    let expansions = setting.ontology.expansions(rule, setting.closure);
    let values = |binding: &Binding| variables.iter().map(|x| binding[x]).collect_vec();
    expansions.iter().flat_map(|e| &e.bindings).map(values).collect::<BTreeSet<_>>().len()
}

impl Draft<'_, '_, '_> {
    fn rule(&mut self, name: &str, replaces: bool, has_condition: bool, last: bool) -> Rule {
        let (mut body, replacement) = match replaces.then(|| self.replacing_body()).flatten() {
            Some((body, replacement)) => (body, Some(replacement)),
            None => (self.body(), None),
        };
        self.list_a_new_variable(&mut body);
        let mut rule = Rule { replacement, ..Rule::new(name, body.pattern, Vec::new()) };
        self.given = named(body.stops);
        let mut given = self.given.clone();
        if has_condition {
            (rule.conditions, given) = self.condition();
        }
        if !self.draw.chance(if last || replaces { 65 } else { 25 }) {
            let sides = if self.draw.features.filters && self.draw.chance(25) { 2 } else { 1 };
            rule.heads = (0..sides).map(|_| self.head(given.clone(), last)).collect();
        }
        self.add_shorthands(&mut rule);
        self.add_values(&mut rule);
        self.add_filters(&mut rule);
        rule
    }

    fn body(&mut self) -> Block {
        let is_open = self.draw.features.variable_predicates && self.draw.chance(30);
        let length = if is_open { 1 } else { self.draw.pick(&[1, 1, 1, 2, 2, 3]) };
        let target = self.draw.rng.choice(self.targets.iter().copied());
        let target = target.filter(|_| self.draw.chance(70));
        let target = self.respelt_fact().or(target);
        let mut body = self.walk(Vec::new(), |walk| {
            target.into_iter().for_each(|fact| walk.cover(fact));
            walk.continue_to(length);
        });
        if is_open {
            self.open_an_atom(&mut body);
        }
        body
    }

    /// Now and then, a fact on which a filter could tell spellings apart.
    fn respelt_fact(&mut self) -> Option<Fact> {
        let respelt =
            self.setting.closure.iter().filter(|&&fact| fact.map(Term::canonical) != fact);
        let fact = self.draw.rng.choice(respelt.copied().collect_vec());
        fact.filter(|_| self.draw.features.comparisons && self.draw.chance(35))
    }

    fn head(&mut self, given: Vec<Stop>, last: bool) -> Pattern {
        let length = self.draw.pick(&[1, 1, 1, 2, 2, 3]);
        let mutated = self.draw.chance(if last { 60 } else { 15 });
        let head = self.walk(given, |walk| {
            walk.continue_to(length);
            if mutated {
                walk.mutate();
            }
        });
        let supports = supports(&head.pattern, &head.stops, self.chase);
        if !supports.is_empty() && self.draw.chance(80) {
            self.targets = supports;
        }
        head.pattern
    }

    fn walk(&mut self, from: Vec<Stop>, go: impl FnOnce(&mut Walk)) -> Block {
        let mut walk = Walk::new(self.draw, self.chase, from, self.next_variable);
        go(&mut walk);
        let Walk { atoms, stops, next_variable, .. } = walk;
        self.next_variable = next_variable;
        for &stop in &stops {
            if let (Argument::Named(x), Some(term)) = (stop.0, self.term_at(stop)) {
                self.witnesses.insert(x, term);
            }
        }
        Block { pattern: Pattern::new(atoms), stops }
    }

    fn term_at(&self, (_, node): Stop) -> Option<Term> {
        self.chase.nodes[usize::from(node)].term
    }

    /// A new `?variable` that stands for `term`.
    fn variable(&mut self, term: Term) -> Variable {
        self.witnesses.insert(self.next_variable, term);
        self.next_variable += 1;
        self.next_variable - 1
    }

    /// A new `?variable` for `term`, that walks can go on from.
    fn stop(&mut self, term: Term, block: &mut Block) -> Argument {
        let argument = Argument::Named(self.variable(term));
        block.stops.push((argument, self.chase.node(term)));
        argument
    }

    fn blank(&mut self) -> Argument {
        self.next_variable += 1;
        Argument::Existential(self.next_variable - 1)
    }
}

/// The stops that another block can use.
fn named(mut stops: Vec<Stop>) -> Vec<Stop> {
    stops.retain(|(argument, _)| matches!(argument, Argument::Named(_)));
    stops
}

/// In how many places of the rule's triple patterns the argument stands.
fn occurrences(rule: &Rule, argument: Argument) -> usize {
    rule.patterns().flat_map(Pattern::places).filter(|&other| other == argument).count()
}

/// The variables that the block at this position in [`Rule::patterns`] may use, out of those that
/// `binds` gives for each block.
fn visible(rule: &Rule, block: usize, binds: impl Fn(&Pattern) -> Vec<Variable>) -> Vec<Variable> {
    let mut variables = binds(&rule.body);
    variables.extend(rule.patterns().nth(block).map(&binds).unwrap_or_default());
    if !(1..=rule.conditions.len()).contains(&block) {
        let sides = rule.conditions.iter().map(|side| BTreeSet::from_iter(binds(side)));
        variables.extend(sides.reduce(|a, b| &a & &b).unwrap_or_default());
    }
    variables.into_iter().unique().collect()
}
