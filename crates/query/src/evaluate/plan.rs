//! Orders the steps of a join by the numbers of facts, and writes them as nested loops.

use foldhash::HashSet;
use itertools::Itertools;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Variable};

use super::dataset::relation_name;
use super::steps::JoinStep;
use super::translator::Translator;

/// A guess at how many nodes a path reaches from one.
const PATH_REACH: f64 = 50.0;

/// The variables that are likely to be bound. Only the speed depends on them.
pub type Bound = HashSet<Variable>;

impl Translator<'_> {
    /// The join of the steps. Each is evaluated with the bindings of those before it.
    pub fn join(&mut self, steps: &[JoinStep], bound: &Bound) -> Result<GraphPattern> {
        let (mut bound, mut joined) = (bound.clone(), None);
        for step in self.order(steps, &bound).0 {
            let next = self.pattern_of(step, &bound)?;
            bound.extend(step.variables());
            joined = Some(match joined {
                Some(earlier) => lateral_join(earlier, next),
                None => next,
            });
        }
        Ok(joined.unwrap_or_default())
    }

    /// Takes the step with the fewest matches next. Also returns the likely number of solutions.
    fn order<'s>(&self, steps: &'s [JoinStep], bound: &Bound) -> (Vec<&'s JoinStep>, f64) {
        let mut bound = bound.clone();
        let mut waiting =
            steps.iter().map(|step| (step, self.estimate(step, &bound))).collect_vec();
        let (mut ordered, mut solutions) = (Vec::new(), 1.0_f64);
        let mut linked = Bound::default();
        // A cross product repeats all that follows it, so a linked step comes first if there is
        // one.
        let rank = |(step, matches): &(&JoinStep, f64), linked: &Bound| {
            let is_apart = !step.variables().iter().any(|variable| linked.contains(variable));
            (is_apart && *matches > 1.0, matches.to_bits())
        };
        while let Some(best) = waiting.iter().position_min_by_key(|entry| rank(entry, &linked)) {
            let (step, matches) = waiting.remove(best);
            let fresh = step.variables().into_iter().filter(|v| bound.insert(*v)).collect_vec();
            for (other, matches) in &mut waiting {
                if other.variables().iter().any(|variable| fresh.contains(variable)) {
                    *matches = self.estimate(other, &bound);
                }
            }
            linked.extend(step.variables());
            solutions = (solutions * matches).min(f64::MAX);
            ordered.push(step);
        }
        (ordered, solutions)
    }

    /// The likely number of matches of a step for one binding of the bound variables.
    fn estimate(&self, step: &JoinStep, bound: &Bound) -> f64 {
        self.terms.meter.hold(0);
        let constant = |arg| if let Arg::Constant(term) = arg { Some(term) } else { None };
        let is_bound = |arg: Arg| arg.variable().is_some_and(|variable| bound.contains(&variable));
        match *step {
            JoinStep::Facts(args) => self.index.estimate(args.map(constant), args.map(is_bound)),
            JoinStep::Related(position, from, to) => self.relations[position].estimate(
                self.index,
                [from.and_then(constant), constant(to)],
                [from.is_some_and(is_bound), is_bound(to)],
            ),
            JoinStep::Path(from, _, to) => {
                match [from, to].map(|end| is_bound(end) || constant(end).is_some()) {
                    [false, false] => PATH_REACH * self.index.count([None; 3]) as f64,
                    _ => PATH_REACH,
                }
            }
            JoinStep::Certain { ref rewritings, .. } => {
                rewritings.iter().map(|steps| self.order(steps, bound).1).sum()
            }
        }
    }

    fn pattern_of(&mut self, step: &JoinStep, bound: &Bound) -> Result<GraphPattern> {
        self.grow(1)?;
        let triple = |subject, predicate, object| GraphPattern::Bgp {
            patterns: vec![TriplePattern { subject, predicate, object }],
        };
        Ok(match step {
            &JoinStep::Facts([subject, property, object]) => {
                let property = match self.term(property) {
                    TermPattern::Variable(name) => NamedNodePattern::from(name),
                    TermPattern::NamedNode(iri) => iri.into(),
                    _ => {
                        return Ok(GraphPattern::Values {
                            variables: Vec::new(),
                            bindings: Vec::new(),
                        });
                    }
                };
                triple(self.term(subject), property, self.term(object))
            }
            &JoinStep::Related(position, from, to) => {
                let name = relation_name(position);
                let from = from.map_or_else(|| name.clone().into(), |from| self.term(from));
                triple(from, name.into(), self.term(to))
            }
            JoinStep::Path(from, path, to) => GraphPattern::Path {
                subject: self.term(*from),
                path: path.clone(),
                object: self.term(*to),
            },
            JoinStep::Certain { named, rewritings, plain } => {
                self.branches += rewritings.len();
                let joins = rewritings.iter().map(|steps| self.join(steps, bound).map(Box::new));
                let union = joins.collect::<Result<Vec<_>>>()?.into_iter();
                let inner =
                    union.tree_reduce(|left, right| Box::new(GraphPattern::Union { left, right }));
                let variables =
                    named.iter().map(|v| self.variables[v.0 as usize].clone()).collect();
                let inner =
                    Box::new(GraphPattern::Project { inner: inner.unwrap_or_default(), variables });
                let certain = match named[..] {
                    [] => GraphPattern::Slice { inner, start: 0, length: Some(1) },
                    _ => GraphPattern::Distinct { inner },
                };
                let Some(plain) = plain else { return Ok(certain) };
                let test = self.join(plain, &bound.iter().chain(named).copied().collect())?;
                let expr = Expression::Not(Box::new(Expression::Exists(Box::new(test))));
                self.grow(plain.len() * rewritings.len())?;
                let right = Box::new(GraphPattern::Filter { expr, inner: Box::new(certain) });
                GraphPattern::Union { left: Box::new(self.join(plain, bound)?), right }
            }
        })
    }

    fn term(&self, arg: Arg) -> TermPattern {
        match arg {
            Arg::Variable(variable) => self.variables[variable.0 as usize].clone().into(),
            Arg::Constant(term) => self.terms.term(term).into(),
        }
    }
}

/// Evaluates `right` with the bindings of each solution of `left`. The evaluator keeps this order.
pub fn lateral_join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Lateral { left: Box::new(left), right: Box::new(right) }
}
