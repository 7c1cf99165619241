//! Compiles the head of a rule into the relation of the bindings for which it holds.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr};
use tacita_logic::{Arg, Conjunction, Dependency, Rewriter, Test, Variable};

use crate::builder::Builder;
use crate::conjunct::{Conjunct, ConjunctKind};
use crate::goals::Resolver;
use crate::source::Passes;
use crate::syntax::{arg, holds, variables};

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
        let over = |relation: &str, columns: &[Variable]| {
            let literal = holds(relation, variables(columns));
            Conjunct::new(ConjunctKind::Join, literal, columns.iter().copied().map(Arg::from))
        };
        self.comment("The head, on the facts that are still published.");
        let mut part_count = 0;
        for head in &rule.heads {
            let (parts, tests) = head.split(&shared);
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
                    let mut given = self.in_closure("support", resolver, &rewriting.goals);
                    given.extend(demand);
                    let literals = self.guard(resolver, &part, limit).guarded(rewriting, &given);
                    let answer = Atom::new(&part, rewriting.answer.iter().copied().map(arg));
                    self.rule(answer, literals, Some(limit));
                }
                is_covered |= own == shared;
                all_parts.push(over(&part, &own));
            }
            // Without the demand, parts on different variables would be multiplied out.
            if !is_covered {
                all_parts.push(over(&demand_relation(index), &shared));
            }
            let mut guards = self.guard(resolver, &relation, limit);
            let literals =
                guards.guarded(&Conjunction { tests, ..Conjunction::default() }, &all_parts);
            self.rule(Atom::new(&relation, variables(&shared)), literals, Some(limit));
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
) -> Option<Option<Conjunct>> {
    let free = rewriting.free_variables().collect_vec();
    let args =
        shared.iter().map(|wanted| Some(rewriting.answer[own.iter().position(|v| v == wanted)?]));
    let args = args.collect_vec();
    let are_demanded = free.iter().all(|free| args.contains(&Some((*free).into())));
    let demand =
        holds(&demand_relation(rule), args.iter().map(|known| known.map_or(Expr::Any, arg)));
    let demand = Conjunct::new(ConjunctKind::Join, demand, args.into_iter().flatten());
    are_demanded.then(|| (!free.is_empty()).then_some(demand))
}

/// Whether the ontology alone entails a head of the rule, for a body's rewriting with no variables.
pub fn follows_from_ontology(
    rule: &Dependency,
    body: &Conjunction,
    rewriter: &Rewriter<'_>,
    passes: Passes<'_>,
) -> Result<bool> {
    for head in &rule.heads {
        let bound = head.map(|arg| rule.rewritten(body, arg));
        let rewritings = rewriter.rewrite(&bound, &[]).map_err(|_| rule.too_many_rewritings())?;
        if rewritings.iter().any(|r| r.goals.is_empty() && are_true(&r.tests, passes)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether tests are known to hold before there is any data.
pub fn are_true(tests: &[Test], passes: Passes<'_>) -> bool {
    tests.iter().all(|test| {
        let constant = |arg: Arg| if let Arg::Constant(term) = arg { Some(term) } else { None };
        let terms: Option<Vec<_>> = test.args().into_iter().map(constant).collect();
        terms.is_some_and(|terms| match test {
            Test::Filter(filter) => passes(filter.id, &terms),
            _ => !test.is_false(),
        })
    })
}
