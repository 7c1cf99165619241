//! Compiles one rewriting of a body into the rules that hand its violations to `algorithm3.dl`.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{self as logic, Arg, Conjunction, Dependency, Goal, Variable};

use crate::axioms::individuals_only;
use crate::builder::Builder;
use crate::goals::NumberedGoal;
use crate::heads::{demand_relation, head_relation};
use crate::syntax::{
    arg, condition, fact, fails, holds, name, number, template_argument, variables,
};

/// A rewriting of a body, on its way into the program.
pub struct BodyCompiler<'a> {
    /// The number of the rule.
    pub index: usize,
    pub rule: &'a Dependency,
    /// With fresh constants for its free variables, unless a binding is supplied.
    pub rewriting: Conjunction,
    /// Its goals, on the facts that its images are made of.
    pub goals: Vec<NumberedGoal>,
    /// Qualifies the names of its relations.
    pub name: String,
    pub limit: &'a str,
}

impl BodyCompiler<'_> {
    /// Tells the head which bindings are asked for.
    pub fn demand(&self, builder: &mut Builder) {
        if self.rule.horn().is_none() && !self.rule.heads.is_empty() {
            let head =
                Atom::new(demand_relation(self.index), self.head_args().into_iter().map(arg));
            builder.rule(head, self.matched(|_| Expr::Any), Some(self.limit));
        }
    }

    /// Derives `relation(rule, F)` for every fact of a violation, by one semijoin for each goal.
    pub fn members(&self, builder: &mut Builder, relation: &str) -> Result<()> {
        let is_plain_denial = self.rule.heads.is_empty() && self.goals.len() == 1;
        let violated = (!is_plain_denial).then(|| self.violated(builder, false)).transpose()?;
        builder.comment("The facts of the images: a witness of each goal.");
        for (goal, numbered) in self.rewriting.goals.iter().zip(&self.goals) {
            let mut body = Vec::from_iter(violated.clone());
            body.push(numbered.met_by(name("F")));
            let own = self.rewriting.conditions.iter().filter(|c| is_within(c, goal));
            body.extend(own.copied().map(condition));
            builder.rule(Atom::new(relation, [number(self.index), name("F")]), body, None);
        }
        Ok(())
    }

    /// Derives the violations in which one fact meets all goals.
    pub fn singletons(&self, builder: &mut Builder) {
        let mut body = self.matched(|_| name("F"));
        body.extend(self.head_fails());
        builder.comment("The images in which one fact meets all goals.");
        builder.rule(
            Atom::new("singleton_violation", [number(self.index), name("F")]),
            body,
            Some(self.limit),
        );
    }

    /// Lists the violations, with their binding if `per_binding`. `bindings` supplies the terms
    /// of free variables.
    pub fn listed(
        &self,
        builder: &mut Builder,
        per_binding: bool,
        bindings: Option<&str>,
    ) -> Result<()> {
        let facts = (1..=self.goals.len()).map(|n| name(&format!("F{n}"))).collect_vec();
        let mut body = match bindings {
            Some(bindings) => {
                [holds(bindings, self.binding())].into_iter().chain(self.head_fails()).collect()
            }
            None => vec![self.violated(builder, true)?],
        };
        body.extend(self.matched(|goal| facts[goal].clone()));
        body.push(holds("set", std::iter::once(name("Image")).chain(facts)));
        let binding = per_binding.then(|| Expr::Tuple(self.binding()));
        let args = std::iter::once(number(self.index)).chain(binding).chain([name("Image")]);
        builder.comment("The images, listed because one could lie inside another.");
        builder.rule(Atom::new("violation", args), body, Some(self.limit));
        Ok(())
    }

    /// Derives `relation(binding…)` for every match.
    pub fn bindings(&self, builder: &mut Builder, relation: &str) {
        builder.view(relation, self.rewriting.answer.len());
        builder.rule(
            Atom::new(relation, self.binding()),
            self.matched(|_| Expr::Any),
            Some(self.limit),
        );
    }

    /// The literal for the violated matches, on the variables that tie goals to each other or to
    /// the head. Given those, any witnesses of the goals make an image.
    fn violated(&self, builder: &mut Builder, is_rare: bool) -> Result<Literal> {
        let [body, violated] = ["body", "violated"].map(|part| format!("{}.{part}", self.name));
        let core = self.core();
        builder.view(&body, core.len());
        builder.view(&violated, core.len()).is_rare = is_rare;
        // An axiom needs no head: its body is sought only where its conclusion is hidden.
        let (goals, conclusion) = (self.matched(|_| Expr::Any), self.conclusion_is_hidden());
        let head_args = if conclusion.is_some() { Vec::new() } else { self.head_args() };
        let literals = goals.into_iter().chain(conclusion.into_iter().flatten()).collect();
        builder.comment("The body, on the whole closure.");
        builder.rule(Atom::new(body, variables(&core)), literals, Some(self.limit));
        let (rule, columns) = (format!("rule{}", self.index), core.iter().copied().map(Arg::from));
        builder.instantiate(
            "violated",
            &[&rule, &self.name, &template_argument(columns), &template_argument(head_args)],
        )?;
        Ok(holds(&violated, variables(&core)))
    }

    fn core(&self) -> Vec<Variable> {
        let Conjunction { goals, conditions, .. } = &self.rewriting;
        let shared = goals.iter().flat_map(|goal| goal.variables().unique()).duplicates();
        let spanning = conditions.iter().filter(|c| !goals.iter().any(|goal| is_within(c, goal)));
        let in_head = self.head_args().into_iter().filter_map(Arg::variable);
        shared.chain(spanning.flat_map(|c| c.variables())).chain(in_head).sorted().dedup().collect()
    }

    /// The goals and conditions, with `witness` naming the fact for the goal at each position.
    fn matched(&self, witness: impl Fn(usize) -> Expr) -> Vec<Literal> {
        let goals = self.goals.iter().enumerate().map(|(at, goal)| goal.met_by(witness(at)));
        goals.chain(self.rewriting.conditions.iter().copied().map(condition)).collect()
    }

    fn head_fails(&self) -> Vec<Literal> {
        let head = || fails(&head_relation(self.index), self.head_args().into_iter().map(arg));
        self.conclusion_is_hidden().unwrap_or_else(|| vec![head()])
    }

    /// For an axiom, the literals that say that its head fails. `axioms.dl` says why they do.
    fn conclusion_is_hidden(&self) -> Option<Vec<Literal>> {
        let horn = self.rule.horn()?;
        let conclusion = horn.conclusion.map(|arg| self.rule.rewritten(&self.rewriting, arg));
        let mut literals =
            vec![holds("hidden_conclusion", [fact(conclusion, Some(name("Written")))])];
        if let logic::Atom::Property(_, _, object) = conclusion {
            literals.push(holds("value", [name("Written"), arg(object)]));
        }
        literals.extend(individuals_only(self.rule, horn, &self.rewriting));
        Some(literals)
    }

    fn head_args(&self) -> Vec<Arg> {
        let shared = self.rule.head_variables().into_iter();
        shared.map(|variable| self.rule.rewritten(&self.rewriting, variable.into())).collect()
    }

    fn binding(&self) -> Vec<Expr> {
        self.rewriting.answer.iter().copied().map(arg).collect()
    }
}

fn is_within(condition: &logic::Condition, goal: &Goal) -> bool {
    condition.variables().all(|variable| goal.variables().contains(&variable))
}
