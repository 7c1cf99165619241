//! Compiles the head of a rule into the relation of the bindings for which it holds.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{
    Arg, Condition, Conjunction, Dependency, FilterId, Pattern, Rewriter, Term, Variable,
};

use crate::builder::Builder;
use crate::goals::Resolver;
use crate::syntax::{arg, condition, holds, variable, variables};

/// The relation of the bindings for which the head of a rule holds.
pub fn head_relation(rule: usize) -> String {
    format!("rule{rule}.head")
}

/// The relation of the bindings for which the body of a rule holds. Heads that leave a variable
/// open take its terms from there.
pub fn demand_relation(rule: usize) -> String {
    format!("rule{rule}.demand")
}

impl Builder {
    pub fn head(
        &mut self,
        index: usize,
        rule: &Dependency,
        resolver: Resolver<'_>,
        limit: &str,
    ) -> Result<()> {
        let (relation, shared) = (head_relation(index), rule.head_variables());
        self.view(&demand_relation(index), shared.len());
        self.comment("The head, on the facts that are still published.");
        let mut part_count = 0;
        for head in &rule.heads {
            let (parts, conditions) = head.split(&shared);
            let mut all_parts = Vec::new();
            let mut is_covered = shared.is_empty();
            for part in parts {
                let own =
                    shared.iter().copied().filter(|v| part.variables().contains(v)).collect_vec();
                let rewritings = resolver.rewriter.rewrite(&part, &own);
                let rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
                part_count += 1;
                let part = format!("{relation}.part{part_count}");
                self.view(&part, own.len());
                for rewriting in rewritings.iter().filter(|rewriting| resolver.can_match(rewriting))
                {
                    let Some(demand) = open_variables(index, rewriting, &shared, &own) else {
                        continue;
                    };
                    let mut literals = self.in_closure("support", resolver, rewriting);
                    literals.extend(demand);
                    let answer = Atom::new(&part, rewriting.answer.iter().copied().map(arg));
                    self.rule(answer, literals, Some(limit));
                }
                is_covered |= own == shared;
                all_parts.push(holds(&part, variables(&own)));
            }
            // Without the demand, parts on different variables would be multiplied out.
            if !is_covered {
                all_parts.push(holds(&demand_relation(index), variables(&shared)));
            }
            all_parts.extend(conditions.into_iter().map(condition));
            self.rule(Atom::new(&relation, variables(&shared)), all_parts, Some(limit));
        }
        Ok(())
    }
}

/// The literal that binds the free variables of a head's rewriting, if it has any. `None` if one
/// is the head's own: a filter would then have to be tried on every term there is.
fn open_variables(
    rule: usize,
    rewriting: &Conjunction,
    shared: &[Variable],
    own: &[Variable],
) -> Option<Option<Literal>> {
    let free = rewriting.free_variables().collect_vec();
    let args = shared.iter().map(|wanted| {
        let position = own.iter().position(|variable| variable == wanted);
        position.map_or(Expr::Any, |position| arg(rewriting.answer[position]))
    });
    let args = args.collect_vec();
    let are_demanded = free.iter().all(|free| args.contains(&variable(*free)));
    are_demanded.then(|| (!free.is_empty()).then(|| holds(&demand_relation(rule), args)))
}

/// Whether the ontology alone entails a head of the rule, for a body's rewriting with no variables.
pub fn follows_from_ontology(
    rule: &Dependency,
    body: &Conjunction,
    rewriter: &Rewriter<'_>,
    passes: &dyn Fn(FilterId, Term, Term) -> bool,
) -> Result<bool> {
    for head in &rule.heads {
        let bind = |arg| rule.rewritten(body, arg);
        let bound = Pattern {
            atoms: head.atoms.iter().map(|atom| atom.map(bind)).collect(),
            conditions: head.conditions.iter().map(|condition| condition.map(bind)).collect(),
        };
        let rewritings = rewriter.rewrite(&bound, &[]).map_err(|_| rule.too_many_rewritings())?;
        if rewritings.iter().any(|r| r.goals.is_empty() && are_true(&r.conditions, passes)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether conditions are known to hold before there is any data.
pub fn are_true(conditions: &[Condition], passes: &dyn Fn(FilterId, Term, Term) -> bool) -> bool {
    conditions.iter().all(|condition| match *condition {
        Condition::Filter(id, Arg::Constant(a), Arg::Constant(b)) => passes(id, a, b),
        Condition::Distinct(Arg::Constant(a), Arg::Constant(b)) => a != b,
        _ => false,
    })
}
