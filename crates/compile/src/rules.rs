//! Puts a program together: the fixed rules, and for each rule of the policy its body and its head.

use std::sync::LazyLock;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::Type;
use tacita_logic::{Conjunction, Dependency, Goal, Origin, Predicate, Theory, Witness};

use crate::axioms::{SAME, equal_pairs};
use crate::bodies::BodyCompiler;
use crate::builder::Builder;
use crate::compiled::{Compiled, Limit, Section};
use crate::constraints::contradicts_itself;
use crate::goals::{NumberedGoal, Resolver};
use crate::heads::{are_true, follows_from_ontology, head_relation};
use crate::overlap::{Body, mark_listed};
use crate::source::{Minimality, Source};
use crate::syntax::name;
use crate::wildcards::thin_out;

/// The most facts in a listed image, whose subsets are all looked up.
const MAX_LISTED: usize = 12;
/// The terms in a binding of copying: the two equals, and the original.
const COPY_BINDING: usize = 5;

/// Compiles one pass of Algorithm 3, and the search for contradictions. `finish` adds what one job
/// needs besides, such as the rounds, and marks its outputs.
pub fn compile<T>(
    source: Source<'_>,
    minimality: Minimality,
    finish: impl FnOnce(&mut Compiler<'_>) -> Result<T>,
) -> Result<(Compiled, T)> {
    let theory = source.theory;
    let [rewriter, public] = [theory.rewriter(), theory.public_rewriter()];
    let possible = source.presence.in_closure(theory, &rewriter);
    let mut compiler = Compiler {
        builder: Builder::new(theory)?,
        theory,
        resolver: Resolver { rewriter: &rewriter, possible: &possible },
        public: Resolver { rewriter: &public, possible: &possible },
        source,
        minimality,
        singleton_predicates: HashSet::default(),
    };
    compiler.fixed_rules()?;
    compiler.rules()?;
    compiler.builder.constraints(theory, compiler.resolver)?;
    if !theory.allows_unsupported && !compiler.resolver.witnesses(&SAME).is_empty() {
        compiler.builder.renaming(theory);
    }
    let result = finish(&mut compiler)?;
    Ok((compiler.builder.finish()?, result))
}

pub struct Compiler<'a> {
    pub builder: Builder,
    pub theory: &'a Theory,
    pub resolver: Resolver<'a>,
    /// Resolves goals over the axioms that readers get to see.
    pub public: Resolver<'a>,
    pub source: Source<'a>,
    pub minimality: Minimality,
    /// The classes and properties of the facts that can be a violation on their own.
    singleton_predicates: HashSet<Predicate>,
}

impl<'a> Compiler<'a> {
    fn is_mpv(&self) -> bool {
        self.minimality == Minimality::AcrossRules
    }

    fn fixed_rules(&mut self) -> Result<()> {
        let semantics = if self.is_mpv() { "mpv" } else { "ampv" };
        let output = if self.source.asserted_only { "asserted-only" } else { "whole-closure" };
        let (theory, builder) = (self.theory, &mut self.builder);
        let always = ["singletons", "axioms", "copying_as_a_rule", "publish"];
        for part in ["algorithm3", semantics].into_iter().chain(always).chain([output]) {
            builder.include(part)?;
        }
        if self.source.release.is_some() {
            builder.include("release")?;
        } else if self.source.asserted_only {
            builder.include("no_cut_off")?;
        }
        builder.list("written_universal_class", theory.hierarchy.written_universal_classes());
        builder.closure("closure", theory, self.resolver, |_| true)?;
        if self.source.asserted_only {
            builder.list("relevant", theory.activation.predicates.keys().map(|p| p.term()));
            builder.closure("reader", theory, self.public, |horn| {
                theory.ontology.axiom(horn.axiom).is_public
            })?;
        }
        Ok(())
    }

    fn rules(&mut self) -> Result<()> {
        let mut bodies = self.bodies()?;
        let copying = self.copying_body();
        bodies.extend(copying);
        self.public_facts(&mut bodies)?;
        mark_listed(&mut bodies, self.minimality);
        let witnesses = bodies.iter().flat_map(|body| body.witnesses.iter().flatten());
        self.builder.list("hideable", witnesses.map(|witness| witness.predicate().term()).unique());
        let copying = bodies.pop_if(|body| body.rule == self.theory.copying_number());
        let copies_public_facts = copying.as_ref().filter(|body| body.meets_public_facts());
        if self.is_mpv() {
            let all = bodies.iter().chain(copies_public_facts);
            self.singleton_predicates = all.flat_map(Body::singleton_predicates).collect();
        }
        self.declare_types(&bodies, copies_public_facts.is_some())?;
        for bodies in bodies.chunk_by(|a, b| a.rule == b.rule) {
            self.rule(bodies)?;
        }
        if let Some(body) = &copying {
            self.copying(body)?;
        }
        self.builder.listed =
            bodies.iter().filter(|body| body.is_listed).map(|body| body.rule).dedup().collect();
        Ok(())
    }

    /// The rewritings of all bodies that some data could match.
    fn bodies(&self) -> Result<Vec<Body<'a>>> {
        let mut bodies = Vec::new();
        for (rule, dependency) in self.theory.dependencies.iter().enumerate() {
            for rewriting in &dependency.rewritings {
                let mut witnesses =
                    rewriting.goals.iter().map(|g| self.resolver.witnesses(g)).collect_vec();
                let Some(first) = witnesses.first_mut() else {
                    self.check_ontology_alone(
                        dependency,
                        &rewriting.unconditional().with_fresh_constants(),
                    )?;
                    continue;
                };
                thin_out(first, rewriting, &dependency.head_args(rewriting), self.source.passes);
                let can_hold = |goal: &Goal| !self.resolver.witnesses(goal).is_empty();
                if witnesses.iter().all(|goal| !goal.is_empty())
                    && rewriting.condition.iter().all(can_hold)
                {
                    bodies.push(Body::new(rule, rewriting, witnesses));
                }
            }
        }
        Ok(bodies)
    }

    fn check_ontology_alone(&self, rule: &Dependency, body: &Conjunction) -> Result<()> {
        let passes = self.source.passes;
        if !are_true(&body.tests, passes)
            || follows_from_ontology(rule, body, self.public.rewriter, passes)?
        {
            return Ok(());
        }
        Err(match rule.origin {
            Origin::Policy(_) => rule
                .refusal("is broken by the ontology alone, so no data is safe to publish")
                .note(
                    "its body follows from superclasses of owl:Thing or from reflexive properties",
                )
                .remedy(
                    "narrow its HIDE pattern, or remove the axiom that makes it hold of everything",
                ),
            _ => contradicts_itself(rule),
        })
    }

    /// Copying between equals as a body of two goals, if there can be equalities.
    fn copying_body(&self) -> Option<Body<'a>> {
        static ANY: LazyLock<Conjunction> = LazyLock::new(Conjunction::default);
        let same = Some(self.resolver.witnesses(&SAME)).filter(|same| !same.is_empty())?;
        let copied = self.theory.copied().filter(|&p| self.resolver.possible.contains(p));
        let copied = copied.map(|predicate| match predicate {
            Predicate::Class(class) => Witness::Class(class),
            Predicate::Property(property) => Witness::Forward(property),
        });
        let (rule, witnesses) = (self.theory.copying_number(), vec![same, copied.collect()]);
        Some(Body::new(rule, &ANY, witnesses))
    }

    fn copying(&mut self, body: &Body<'_>) -> Result<()> {
        self.builder.include(match self.is_mpv() {
            _ if body.meets_public_facts() => "copying_public_facts",
            true => "copying_under_mpv",
            false => "copying_under_ampv",
        })?;
        let facts = self.image_facts(body, &body.witnesses[0]);
        let same = self.builder.goal(facts, &SAME, body.witnesses[0].clone());
        self.builder.section(Section::Rule(body.rule));
        self.builder.comment("The witnesses of equalities.");
        equal_pairs(&mut self.builder, "equality_witness", &same, Some(name("F")));
        self.builder.list_by_kind("copied", body.witnesses[1].iter().map(|w| w.predicate()));
        self.builder.table("copying_rule").push(body.rule as u32);
        if body.is_listed && self.is_mpv() && !body.meets_public_facts() {
            self.builder.table("lists_copies").push(body.rule as u32);
        }
        Ok(())
    }

    fn declare_types(&mut self, bodies: &[Body<'_>], binds_copies: bool) -> Result<()> {
        let (mut facts, mut terms) = (2, if binds_copies { COPY_BINDING } else { 1 });
        for body in bodies.iter().filter(|body| body.is_listed) {
            facts = body.witnesses.len().max(facts);
            terms = body.rewriting.answer.len().max(terms);
            if facts > MAX_LISTED {
                let cause = format!("is past the limit of {MAX_LISTED} premises that can overlap");
                return Err(self.theory.dependencies[body.rule]
                    .refusal(&cause)
                    .remedy("split it in two"));
            }
        }
        for (name, count, element) in [("image", facts, "fact"), ("binding", terms, "term")] {
            self.builder
                .program
                .types
                .insert(name.to_owned(), Type { count, element: element.to_owned() });
        }
        Ok(())
    }

    /// Compiles one rule, given the rewritings of its body.
    fn rule(&mut self, bodies: &[Body<'_>]) -> Result<()> {
        let (index, is_public) = (bodies[0].rule, bodies[0].meets_public_facts());
        let per_binding = is_public || !self.is_mpv();
        let list = if is_public { "whole_image" } else { "violation" };
        let rule = &self.theory.dependencies[index];
        let limit = &self.builder.limit(format!("rule{index}.images"), Limit::Images(index));
        self.builder.section(Section::Rule(index));
        let head_width = if rule.horn().is_some() { 0 } else { rule.head_variables().len() };
        self.builder.view(&head_relation(index), head_width);
        let is_open = |body: &Body<'_>| {
            per_binding && body.is_listed && body.rewriting.free_variables().count() > 0
        };
        let bindings = bodies.iter().any(is_open).then(|| format!("rule{index}.binding"));
        for (position, body) in bodies.iter().enumerate() {
            let goals = || body.rewriting.goals.iter().zip(&body.witnesses);
            let (rewriting, name) =
                (body.rewriting.with_fresh_constants(), format!("rule{index}.q{}", position + 1));
            let matched =
                goals().map(|(goal, w)| self.goal(rule, "closure", goal, w)).collect_vec();
            let given = matched.iter().map(NumberedGoal::conjunct).collect_vec();
            let (builder, resolver) = (&mut self.builder, self.resolver);
            let guards = builder.guard(resolver, &name, limit).guards(&rewriting, &given);
            let mut compiler =
                BodyCompiler { index, rule, rewriting, goals: matched, guards, name, limit };
            compiler.replaceable(&mut self.builder);
            let is_single = compiler.goals.len() == 1;
            if is_single && !body.is_listed {
                compiler.members(&mut self.builder, "singleton_violation")?;
            } else if !per_binding && !body.singleton_predicates().is_empty() {
                compiler.singletons(&mut self.builder);
            }
            compiler.demand(&mut self.builder);
            if let Some(bindings) = &bindings {
                compiler.bindings(&mut self.builder, bindings);
            }
            if is_single && !body.is_listed {
                continue;
            }
            let in_image = goals().map(|(goal, witnesses)| {
                let facts = self.image_facts(body, witnesses);
                self.goal(rule, facts, goal, witnesses)
            });
            compiler.goals = in_image.collect();
            if !body.is_listed {
                compiler.members(&mut self.builder, "hide")?;
            } else if is_open(body) {
                // Its images belong to every binding, so also to those of the other rewritings.
                compiler.rewriting = body.rewriting.clone();
                compiler.listed(&mut self.builder, list, true, bindings.as_deref())?;
            } else {
                compiler.listed(&mut self.builder, list, per_binding, None)?;
            }
        }
        if rule.horn().is_none() && !rule.heads.is_empty() {
            self.builder.head(index, rule, self.public, limit)?;
        }
        Ok(())
    }

    /// Matches a goal of a body on the facts of this name.
    fn goal(
        &mut self,
        rule: &Dependency,
        facts: &str,
        goal: &Goal,
        witnesses: &[Witness],
    ) -> NumberedGoal {
        let goal = self.builder.goal(facts, goal, witnesses.to_vec());
        // `replacements.dl` settles the contradictions that new facts bring.
        if matches!(rule.origin, Origin::Negative(_)) && self.theory.replacing().next().is_some() {
            return self.builder.without_added(goal);
        }
        goal
    }

    /// The name of the facts that can be in a minimal image of two or more, for a goal with these
    /// witnesses.
    fn image_facts(&mut self, body: &Body<'_>, witnesses: &[Witness]) -> &'static str {
        let predicates = witnesses.iter().map(|witness| witness.predicate());
        let can_be_singleton = |predicate| self.singleton_predicates.contains(&predicate);
        if body.meets_public_facts() || !predicates.clone().any(can_be_singleton) {
            return "closure";
        }
        self.builder.list("overlaps_singleton", predicates.map(Predicate::term));
        "non_singleton"
    }
}
