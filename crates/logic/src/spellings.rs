//! Finds the goals whose witnesses spell the terms that a filter reads.

use itertools::Itertools;

use crate::{Arg, Dependency, Goal, Pattern, Quantifier, Term, Test, Variable};

impl Dependency {
    /// Gives the operands of all filters their sources and keys. `named` has the variables that
    /// the blocks can share.
    pub(crate) fn find_sources(&mut self, named: &[Variable]) {
        let own = goals(&self.body);
        let matched = [&own[..], &goals(&self.condition)].concat();
        for test in self.body.tests.iter_mut().chain(&mut self.condition.tests) {
            let is_replacement =
                matches!(test, Test::Filter(filter) if filter.quantifier == Quantifier::AnyWritten);
            assign(test, if is_replacement { &own } else { &matched }, |_| true);
        }
        for head in &mut self.heads {
            let own = goals(head);
            let is_visible =
                |v| named.contains(&v) || own.iter().any(|g| g.variables().contains(&v));
            for test in &mut head.tests {
                assign(test, &[&matched[..], &own].concat(), is_visible);
            }
        }
    }
}

/// The goals of a pattern, and for each end of a path the steps that could lead there.
fn goals(pattern: &Pattern) -> Vec<Goal> {
    let something = Arg::Constant(Term::SOMETHING);
    let ends = pattern.paths.iter().flat_map(|path| {
        path.steps()
            .flat_map(move |step| [step.goal(path.from, something), step.goal(something, path.to)])
    });
    pattern.goals().chain(ends.flatten()).collect()
}

fn assign(test: &mut Test, goals: &[Goal], is_visible: impl Fn(Variable) -> bool) {
    for operand in test.operands_mut() {
        let sources = goals.iter().filter(|goal| goal.args().contains(&operand.arg));
        let sources = sources.unique().cloned().collect_vec();
        operand.key = sources.iter().flat_map(Goal::variables).unique().map(Arg::from).collect();
        operand.sources.clone_from(&sources);
        // Any other variable would make a join on this value list its pairs.
        operand
            .keep_in_key(|v| is_visible(v) && sources.iter().all(|g| g.variables().contains(&v)));
    }
}
