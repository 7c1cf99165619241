//! The gates of each rule's body and head.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::{
    Arg, Atom, Condition, Dependency, Horn, Origin, Pattern, Predicate, Term, Variable,
};

use super::factors::{Factor, Product};
use super::{Imager, Implication};
use crate::Limit;
use crate::axioms::SAME;
use crate::syntax::{arg, fails};

/// The variables of copying: the original's term, its equal, and the fact's other term.
const COPYING: [Variable; 3] = [Variable(0), Variable(1), Variable(2)];

impl Imager<'_> {
    pub(super) fn rules(&mut self) -> Result<()> {
        let rules = &self.theory.dependencies;
        for (index, rule) in rules.iter().enumerate() {
            self.rule(index, rule)?;
        }
        self.copying()?.iter().try_for_each(|rule| self.rule(rules.len(), rule))
    }

    /// Copying between equals, as an axiom for each place in each class and property.
    fn copying(&self) -> Result<Vec<Dependency>> {
        if self.resolver.witnesses(&SAME).is_empty() {
            return Ok(Vec::new());
        }
        let [from, to, other] = COPYING.map(Arg::from);
        let copied = self.theory.activation.predicates.keys().copied();
        let copied =
            copied.filter(|&p| self.resolver.possible.contains(p) && p.term() != Term::SAME_AS);
        let originals = copied.flat_map(|predicate| match predicate {
            Predicate::Class(class) => vec![Atom::Class(class, from)],
            Predicate::Property(p) => {
                vec![Atom::Property(p, from, other), Atom::Property(p, other, from)]
            }
        });
        let axiom = self.theory.copying;
        let rules = originals.map(|original| {
            let conclusion = original.map(|arg| if arg == from { to } else { arg });
            let premises = Pattern {
                atoms: vec![Atom::Property(Term::SAME_AS, from, to), original],
                conditions: vec![Condition::Distinct(from, to)],
            };
            let mut rule = Dependency {
                name: self.theory.ontology.axiom(axiom).text.clone(),
                place: None,
                named: premises.variables().unique().collect(),
                body: premises.clone(),
                origin: Origin::Horn(Horn { premises, conclusion, axiom }),
                rewritings: Vec::new(),
                heads: vec![[conclusion].into_iter().collect()],
            };
            let rewritings = self.resolver.rewriter.rewrite(&rule.body, &rule.named);
            rule.rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
            Ok(rule)
        });
        rules.collect()
    }

    fn rule(&mut self, index: usize, rule: &Dependency) -> Result<()> {
        // A body that the ontology alone entails was judged when the censor was compiled.
        let rewritings =
            rule.rewritings.iter().filter(|r| !r.goals.is_empty() && self.resolver.can_match(r));
        let rewritings = rewritings.map(|rewriting| rewriting.with_strangers()).collect_vec();
        if rewritings.is_empty() {
            return Ok(());
        }
        self.builder.comment(format!("The images of rule {index}: {}", rule.name));
        let (shared, limit) = (rule.head_variables(), self.builder.limit(Limit::Images(index)));
        let mut individuals = rule.horn().map(Horn::individuals).unwrap_or_default();
        individuals
            .extend((index == self.theory.dependencies.len()).then_some(Arg::from(COPYING[0])));
        let body = self.gate(shared.len());
        for rewriting in &rewritings {
            let Some(mut product) = self.product(self.resolver, rewriting) else { continue };
            product.tests.extend(individuals.iter().map(|individual| {
                let term = rule.rewritten(rewriting, *individual);
                Factor { literal: fails("literal", [arg(term)]), args: vec![term], source: None }
            }));
            let key = shared.iter().map(|v| rule.rewritten(rewriting, (*v).into())).collect_vec();
            self.define(body, &key, product, limit);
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
        limit: u32,
    ) -> Result<()> {
        let shared = rule.head_variables();
        let key = shared.iter().copied().map(Arg::from).collect_vec();
        let (parts, conditions) = head.split(&shared);
        let mut product = Product {
            factors: vec![Factor { source: None, ..Factor::of_gate(of.body, key.clone()) }],
            tests: conditions.into_iter().map(Factor::of_condition).collect(),
        };
        for part in &parts {
            product.factors.push(self.head_part(rule, part, of.body, limit)?);
        }
        self.define(of.head, &key, product, limit);
        Ok(())
    }

    fn head_part(
        &mut self,
        rule: &Dependency,
        part: &Pattern,
        body: usize,
        limit: u32,
    ) -> Result<Factor> {
        let resolver = if rule.horn().is_some() { self.resolver } else { self.public };
        let shared = rule.head_variables();
        let own = shared.iter().copied().filter(|v| part.variables().contains(v)).collect_vec();
        let rewritings = resolver.rewriter.rewrite(part, &own);
        let rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
        let own = own.into_iter().map(Arg::from).collect_vec();
        // The commonest part is one goal on the body's variables, and needs no gate of its own.
        if let [only] = &rewritings[..]
            && let ([goal], []) = (&only.goals[..], &only.conditions[..])
            && only.answer == own
            && goal.variables().map(Arg::from).sorted().dedup().eq(own.iter().copied().sorted())
            && let Some(factor) = self.product(resolver, only).and_then(|mut p| p.factors.pop())
        {
            return Ok(factor);
        }
        let gate = self.gate(own.len());
        for rewriting in &rewritings {
            // A filter on the head's own free variable would have to be tried on every term.
            if rewriting.free_variables().any(|free| !rewriting.answer.contains(&free.into())) {
                continue;
            }
            let Some(mut product) = self.product(resolver, rewriting) else { continue };
            if rewriting.free_variables().count() > 0 {
                let demanded = shared.iter().map(|&variable| {
                    let position = own.iter().position(|own| *own == variable.into());
                    position.map_or(variable.into(), |position| rewriting.answer[position])
                });
                let demand = Factor::of_gate(body, demanded.collect());
                product.factors.push(Factor { source: None, ..demand });
            }
            self.define(gate, &rewriting.answer, product, limit);
        }
        Ok(Factor::of_gate(gate, own))
    }
}
