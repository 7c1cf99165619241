//! Replaces the basic graph patterns of a query by planned joins, and leaves the rest as it is.

use std::mem::take;

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern};
use tacita_diagnostic::Result;
use tacita_logic::Variable;

use super::dataset::relation_name;
use super::functions;
use super::plan::{Bound, lateral_join};
use super::relation::SAME;
use super::steps::JoinStep;
use super::translator::Translator;
use crate::parse::tree::{operands, parts};
use crate::parse::visible_variables;

impl Translator<'_> {
    /// Translates a pattern in place. `is_set` says that only distinct solutions count.
    pub fn pattern(
        &mut self,
        pattern: &mut GraphPattern,
        bound: &Bound,
        is_set: bool,
    ) -> Result<()> {
        use GraphPattern as P;
        self.grow(1)?;
        let (start, branches) = (self.size, self.branches);
        let mut inside = bound.clone();
        let mut is_inner_set = is_set;
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Join { .. } => {
                *pattern = self.group(take(pattern), bound, is_set)?;
                return Ok(());
            }
            P::LeftJoin { left, right, expression } if is_basic(right) => {
                inside.extend(self.in_scope(left));
                self.pattern(left, bound, is_set)?;
                let all = inside.iter().copied().chain(self.in_scope(right)).collect();
                self.pattern(right, &inside, is_set)?;
                expression.iter_mut().try_for_each(|test| self.expression(test, &all, is_set))?;
                let optional = P::LeftJoin {
                    left: Box::default(),
                    right: take(right),
                    expression: expression.take(),
                };
                *pattern = lateral_join(take(left), optional);
                return Ok(());
            }
            P::Union { .. } => self.branches += 1,
            P::Distinct { .. } => is_inner_set = true,
            P::Slice { .. } => is_inner_set = false,
            P::Project { variables, .. } => {
                inside.retain(|v| variables.contains(&self.variables[v.0 as usize]))
            }
            P::Group { inner, aggregates, .. } => {
                is_inner_set = false;
                // The variables that a translation adds must not tell solutions apart.
                let counts_distinct = AggregateExpression::CountSolutions { distinct: true };
                if aggregates.iter().any(|(_, aggregate)| *aggregate == counts_distinct) {
                    **inner =
                        P::Project { variables: visible_variables(inner), inner: take(inner) };
                }
            }
            _ => {}
        }
        let is_optional = matches!(pattern, P::LeftJoin { .. });
        let (patterns, expressions) = parts(pattern);
        let (mut all, mut last) = (inside.clone(), start);
        for inner in patterns {
            if !expressions.is_empty() {
                all.extend(self.in_scope(inner));
            }
            last = self.size;
            self.pattern(inner, &inside, is_inner_set)?;
        }
        let (before, branches) = (self.size, self.branches - branches);
        expressions.into_iter().try_for_each(|inner| self.expression(inner, &all, is_inner_set))?;
        // The optimiser copies a filter into each side of a union, and plans OPTIONAL twice.
        if matches!(pattern, P::Filter { .. }) {
            self.grow((self.size - before).saturating_mul(branches))?;
        } else if is_optional {
            self.grow(before - last)?;
            *pattern = self.metered(take(pattern));
        }
        functions::guard_pattern(pattern, || {
            oxrdf::Variable::new_unchecked(format!("_:key {}", self.size))
        });
        Ok(())
    }

    /// Translates a join. Its triple patterns and paths come last, and are looked up for each
    /// solution of the other operands.
    fn group(&mut self, group: GraphPattern, bound: &Bound, is_set: bool) -> Result<GraphPattern> {
        let (mut triples, mut steps, mut others) = (Vec::new(), Vec::new(), None);
        let (mut waiting, mut inside) = (vec![group], bound.clone());
        while let Some(mut operand) = waiting.pop() {
            match operand {
                GraphPattern::Join { left, right } => waiting.extend([*right, *left]),
                GraphPattern::Bgp { patterns } => triples.extend(patterns),
                GraphPattern::Path { subject, path, object } => {
                    steps.push(JoinStep::Path(self.arg(&subject), path, self.arg(&object)));
                }
                _ => {
                    inside.extend(self.in_scope(&operand));
                    self.pattern(&mut operand, bound, is_set)?;
                    others = Some(match others {
                        Some(left) => self.metered(GraphPattern::Join {
                            left: Box::new(left),
                            right: Box::new(operand),
                        }),
                        None => operand,
                    });
                }
            }
        }
        steps.extend(self.steps(&triples, is_set)?);
        let joined = self.join(&steps, &inside)?;
        Ok(match others {
            Some(others) if steps.is_empty() => others,
            Some(others) => lateral_join(others, joined),
            None => joined,
        })
    }

    fn expression(
        &mut self,
        expression: &mut Expression,
        bound: &Bound,
        is_set: bool,
    ) -> Result<()> {
        self.grow(1)?;
        if let Expression::Exists(pattern) = expression {
            return self.pattern(pattern, bound, is_set);
        }
        // The optimiser copies the left side of IN for each term on its right.
        let mut copies = if let Expression::In(_, list) = expression { list.len() } else { 0 };
        for operand in operands(expression) {
            let before = self.size;
            self.expression(operand, bound, is_set)?;
            self.grow((self.size - before).saturating_mul(take(&mut copies)))?;
        }
        functions::guard_expression(expression);
        Ok(())
    }

    /// Binds one more variable, so that even a product of empty solutions passes the meter.
    fn metered(&mut self, inner: GraphPattern) -> GraphPattern {
        let variable = self.fresh();
        let variable = self.variables[variable.0 as usize].clone();
        GraphPattern::Extend {
            inner: Box::new(inner),
            variable,
            expression: relation_name(SAME).into(),
        }
    }

    fn in_scope(&mut self, pattern: &GraphPattern) -> Vec<Variable> {
        let mut variables = Vec::new();
        pattern.on_in_scope_variable(|name| variables.push(self.number(name)));
        variables
    }
}

/// Whether the pattern has only triple patterns and paths.
fn is_basic(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Join { left, right } => is_basic(left) && is_basic(right),
        other => matches!(other, GraphPattern::Bgp { .. } | GraphPattern::Path { .. }),
    }
}
