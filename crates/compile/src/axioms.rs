//! Compiles the active axioms into rules that extend a closure.

use itertools::Itertools;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{
    self as logic, Arg, Conjunction, Dependency, Goal, Horn, Term, Theory, Variable,
};

use crate::builder::Builder;
use crate::compiled::{Limit, Section};
use crate::conjunct::literals;
use crate::goals::{NumberedGoal, Resolver};
use crate::syntax::{arg, fact, fails, holds, name};

const X: Arg = Arg::Variable(Variable(0));
const Y: Arg = Arg::Variable(Variable(1));

/// The goal that two terms are equal.
pub const SAME: Goal = Goal::Edge(Term::SAME_AS, X, Y);

/// Derives `relation(X, Y, extra…)` from the witnesses of [`SAME`] for two different individuals.
pub fn equal_pairs(
    builder: &mut Builder,
    relation: &str,
    goal: &NumberedGoal,
    witness: Option<Expr>,
) {
    let mut body = vec![goal.met_by(witness.clone().unwrap_or(Expr::Any))];
    body.push(Literal::Differs(arg(X), arg(Y)));
    body.extend([X, Y].map(|end| fails("literal", [arg(end)])));
    builder.rule(Atom::new(relation, [arg(X), arg(Y)].into_iter().chain(witness)), body, None);
}

/// The literals that keep an axiom from concluding anything about a literal.
pub fn individuals_only(axiom: &Dependency, horn: &Horn, rewriting: &Conjunction) -> Vec<Literal> {
    let args = horn.individuals().into_iter().map(|a| axiom.rewritten(rewriting, a)).unique();
    args.map(|individual| fails("literal", [arg(individual)])).collect()
}

impl Builder {
    /// Extends the closure of this name by the active axioms that pass a test.
    pub fn axioms(
        &mut self,
        closure: &str,
        theory: &Theory,
        resolver: Resolver<'_>,
        is_used: impl Fn(&Horn) -> bool,
    ) {
        let same = resolver.witnesses(&SAME);
        if !same.is_empty() {
            let goal = self.goal(&format!("{closure}.step"), &SAME, same);
            self.section(Section::Rule(theory.copying_number()));
            self.comment("The given equalities.");
            equal_pairs(self, &format!("{closure}.link"), &goal, None);
        }
        for (index, axiom) in theory.dependencies.iter().enumerate() {
            // `equality.dl` has the symmetry of equality, in a form that keeps its steps few.
            let Some(horn) = axiom.horn().filter(|h| is_used(h) && !is_symmetry_of_equality(h))
            else {
                continue;
            };
            let rewritings =
                axiom.rewritings.iter().filter(|r| resolver.can_match(r)).collect_vec();
            if !rewritings.is_empty() {
                self.section(Section::Rule(index));
                self.comment("What the axiom adds to the closure.");
                let limit = self
                    .limit(format!("{closure}.rule{index}.derivations"), Limit::Derivations(index));
                for rewriting in rewritings {
                    let (head, mut body) = self.conclude(closure, resolver, axiom, horn, rewriting);
                    let mut guards = self.guard(resolver, closure, &limit);
                    body.extend(literals(&guards.guards(rewriting, &[])));
                    self.rule(head, body, Some(&limit));
                }
            }
        }
    }

    fn conclude(
        &mut self,
        closure: &str,
        resolver: Resolver<'_>,
        axiom: &Dependency,
        horn: &Horn,
        rewriting: &Conjunction,
    ) -> (Atom, Vec<Literal>) {
        let conclusion = horn.conclusion.map(|arg| axiom.rewritten(rewriting, arg));
        let object = match conclusion {
            logic::Atom::Property(property, from, to)
                if property != Term::SAME_AS && from != to =>
            {
                to.variable()
            }
            _ => None,
        };
        let is_chained = horn.transitive_property().is_some()
            && matches!(rewriting.goals[..], [Goal::Edge(..), Goal::Edge(..)]);
        let mut unspelled = object;
        let mut body = Vec::new();
        for goal in &rewriting.goals {
            let is_last_step = is_chained && goal.args().last() == conclusion.args().last();
            let facts = if is_last_step { format!("{closure}.step") } else { closure.to_owned() };
            let numbered = self.goal(&facts, goal, resolver.witnesses(goal));
            // A concluded literal is written as its premise wrote it.
            match unspelled.take_if(|object| goal.variables().contains(object)) {
                Some(object) => body.extend([
                    numbered.met_by(Expr::Tuple(vec![Expr::Any, Expr::Any, name("O")])),
                    holds("spelling", [name("O"), arg(object.into()), name("Written")]),
                ]),
                None => body.push(numbered.met()),
            }
        }
        body.extend(individuals_only(axiom, horn, rewriting));
        let relation = format!("{closure}.{}", if is_chained { "chained" } else { "given" });
        (Atom::new(relation, [fact(conclusion, object.map(|_| name("Written")))]), body)
    }
}

fn is_symmetry_of_equality(horn: &Horn) -> bool {
    let logic::Atom::Property(Term::SAME_AS, from, to) = horn.conclusion else { return false };
    from.variable().and(to.variable()).is_some()
        && horn.premises.atoms == [logic::Atom::Property(Term::SAME_AS, to, from)]
}
