//! An ontology and a policy taken together: every rule that a censor must satisfy.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Result};

use crate::built_in::add_built_in;
use crate::{Activation, Arg, Atom, AxiomId, Concept, Conjunction, Dependency, Hierarchy};
use crate::{Inclusion, Ontology, Origin, Rewriter, Rule, Term};

/// How the ontology bears on the policy.
#[derive(Clone, Copy, Debug, Default)]
pub struct TheoryOptions {
    /// Each negative axiom joins the policy as a denial.
    pub hide_contradictions: bool,
    /// Every refusal of the ontology is waived, and data may rename a class or property.
    pub allow_unsupported: bool,
}

/// Everything that follows from an ontology and a policy before there is any data.
#[derive(Debug)]
pub struct Theory {
    /// The ontology, with the axioms that are part of OWL itself.
    pub ontology: Ontology,
    /// Its OWL 2 QL part.
    pub hierarchy: Hierarchy,
    /// The rules of the policy, in order, then the negative axioms that are hidden, then the
    /// active axioms. Copying between equals is one more rule, which is not listed.
    pub dependencies: Vec<Dependency>,
    /// The negative axioms that the data must not break, as denials.
    pub constraints: Vec<Dependency>,
    /// What the policy depends on. Patterns are numbered as in [`Self::dependencies`].
    pub activation: Activation,
    /// The axiom that copies facts between equals.
    pub copying: AxiomId,
    /// Whether what cannot be honoured is let through.
    pub allows_unsupported: bool,
    /// The active axioms that are applied only in part. The caller refuses or waives them.
    pub refusals: Vec<Diagnostic>,
    public: Option<Hierarchy>,
}

impl Theory {
    /// Finds the active axioms and rewrites every body.
    pub fn new(mut ontology: Ontology, rules: &[Rule], options: TheoryOptions) -> Result<Self> {
        let copying = add_built_in(&mut ontology);
        Self::complete(ontology, rules, options, copying)
    }

    /// The theory of a changed copy of [`Self::ontology`], which has the built-in axioms already.
    pub fn revised(
        &self,
        ontology: Ontology,
        rules: &[Rule],
        options: TheoryOptions,
    ) -> Result<Self> {
        Self::complete(ontology, rules, options, self.copying)
    }

    fn complete(
        mut ontology: Ontology,
        rules: &[Rule],
        options: TheoryOptions,
        copying: AxiomId,
    ) -> Result<Self> {
        loop {
            let mut theory = Self::draft(ontology, rules, options, copying)?;
            if !theory.absorb_universal_conclusions() {
                theory.drop_unbounded_conclusions();
                return Ok(theory);
            }
            ontology = theory.ontology;
        }
    }

    /// The rules that have a `REPLACE`.
    pub fn replacing(&self) -> impl Iterator<Item = &Dependency> {
        self.dependencies.iter().filter(|rule| rule.replacement.is_some())
    }

    /// A rewriter over all OWL 2 QL axioms.
    pub fn rewriter(&self) -> Rewriter<'_> {
        Rewriter::new(&self.hierarchy).knowing(self.activation.predicates.keys().copied())
    }

    /// A rewriter over [`Self::public_hierarchy`].
    pub fn public_rewriter(&self) -> Rewriter<'_> {
        Rewriter::new(self.public_hierarchy()).knowing(self.activation.predicates.keys().copied())
    }

    /// The OWL 2 QL axioms that readers get to see. Only these can satisfy a head.
    pub fn public_hierarchy(&self) -> &Hierarchy {
        self.public.as_ref().unwrap_or(&self.hierarchy)
    }

    fn draft(
        ontology: Ontology,
        rules: &[Rule],
        options: TheoryOptions,
        copying: AxiomId,
    ) -> Result<Self> {
        let hierarchy = Hierarchy::new(&ontology, |_| true);
        let is_public = |axiom: AxiomId| ontology.axiom(axiom).is_public;
        let has_private = ontology.axioms.iter().any(|axiom| !axiom.is_public);
        let public = has_private.then(|| Hierarchy::new(&ontology, is_public));
        let rewriter = Rewriter::new(&hierarchy);
        let mut dependencies = rules.iter().enumerate().map(Dependency::of_rule).collect_vec();
        let mut constraints = Vec::new();
        let denials =
            if options.hide_contradictions { &mut dependencies } else { &mut constraints };
        denials.extend(ontology.negative.iter().map(|negative| {
            let origin = Origin::Negative(negative.axiom);
            Dependency::of_axiom(&ontology, negative.axiom, origin, &negative.pattern, None)
        }));
        let wanted = dependencies.iter().enumerate().flat_map(|(index, dependency)| {
            dependency.predicates().into_iter().map(move |predicate| (index, predicate))
        });
        let activation = Activation::new(&ontology, &rewriter, copying, wanted);
        dependencies.extend(activation.axioms.iter().map(|active| {
            let (horn, origin) = (&active.horn, Origin::Horn(active.horn.clone()));
            Dependency::of_axiom(
                &ontology,
                horn.axiom,
                origin,
                &horn.premises,
                Some(horn.conclusion),
            )
        }));
        for dependency in dependencies.iter_mut().chain(&mut constraints) {
            let rewritten = rewriter.rewrite_body(dependency, dependency.named.len());
            dependency.rewritings = rewritten.map_err(|_| dependency.too_many_rewritings())?;
        }
        Ok(Self {
            ontology,
            hierarchy,
            dependencies,
            constraints,
            activation,
            copying,
            allows_unsupported: options.allow_unsupported,
            refusals: Vec::new(),
            public,
        })
    }

    /// An axiom whose premises hold of everything says that its conclusion does. Returns whether
    /// that adds to the ontology.
    fn absorb_universal_conclusions(&mut self) -> bool {
        let mut has_grown = false;
        for dependency in &mut self.dependencies {
            let Origin::Horn(horn) = &dependency.origin else { continue };
            let is_universal = |c: &mut Conjunction| {
                let is_one_variable =
                    matches!(c.answer.iter().all_equal_value(), Ok(Arg::Variable(_)));
                let has_no_constant = horn.conclusion.args().all(|arg| arg.variable().is_some());
                c.goals.is_empty() && c.tests.is_empty() && is_one_variable && has_no_constant
            };
            if dependency.rewritings.extract_if(.., is_universal).count() == 0 {
                continue;
            }
            match horn.conclusion {
                Atom::Class(class, _) if !self.hierarchy.is_universal(Concept::Class(class)) => {
                    let (narrow, broad) = (Concept::Class(Term::THING), Concept::Class(class));
                    self.ontology.concepts.push(Inclusion { narrow, broad, axiom: horn.axiom });
                }
                Atom::Property(property, ..) if !self.hierarchy.is_reflexive(property) => {
                    self.ontology.reflexive.push((property, horn.axiom));
                }
                _ => continue,
            }
            has_grown = true;
        }
        has_grown
    }

    /// A conclusion about every term there is can neither be listed nor hidden.
    fn drop_unbounded_conclusions(&mut self) {
        let is_unbounded =
            |c: &mut Conjunction| c.goals.is_empty() || c.free_variables().count() > 0;
        for dependency in self.dependencies.iter_mut().filter(|d| d.horn().is_some()) {
            let unbounded = dependency.rewritings.extract_if(.., is_unbounded).collect_vec();
            if !unbounded.is_empty() {
                let (effect, remedy) = if unbounded.iter().any(|c| c.free_variables().count() > 0) {
                    ("facts about every term there is", "give its left side a class")
                } else {
                    (
                        "a fact with no data, from reflexivity or owl:Thing",
                        "remove one of these axioms",
                    )
                };
                let cause = format!("bears on the policy and derives {effect}");
                self.refusals.push(dependency.refusal(&cause).remedy(remedy));
            }
        }
    }
}
