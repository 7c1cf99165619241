//! Compiles one rewriting of a body into the rules that hand its violations to `algorithm3.dl`.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{self as logic, Arg, Conjunction, Dependency, Goal, Variable};

use crate::axioms::individuals_only;
use crate::builder::Builder;
use crate::conjunct::{Conjunct, ConjunctKind, literals};
use crate::goals::NumberedGoal;
use crate::heads::{demand_relation, head_relation};
use crate::syntax::{arg, fact, fails, holds, name, number, template_argument, variables};

/// A rewriting of a body, on its way into the program.
pub struct BodyCompiler<'a> {
    /// The number of the rule.
    pub index: usize,
    pub rule: &'a Dependency,
    /// With fresh constants for its free variables, unless a binding is supplied.
    pub rewriting: Conjunction,
    /// Its goals, on the facts that its images are made of.
    pub goals: Vec<NumberedGoal>,
    /// Its condition, lists and tests.
    pub guards: Vec<Conjunct>,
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
            body.extend(literals(
                self.guards.iter().filter(|g| is_plain_denial || is_local(g, goal)),
            ));
            builder.rule(Atom::new(relation, [number(self.index), name("F")]), body, None);
        }
        Ok(())
    }

    /// Derives the facts that the rule has a new value for.
    pub fn replaceable(&self, builder: &mut Builder) {
        let (Some(replacement), Some([_, object, property])) =
            (&self.rule.replacement, self.rule.sole_triple())
        else {
            return;
        };
        let [object, property] =
            [object, property].map(|own| arg(self.rule.rewritten(&self.rewriting, own)));
        let fact = Expr::Tuple(vec![name("S"), property, name("O")]);
        let mut body = self.matched(|_| fact.clone());
        body.push(holds("value", [name("O"), object]));
        builder.comment("The facts whose value can be replaced.");
        let head = Atom::new(
            "replaceable",
            [number(self.index), Expr::Number(replacement.expression.0), fact],
        );
        builder.rule(head, body, Some(self.limit));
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

    /// Lists the violations in `relation`, with their binding if `per_binding`. `bindings` supplies
    /// the terms of free variables.
    pub fn listed(
        &self,
        builder: &mut Builder,
        relation: &str,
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
        body.extend(self.goals.iter().zip(&facts).map(|(goal, fact)| goal.met_by(fact.clone())));
        let is_settled = |guard: &Conjunct| bindings.is_none() && !self.is_local(guard);
        body.extend(literals(self.guards.iter().filter(|guard| !is_settled(guard))));
        body.push(holds("set", std::iter::once(name("Image")).chain(facts)));
        let binding = per_binding.then(|| Expr::Tuple(self.binding()));
        let args = std::iter::once(number(self.index)).chain(binding).chain([name("Image")]);
        builder.comment("The images, listed because one could lie inside another.");
        builder.rule(Atom::new(relation, args), body, Some(self.limit));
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

    /// The literal for the violated matches, on the variables that tie goals to each other, to the
    /// condition or to the head. Given those, any witnesses of the goals make an image.
    fn violated(&self, builder: &mut Builder, is_rare: bool) -> Result<Literal> {
        let [body, violated] = ["body", "violated"].map(|part| format!("{}.{part}", self.name));
        let core = self.core();
        builder.view(&body, core.len());
        builder.view(&violated, core.len()).is_rare = is_rare;
        // An axiom needs no head: its body is sought only where its conclusion is hidden.
        let (goals, conclusion) = (self.matched(|_| Expr::Any), self.conclusion_is_hidden());
        let head_args = if conclusion.is_some() { Vec::new() } else { self.head_args() };
        let matched = goals.into_iter().chain(conclusion.into_iter().flatten()).collect();
        builder.comment("The body and any condition, on the whole closure.");
        builder.rule(Atom::new(body, variables(&core)), matched, Some(self.limit));
        let (rule, columns) = (format!("rule{}", self.index), core.iter().copied().map(Arg::from));
        builder.instantiate(
            "violated",
            &[&rule, &self.name, &template_argument(columns), &template_argument(head_args)],
        )?;
        Ok(holds(&violated, variables(&core)))
    }

    fn core(&self) -> Vec<Variable> {
        let Conjunction { goals, answer, .. } = &self.rewriting;
        let in_goals = goals.iter().flat_map(|goal| goal.variables().unique()).collect_vec();
        let spanning = self.guards.iter().filter(|guard| !self.is_local(guard));
        let tied = spanning.flat_map(|guard| &guard.variables).filter(|v| in_goals.contains(v));
        let from_guards =
            answer.iter().filter_map(|arg| arg.variable()).filter(|v| !in_goals.contains(v));
        let in_head = self.head_args().into_iter().filter_map(Arg::variable);
        let shared = in_goals.iter().duplicates().chain(tied).copied();
        shared.chain(from_guards).chain(in_head).sorted().dedup().collect()
    }

    fn is_local(&self, guard: &Conjunct) -> bool {
        self.rewriting.goals.iter().any(|goal| is_local(guard, goal))
    }

    /// The goals and guards, with `witness` naming the fact for the goal at each position.
    fn matched(&self, witness: impl Fn(usize) -> Expr) -> Vec<Literal> {
        let goals = self.goals.iter().enumerate().map(|(at, goal)| goal.met_by(witness(at)));
        goals.chain(literals(&self.guards)).collect()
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
        self.rule.head_args(&self.rewriting)
    }

    fn binding(&self) -> Vec<Expr> {
        self.rewriting.answer.iter().copied().map(arg).collect()
    }
}

/// Whether a guard is tried on each witness of a goal, so that its variables tie nothing.
fn is_local(guard: &Conjunct, goal: &Goal) -> bool {
    guard.kind != ConjunctKind::Join && guard.is_within(&goal.variables().collect_vec())
}
