//! The gates of each rule's body and head.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Conjunction, Dependency, Pattern};

use super::factors::Factor;
use super::gates::Implication;
use super::imager::Imager;
use crate::axioms::SAME;
use crate::compiled::{Limit, Section};
use crate::syntax::{arg, fails};

impl Imager<'_> {
    pub(super) fn rules(&mut self) -> Result<()> {
        let rules = &self.theory.dependencies;
        for (index, rule) in rules.iter().enumerate() {
            self.rule(index, rule)?;
        }
        if self.resolver.witnesses(&SAME).is_empty() {
            return Ok(());
        }
        let (theory, resolver) = (self.theory, self.resolver);
        for predicate in theory.copied().filter(|&copied| resolver.possible.contains(copied)) {
            for rule in theory.copying_rules(predicate, resolver.rewriter)? {
                self.rule(theory.copying_number(), &rule)?;
            }
        }
        Ok(())
    }

    fn rule(&mut self, index: usize, rule: &Dependency) -> Result<()> {
        // A body that the ontology alone entails was judged when the censor was compiled.
        let rewritings =
            rule.rewritings.iter().filter(|r| !r.goals.is_empty() && self.resolver.can_match(r));
        let rewritings = rewritings.map(|rewriting| rewriting.with_fresh_constants()).collect_vec();
        if rewritings.is_empty() {
            return Ok(());
        }
        self.builder.section(Section::Rule(index));
        self.builder.comment(format!("The images of rule {index}, for the search."));
        // Copying is many rules under one number, and each has a count of its own.
        let name = format!("gate{}.images", self.images.gates.len());
        let limit = &self.builder.limit(name, Limit::Images(index));
        let (shared, individuals) = (rule.head_variables(), self.theory.individuals(rule));
        let body = self.gate(shared.len());
        for rewriting in &rewritings {
            let Some(mut product) = self.product(self.resolver, rewriting, None, limit) else {
                continue;
            };
            product.tests.extend(individuals.iter().map(|individual| {
                let term = rule.rewritten(rewriting, *individual);
                Factor { literal: fails("literal", [arg(term)]), args: vec![term], source: None }
            }));
            self.define(body, &rule.head_args(rewriting), product, limit);
        }
        let implication = Implication { rule: index, body, head: self.gate(shared.len()) };
        self.images.implications.push(implication);
        rule.heads.iter().try_for_each(|head| self.head(rule, head, implication, limit))
    }

    fn head(
        &mut self,
        rule: &Dependency,
        head: &Pattern,
        of: Implication,
        limit: &str,
    ) -> Result<()> {
        let shared = rule.head_variables();
        let key = shared.iter().copied().map(Arg::from).collect_vec();
        let (parts, tests) = head.split(&shared);
        let mut factors = vec![Factor { source: None, ..Factor::of_gate(of.body, key.clone()) }];
        for part in &parts {
            factors.push(self.head_part(rule, part, of.body, limit)?);
        }
        let product = self.guarded(
            self.public,
            &Conjunction { tests, ..Conjunction::default() },
            factors,
            limit,
        );
        self.define(of.head, &key, product, limit);
        Ok(())
    }

    fn head_part(
        &mut self,
        rule: &Dependency,
        part: &Pattern,
        body: usize,
        limit: &str,
    ) -> Result<Factor> {
        let resolver = if rule.horn().is_some() { self.resolver } else { self.public };
        let shared = rule.head_variables();
        let own = shared.iter().copied().filter(|v| part.variables().contains(v)).collect_vec();
        let rewritings = resolver.rewriter.rewrite(part, &own);
        let rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
        let own = own.into_iter().map(Arg::from).collect_vec();
        // The commonest part is one goal on the body's variables, and needs no gate of its own.
        if let [only] = &rewritings[..]
            && let ([goal], []) = (&only.goals[..], &only.tests[..])
            && only.answer == own
            && goal.variables().map(Arg::from).sorted().dedup().eq(own.iter().copied().sorted())
            && let Some(factor) =
                self.product(resolver, only, None, limit).and_then(|mut p| p.factors.pop())
        {
            return Ok(factor);
        }
        let gate = self.gate(own.len());
        for rewriting in &rewritings {
            // A filter on the head's own free variable would have to be tried on every term.
            if rewriting.free_variables().any(|free| !rewriting.answer.contains(&free.into())) {
                continue;
            }
            let demand = (rewriting.free_variables().count() > 0).then(|| {
                let demanded = shared.iter().map(|&variable| {
                    let position = own.iter().position(|own| *own == variable.into());
                    position.map_or(variable.into(), |position| rewriting.answer[position])
                });
                Factor { source: None, ..Factor::of_gate(body, demanded.collect()) }
            });
            if let Some(product) = self.product(resolver, rewriting, demand, limit) {
                self.define(gate, &rewriting.answer, product, limit);
            }
        }
        Ok(Factor::of_gate(gate, own))
    }
}
