//! Turns a conjunction into small joins, by eliminating one variable after the other.
//!
//! `?x :p ?a . ?x :q ?b` becomes "some `?a`" and "some `?b`" for each `?x`, so a hub has as many
//! rows as facts, and not one for each pair.

use itertools::Itertools;
use tacita_engine::{Atom, Literal};
use tacita_logic::{Arg, Conjunction, Variable};

use super::gates::{Gate, GateInput, Join, Operand};
use super::imager::Imager;
use crate::conjunct::{Conjunct, ConjunctKind};
use crate::goals::Resolver;
use crate::syntax::{arg, holds};

/// A literal of a conjunction, with its terms.
pub struct Factor {
    pub literal: Literal,
    pub args: Vec<Arg>,
    /// What has to be published for it. With none, it only restricts the terms.
    pub source: Option<GateInput>,
}

/// A conjunction.
#[derive(Default)]
pub struct Product {
    /// The literals that bind variables.
    pub factors: Vec<Factor>,
    /// The literals that only test them.
    pub tests: Vec<Factor>,
}

impl Factor {
    pub fn of_gate(gate: usize, key: Vec<Arg>) -> Self {
        let literal = holds(&gate_relation(gate), key.iter().copied().map(arg));
        Self { literal, args: key, source: Some(GateInput::Gate(gate)) }
    }

    fn variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.args.iter().filter_map(|arg| arg.variable())
    }
}

impl Product {
    fn variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.factors.iter().chain(&self.tests).flat_map(Factor::variables)
    }

    /// The variables of the smallest join after which `variable` is not needed.
    fn around(&self, variable: Variable) -> Vec<Variable> {
        let tests = self.tests.iter().filter(|test| test.variables().contains(&variable));
        let tested = tests.flat_map(Factor::variables).chain([variable]).collect_vec();
        let binding = self.factors.iter().filter(|f| f.variables().any(|v| tested.contains(&v)));
        binding.flat_map(Factor::variables).unique().collect()
    }

    /// Takes out the literals that have no other variables than these.
    fn take_within(&mut self, variables: &[Variable]) -> Self {
        let is_within = |factor: &mut Factor| factor.variables().all(|v| variables.contains(&v));
        Self {
            factors: self.factors.extract_if(.., is_within).collect(),
            tests: self.tests.extract_if(.., is_within).collect(),
        }
    }
}

fn gate_relation(gate: usize) -> String {
    format!("gate{gate}")
}

impl Imager<'_> {
    /// Adds a gate that holds nowhere yet.
    pub(super) fn gate(&mut self, key_width: usize) -> usize {
        let gate = self.images.gates.len();
        self.builder.view(&gate_relation(gate), key_width);
        self.images.gates.push(Gate { key_width, joins: Vec::new() });
        gate
    }

    /// The goals and guards of a rewriting, unless some goal can have no witness. `demand` binds its
    /// free variables.
    pub(super) fn product(
        &mut self,
        resolver: Resolver<'_>,
        all: &Conjunction,
        demand: Option<Factor>,
        limit: &str,
    ) -> Option<Product> {
        resolver.can_match(all).then_some(())?;
        let factors = all.goals.iter().map(|goal| {
            let witnesses = resolver.witnesses(goal);
            self.builder.list("imaged", witnesses.iter().map(|w| w.predicate().term()));
            let numbered = self.builder.goal("image", goal, witnesses);
            let source = Some(GateInput::Goal(numbered.id as u32));
            Factor { literal: numbered.met(), args: goal.args().collect(), source }
        });
        let factors = factors.chain(demand).collect();
        Some(self.guarded(resolver, all, factors, limit))
    }

    /// The product of some factors and the guards of a conjunction, which are in no image.
    pub(super) fn guarded(
        &mut self,
        resolver: Resolver<'_>,
        all: &Conjunction,
        factors: Vec<Factor>,
        limit: &str,
    ) -> Product {
        let given = factors
            .iter()
            .map(|f| Conjunct::new(ConjunctKind::Join, f.literal.clone(), f.args.clone()));
        let mut compiler = self.builder.guard(resolver, "image", limit);
        let guards = compiler.guards(all, &given.collect_vec());
        let mut product = Product { factors, tests: Vec::new() };
        for guard in guards {
            let side = if guard.binds() { &mut product.factors } else { &mut product.tests };
            let args = guard.variables.into_iter().map(Arg::from).collect();
            side.push(Factor { literal: guard.literal, args, source: None });
        }
        product
    }

    /// Makes a gate hold at `key` wherever the product does.
    pub(super) fn define(&mut self, gate: usize, key: &[Arg], mut product: Product, limit: &str) {
        loop {
            let others = product.variables().unique().filter(|v| !key.contains(&(*v).into()));
            let smallest = others.map(|variable| product.around(variable)).min_by_key(Vec::len);
            let is_proper = |some: &Vec<_>| some.len() < product.variables().unique().count();
            let Some(variables) = smallest.filter(is_proper) else {
                return self.join(gate, key, product, limit);
            };
            let inner = product.take_within(&variables);
            let is_needed =
                |v: &Variable| key.contains(&(*v).into()) || product.variables().contains(v);
            let inner_key = variables.into_iter().filter(is_needed).map(Arg::from).collect_vec();
            let inner_gate = self.gate(inner_key.len());
            self.join(inner_gate, &inner_key, inner, limit);
            product.factors.push(Factor::of_gate(inner_gate, inner_key));
        }
    }

    fn join(&mut self, gate: usize, key: &[Arg], product: Product, limit: &str) {
        let others = product.variables().unique().map(Arg::from).filter(|v| !key.contains(v));
        let columns = key.iter().copied().chain(others).collect_vec();
        let operand = |wanted: &Arg| match *wanted {
            Arg::Constant(term) => Some(Operand::Constant(term)),
            Arg::Variable(_) => columns.iter().position(|c| c == wanted).map(Operand::Column),
        };
        let inputs = (product.factors.iter())
            .filter_map(|f| Some((f.source?, f.args.iter().filter_map(operand).collect())));
        let joins = &mut self.images.gates[gate].joins;
        let relation = format!("{}.join{}", gate_relation(gate), joins.len() + 1);
        joins.push(Join {
            relation: relation.clone(),
            width: columns.len().max(1),
            rows: Vec::new(),
            inputs: inputs.collect(),
        });

        let row = Atom::new(&relation, columns.iter().copied().map(arg));
        let literals = product.factors.into_iter().chain(product.tests).map(|f| f.literal);
        self.builder.view(&relation, columns.len()).is_output = true;
        self.builder.rule(row.clone(), literals.collect(), Some(limit));
        let head = Atom::new(gate_relation(gate), key.iter().copied().map(arg));
        self.builder.rule(head, vec![Literal::Holds(row)], None);
    }
}
