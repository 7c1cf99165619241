//! Rewrites a body together with its condition.
//!
//! A rule with a condition stands for one instance for each binding that meets it. The two blocks
//! share only named variables, so each is rewritten alone, and every pair of rewritings is joined.

use itertools::Itertools;

use crate::{Arg, Conjunction, Dependency, MAX_REWRITINGS, Path, Rewriter, Test};
use crate::{TooManyRewritings, Variable};

impl Rewriter<'_> {
    /// The rewritings of a rule's body with its condition, whose answers tell its instances apart:
    /// they follow [`Dependency::named`], and then [`Dependency::condition_only`].
    pub fn rewrite_instances(
        &self,
        rule: &Dependency,
    ) -> Result<Vec<Conjunction>, TooManyRewritings> {
        self.rewrite_body(rule, rule.named.len() + rule.condition_only.len())
    }

    /// The same, with the first `width` terms of each answer.
    pub(crate) fn rewrite_body(
        &self,
        rule: &Dependency,
        width: usize,
    ) -> Result<Vec<Conjunction>, TooManyRewritings> {
        let named = [&rule.named[..], &rule.condition_only].concat();
        let bodies = self.unfold(&rule.body, &named)?;
        let conditions = self.unfold(&rule.condition, &named)?;
        let mut all = Vec::new();
        for (body, condition) in bodies.iter().cartesian_product(&conditions) {
            if let Some(mut joined) = join(body, condition) {
                joined.answer.truncate(width);
                add_with_empty_walks(joined, Vec::new(), &mut all);
            }
            if all.len() > MAX_REWRITINGS {
                return Err(TooManyRewritings);
            }
        }
        all.retain(|rewriting| !rewriting.tests.iter().any(Test::is_false));
        Ok(all.iter().map(Conjunction::with_bound_keys).unique().collect())
    }
}

/// The conjunction of both under one answer, unless they give a variable different constants.
fn join(body: &Conjunction, condition: &Conjunction) -> Option<Conjunction> {
    let mut joined = Conjunction {
        answer: [&body.answer[..], &condition.answer].concat(),
        goals: body.goals.clone(),
        condition: condition.goals.clone(),
        paths: condition.paths.clone(),
        tests: [&body.tests[..], &condition.tests].concat(),
    };
    let width = body.answer.len();
    for at in 0..width {
        joined = joined.unify(&[joined.answer[at], joined.answer[width + at]])?.0;
    }
    Some(joined)
}

/// Adds a conjunction, and those in which a path that nothing anchors takes no step.
///
/// Such a path is followed from every term that has a step, and so `started` there. That misses
/// the empty walks at all other terms, which a free variable covers.
fn add_with_empty_walks(all: Conjunction, mut started: Vec<Variable>, out: &mut Vec<Conjunction>) {
    while let Some(at) = first_loose_path(&all, &started) {
        let path = &all.paths[at];
        if path.can_be_empty() {
            let mut rest = all.clone();
            rest.paths.remove(at);
            if let Some((rest, _)) = rest.unify(&[path.from, path.to]) {
                add_with_empty_walks(rest, started.clone(), out);
            }
        }
        started.extend(path.variables());
    }
    out.push(all);
}

/// The first path that no chain of paths connects to a constant, a goal, a list or `started`.
fn first_loose_path(all: &Conjunction, started: &[Variable]) -> Option<usize> {
    let mut anchored = all.anchored_variables().chain(started.iter().copied()).collect_vec();
    let mut loose = all.paths.iter().enumerate().collect_vec();
    let is_anchored = |path: &Path, anchored: &[Variable]| {
        [path.from, path.to]
            .map(Arg::variable)
            .iter()
            .any(|v| v.is_none_or(|v| anchored.contains(&v)))
    };
    while let Some(at) = loose.iter().position(|(_, path)| is_anchored(path, &anchored)) {
        anchored.extend(loose.remove(at).1.variables());
    }
    loose.first().map(|(at, _)| *at)
}
