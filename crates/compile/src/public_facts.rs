//! Sends the rules that public facts can meet through `public-facts.dl`.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr};
use tacita_logic::{Conjunction, Dependency, Horn, Witness};

use crate::breach::Breach;
use crate::builder::Builder;
use crate::compiled::{Limit, Section};
use crate::conjunct::{Conjunct, ConjunctKind};
use crate::goals::Resolver;
use crate::guards::GuardCompiler;
use crate::overlap::Body;
use crate::rules::Compiler;
use crate::source::Minimality;
use crate::syntax::{arg, fails, holds, name, number};

impl Compiler<'_> {
    /// In a release, marks the bodies of those rules, and adds what their images go through.
    pub fn public_facts(&mut self, bodies: &mut [Body<'_>]) -> Result<()> {
        let (theory, Some(stated)) = (self.theory, self.source.release) else { return Ok(()) };
        let possible = &stated.in_closure(theory, self.resolver.rewriter);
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
        conditional.into_iter().try_for_each(|(at, rule)| builder.revealed(*at, rule, self.public))
    }
}

impl Builder {
    /// Derives the bindings that are set aside, and whose condition only the release brings.
    fn revealed(&mut self, index: usize, rule: &Dependency, resolver: Resolver<'_>) -> Result<()> {
        self.section(Section::Rule(index));
        let instances = resolver.rewriter.rewrite_instances(rule);
        let instances = instances.map_err(|_| rule.too_many_rewritings())?;
        let (bound, width) = (rule.named.len(), rule.named.len() + rule.condition_only.len());
        let [with, without] = ["with_release", "without_release"].map(|facts| {
            let name = &format!("rule{index}.{facts}");
            let limit = &self.limit(format!("{name}.matches"), Limit::Images(index));
            self.view(name, width);
            self.comment("The instances whose body public facts alone meet.");
            for instance in instances.iter().filter(|instance| resolver.can_match(instance)) {
                let instance = &grounded(instance, bound);
                let binding = instance.answer[..bound].iter().copied();
                let row =
                    [number(index), Expr::Tuple(binding.clone().map(arg).collect()), Expr::Any];
                let mut given =
                    vec![Conjunct::new(ConjunctKind::Join, holds("set_aside", row), binding)];
                given.extend(self.in_closure(facts, resolver, &instance.goals));
                let mut guards = GuardCompiler { facts, ..self.guard(resolver, name, limit) };
                let body = guards.guarded(instance, &given);
                let head = Atom::new(name, instance.answer.iter().copied().map(arg));
                self.rule(head, body, Some(limit));
            }
            name.clone()
        });
        let terms = (1..=width).map(|n| name(&format!("A{n}"))).collect_vec();
        let binding = Expr::Tuple(terms[..bound].to_vec());
        let body = vec![holds(&with, terms.clone()), fails(&without, terms)];
        self.rule(Atom::new("condition_revealed", [number(index), binding]), body, None);
        Ok(())
    }
}

/// A rewriting in which only the first `bound` terms of the answer can be free.
fn grounded(instance: &Conjunction, bound: usize) -> Conjunction {
    let is_bound = instance.free_variables().all(|v| instance.answer[..bound].contains(&v.into()));
    if is_bound { instance.clone() } else { instance.with_fresh_constants() }
}
