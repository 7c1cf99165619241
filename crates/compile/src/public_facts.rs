//! Sends the rules that public facts can meet through `public-facts.dl`.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr};
use tacita_logic::{Conjunction, Dependency, Horn, Variable, Witness};

use crate::breach::Breach;
use crate::builder::Builder;
use crate::compiled::{Limit, Section};
use crate::conjunct::{Conjunct, ConjunctKind};
use crate::goals::Resolver;
use crate::guards::GuardCompiler;
use crate::overlap::Body;
use crate::rules::Compiler;
use crate::source::Minimality;
use crate::syntax::{arg, fails, holds, number, variables};

/// The facts that a reader has with the release, and without it.
const WITH: &str = "with_release";
const WITHOUT: &str = "without_release";

impl Compiler<'_> {
    /// In a release, marks the bodies of those rules, and adds what their images go through.
    pub fn public_facts(&mut self, bodies: &mut [Body<'_>]) -> Result<()> {
        let (theory, Some(release)) = (self.theory, self.source.release) else { return Ok(()) };
        let possible = &release.public.in_closure(theory, self.resolver.rewriter);
        let can_be_public =
            |goal: &Vec<Witness>| goal.iter().any(|kind| possible.contains(kind.predicate()));
        let mut rules = Vec::new();
        for own in bodies.chunk_by_mut(|a, b| a.rule == b.rule) {
            if own.iter().flat_map(|body| &body.witnesses).any(can_be_public) {
                rules.push(own[0].rule);
                for body in own {
                    body.public_goals = body.witnesses.iter().map(can_be_public).collect();
                    body.is_listed = true;
                }
            }
        }
        if rules.is_empty() {
            return Ok(());
        }

        let builder = &mut self.builder;
        builder.include("public-facts")?;
        builder.include(match self.minimality {
            Minimality::AcrossRules => "public_facts_under_mpv",
            Minimality::PerBinding => "public_facts_under_ampv",
        })?;
        let is_known = |horn: &Horn| theory.ontology.axiom(horn.axiom).is_public;
        builder.closure("public", theory, Resolver { possible, ..self.public }, is_known)?;

        let rules = rules.into_iter().filter_map(|at| Some((at, theory.dependencies.get(at)?)));
        let rules = rules.filter(|(_, rule)| rule.horn().is_none()).collect_vec();
        builder.table("breach_numbers").extend(rules.iter().flat_map(|r| Breach::numbers(r.0)));
        let conditional = rules.iter().filter(|(_, rule)| !rule.condition.is_empty()).collect_vec();
        if !conditional.is_empty() {
            builder.include("revealed_conditions")?;
            builder.closure("released", theory, self.public, is_known)?;
        }
        for (index, rule) in &conditional {
            builder.instances(*index, rule, self.public)?;
        }
        conditional.iter().for_each(|(index, rule)| builder.revealed(*index, rule, &rules));
        Ok(())
    }
}

impl Builder {
    /// Derives the instances of a rule that are set aside, as a reader knows them with the release
    /// and without it.
    fn instances(&mut self, index: usize, rule: &Dependency, resolver: Resolver<'_>) -> Result<()> {
        self.section(Section::Rule(index));
        let rewritings = resolver.rewriter.rewrite_instances(rule);
        let rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
        for facts in [WITH, WITHOUT] {
            let name = &format!("rule{index}.{facts}");
            let limit = &self.limit(format!("{name}.matches"), Limit::Images(index));
            self.view(name, instance_variables(rule).len());
            for rewriting in rewritings.iter().filter(|one| resolver.can_match(one)) {
                let rewriting = &grounded(rewriting, rule.named.len());
                let binding = rewriting.answer[..rule.named.len()].iter().copied();
                let row =
                    [number(index), Expr::Tuple(binding.clone().map(arg).collect()), Expr::Any];
                let mut given =
                    vec![Conjunct::new(ConjunctKind::Join, holds("set_aside", row), binding)];
                given.extend(self.in_closure(facts, resolver, &rewriting.goals));
                let mut guards = GuardCompiler { facts, ..self.guard(resolver, name, limit) };
                let body = guards.guarded(rewriting, &given);
                let head = Atom::new(name, rewriting.answer.iter().copied().map(arg));
                self.rule(head, body, Some(limit));
            }
        }
        Ok(())
    }

    /// Derives the bindings whose condition only the release brings. The sides of a union are rules
    /// of their own, among `all`, and the condition is public if any of them is.
    fn revealed(&mut self, index: usize, rule: &Dependency, all: &[(usize, &Dependency)]) {
        let own = instance_variables(rule);
        let mut body = vec![holds(&format!("rule{index}.{WITH}"), variables(&own))];
        for (other, side) in all.iter().filter(|(_, side)| side.name == rule.name) {
            let needed = instance_variables(side);
            let is_alike = side.body.atoms == rule.body.atoms && !side.condition.is_empty();
            if is_alike && needed.iter().all(|variable| own.contains(variable)) {
                body.push(fails(&format!("rule{other}.{WITHOUT}"), variables(&needed)));
            }
        }
        let binding = Expr::Tuple(variables(&rule.named));
        self.section(Section::Rule(index));
        self.comment("Public facts meet the body, and the release brings the condition.");
        self.rule(Atom::new("condition_revealed", [number(index), binding]), body, None);
    }
}

fn instance_variables(rule: &Dependency) -> Vec<Variable> {
    [&rule.named[..], &rule.condition_only].concat()
}

/// A rewriting in which only the first `bound` terms of the answer can be free.
fn grounded(instance: &Conjunction, bound: usize) -> Conjunction {
    let is_bound = instance.free_variables().all(|v| instance.answer[..bound].contains(&v.into()));
    if is_bound { instance.clone() } else { instance.with_fresh_constants() }
}
