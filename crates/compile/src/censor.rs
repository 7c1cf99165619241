//! Puts the program of a censor together.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_datalog::Type;
use tacita_diagnostic::Result;
use tacita_logic::{Conjunction, Dependency, Origin, Predicate, Rewriter, Term, Theory, Witness};
use tacita_rules as rules;

use crate::axioms::{SAME, equal_pairs};
use crate::bodies::Emitter;
use crate::builder::Builder;
use crate::constraints::contradicts_itself;
use crate::goals::{Numbered, Resolver};
use crate::heads::{are_true, follows_from_ontology};
use crate::overlap::{Body, mark_listed};
use crate::syntax::name;
use crate::{Compiled, Limit, Minimality, Options};

/// The most facts in a listed image, whose subsets are all looked up.
const MAX_LISTED: usize = 12;

/// Compiles the program that censors the input `asserted` into the output `published`, and that
/// reports contradictions in `clash`.
pub fn compile(theory: &Theory, options: Options<'_>) -> Result<Compiled> {
    compile_with(theory, options, |_, _| {})
}

/// [`compile`], with the further rules that `extend` adds.
pub(crate) fn compile_with(
    theory: &Theory,
    options: Options<'_>,
    extend: impl FnOnce(&mut Builder, Resolver<'_>),
) -> Result<Compiled> {
    let (rewriter, public) =
        (Rewriter::new(&theory.hierarchy), Rewriter::new(theory.public_hierarchy()));
    let possible = options.presence.in_closure(theory, &rewriter);
    let mut compiler = Compiler {
        builder: Builder::new(theory.dependencies.len()),
        theory,
        options,
        resolver: Resolver { rewriter: &rewriter, possible: &possible },
        public: Resolver { rewriter: &public, possible: &possible },
        lone: HashSet::default(),
    };
    compiler.fixed_rules()?;
    let listed = compiler.rules()?;
    let clashes = compiler.builder.constraints(theory, compiler.resolver)?;
    if !theory.allows_unsupported && !compiler.resolver.witnesses(&SAME).is_empty() {
        compiler.builder.renaming(theory, clashes.len());
    }
    extend(&mut compiler.builder, compiler.resolver);
    let (program, limits) = compiler.builder.finish()?;
    Ok(Compiled { program, limits, listed, clashes })
}

struct Compiler<'a> {
    builder: Builder,
    theory: &'a Theory,
    options: Options<'a>,
    resolver: Resolver<'a>,
    /// Resolves goals over the axioms that readers get to see.
    public: Resolver<'a>,
    /// The classes and properties of the facts that can be a violation on their own.
    lone: HashSet<Predicate>,
}

impl<'a> Compiler<'a> {
    fn is_mpv(&self) -> bool {
        self.options.minimality == Minimality::AcrossRules
    }

    fn fixed_rules(&mut self) -> Result<()> {
        let (theory, hierarchy) = (self.theory, &self.theory.hierarchy);
        self.builder.include(rules::BASE, &[])?;
        self.builder.list("universal", hierarchy.universal_classes());
        self.builder.list("written_universal", hierarchy.universal_classes().skip(1));
        self.builder.list("reflexive", hierarchy.reflexive_properties());
        self.closure("closure", self.resolver, false)?;
        for file in
            [rules::ROUNDS, if self.is_mpv() { rules::MPV } else { rules::AMPV }, rules::PUBLISH]
        {
            self.builder.include(file, &[])?;
        }
        let judged = if self.options.asserted_only {
            self.builder.include(rules::ASSERTED_ONLY, &[])?;
            self.builder.include(rules::ABOUT, &["asserted"])?;
            self.builder.list("relevant", theory.activation.predicates.keys().map(|p| p.term()));
            self.closure("backed", self.public, true)?;
            "backed"
        } else {
            self.builder.include(rules::WHOLE_CLOSURE, &[])?;
            "closure"
        };
        self.builder.include(rules::SELECT, &["support", judged])?;
        self.builder.include(rules::SELECT, &["check", "closure"])?;
        ["eligible", "support", "check"]
            .iter()
            .try_for_each(|p| self.builder.include(rules::GOALS, &[p]))
    }

    fn closure(&mut self, prefix: &str, resolver: Resolver<'_>, is_public: bool) -> Result<()> {
        let theory = self.theory;
        self.builder.closure(prefix, theory, resolver, |horn| {
            !is_public || theory.ontology.axiom(horn.axiom).is_public
        })
    }

    /// Returns the rules whose violations are listed.
    fn rules(&mut self) -> Result<Vec<usize>> {
        let mut bodies = self.bodies()?;
        let copying = self.copying_body();
        bodies.extend(copying);
        mark_listed(&mut bodies, self.options.minimality);
        let witnesses = bodies.iter().flat_map(|body| body.witnesses.iter().flatten());
        self.builder.list("hideable", witnesses.map(|witness| witness.predicate().term()).unique());
        let copying = bodies.pop_if(|body| body.rule == self.theory.dependencies.len());
        if self.is_mpv() {
            self.lone = bodies.iter().flat_map(Body::lone_predicates).collect();
        }
        self.declare_types(&bodies)?;
        for bodies in bodies.chunk_by(|a, b| a.rule == b.rule) {
            self.rule(bodies)?;
        }
        copying.iter().for_each(|body| self.copying(body));
        Ok(bodies.iter().filter(|body| body.is_listed).map(|body| body.rule).dedup().collect())
    }

    /// The rewritings of all bodies that some data could match.
    fn bodies(&self) -> Result<Vec<Body<'a>>> {
        let mut bodies = Vec::new();
        for (rule, dependency) in self.theory.dependencies.iter().enumerate() {
            for rewriting in &dependency.rewritings {
                let witnesses =
                    rewriting.goals.iter().map(|g| self.resolver.witnesses(g)).collect_vec();
                if witnesses.is_empty() {
                    self.check_ontology_alone(dependency, &rewriting.with_strangers())?;
                } else if witnesses.iter().all(|goal| !goal.is_empty()) {
                    bodies.push(Body { rule, rewriting, witnesses, is_listed: false });
                }
            }
        }
        Ok(bodies)
    }

    fn check_ontology_alone(&self, rule: &Dependency, body: &Conjunction) -> Result<()> {
        let passes = self.options.passes;
        if !are_true(&body.conditions, passes)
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
        static ANY: Conjunction =
            Conjunction { answer: Vec::new(), goals: Vec::new(), conditions: Vec::new() };
        let same = Some(self.resolver.witnesses(&SAME)).filter(|same| !same.is_empty())?;
        let copied = self.theory.activation.predicates.keys().copied();
        let copied =
            copied.filter(|&p| self.resolver.possible.contains(p) && p.term() != Term::SAME_AS);
        let copied = copied.map(|predicate| match predicate {
            Predicate::Class(class) => Witness::Class(class),
            Predicate::Property(property) => Witness::Forward(property),
        });
        let (rule, witnesses) = (self.theory.dependencies.len(), vec![same, copied.collect()]);
        Some(Body { rule, rewriting: &ANY, witnesses, is_listed: false })
    }

    fn copying(&mut self, body: &Body<'_>) {
        let same = self.image_goal(&SAME, &body.witnesses[0]);
        self.builder.comment("The witnesses of equalities.".to_owned());
        equal_pairs(&mut self.builder, "same", &same, Some(name("F")));
        self.builder.list("copied", body.witnesses[1].iter().map(|w| w.predicate().term()));
        self.builder.table("copying_rule").push(body.rule as u32);
        if body.is_listed && self.is_mpv() {
            self.builder.table("lists_copies").push(body.rule as u32);
        }
    }

    fn declare_types(&mut self, bodies: &[Body<'_>]) -> Result<()> {
        let (mut facts, mut terms) = (2, 1);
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
        let (index, is_mpv) = (bodies[0].rule, self.is_mpv());
        let rule = &self.theory.dependencies[index];
        let limit = self.builder.limit(Limit::Images(index));
        self.builder.comment(format!("Rule {index}: {}", rule.name));
        let is_open = |body: &Body<'_>| {
            !is_mpv && body.is_listed && body.rewriting.free_variables().count() > 0
        };
        let bindings = bodies.iter().any(is_open).then(|| format!("binding{index}"));
        for (position, body) in bodies.iter().enumerate() {
            let goals = || body.rewriting.goals.iter().zip(&body.witnesses);
            let mut emitter = Emitter {
                index,
                rule,
                rewriting: body.rewriting.with_strangers(),
                goals: goals()
                    .map(|(goal, w)| self.builder.goal("closure_all", goal, w.clone()))
                    .collect(),
                label: format!("{index}_{}", position + 1),
                limit,
            };
            let is_single = emitter.goals.len() == 1;
            if is_single && !body.is_listed {
                emitter.members(&mut self.builder, "lone");
            } else if is_mpv && !body.lone_predicates().is_empty() {
                emitter.collapsed(&mut self.builder);
            }
            emitter.demand(&mut self.builder);
            bindings.iter().for_each(|bindings| emitter.bindings(&mut self.builder, bindings));
            if is_single && !body.is_listed {
                continue;
            }
            emitter.goals =
                goals().map(|(goal, witnesses)| self.image_goal(goal, witnesses)).collect();
            if !body.is_listed {
                emitter.members(&mut self.builder, "hide");
            } else if is_open(body) {
                // Its images belong to every binding, so also to those of the other rewritings.
                emitter.rewriting = body.rewriting.clone();
                emitter.rewriting.conditions = body.rewriting.with_strangers().conditions;
                emitter.listed(&mut self.builder, true, bindings.as_deref());
            } else {
                emitter.listed(&mut self.builder, !is_mpv, None);
            }
        }
        if rule.horn().is_none() && !rule.heads.is_empty() {
            self.builder.head(index, rule, self.public, limit)?;
        }
        Ok(())
    }

    /// Matches a goal on the facts that can be in a minimal image of two or more.
    fn image_goal(&mut self, goal: &tacita_logic::Goal, witnesses: &[Witness]) -> Numbered {
        let is_contested = witnesses.iter().any(|witness| self.lone.contains(&witness.predicate()));
        if is_contested {
            self.builder
                .list("contested", witnesses.iter().map(|witness| witness.predicate().term()));
        }
        self.builder.goal(
            if is_contested { "eligible" } else { "closure_all" },
            goal,
            witnesses.to_vec(),
        )
    }
}
