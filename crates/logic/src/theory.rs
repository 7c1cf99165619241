//! An ontology and a policy taken together: every rule that a censor must satisfy.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place, Result};

use crate::built_in::add_built_in;
use crate::{Activation, Arg, Atom, AxiomId, Concept, Conjunction, Hierarchy, Horn, Inclusion};
use crate::{MAX_REWRITINGS, Ontology, Pattern, Rewriter, Rule, Term, Variable};

/// How the ontology bears on the policy.
#[derive(Clone, Copy, Debug, Default)]
pub struct TheoryOptions {
    /// Each negative axiom joins the policy as a denial.
    pub hide_contradictions: bool,
    /// An active axiom that cannot be honoured is a warning, not a refusal.
    pub allow_unsupported: bool,
}

/// Where a dependency comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The rule of the policy at this position.
    Policy(usize),
    /// A negative axiom.
    Negative(AxiomId),
    /// An active axiom. Its conclusion is the only head.
    Horn(Horn),
}

/// A rule of the policy, or an axiom in the form of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    /// The name of the rule, or the text of the axiom.
    pub name: String,
    /// Where it is written, unless it is part of OWL itself.
    pub place: Option<Place>,
    /// Where it comes from.
    pub origin: Origin,
    /// The variables that make up a binding.
    pub named: Vec<Variable>,
    /// What must not be learnt.
    pub body: Pattern,
    /// The rewritings of the body. Their answers follow [`Self::named`].
    pub rewritings: Vec<Conjunction>,
    /// The alternatives that excuse the body.
    pub heads: Vec<Pattern>,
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
    /// Refusals that were waived.
    pub warnings: Vec<Diagnostic>,
    public: Option<Hierarchy>,
}

impl Theory {
    /// Finds the active axioms and rewrites every body.
    pub fn new(mut ontology: Ontology, rules: &[Rule], options: TheoryOptions) -> Result<Self> {
        let copying = add_built_in(&mut ontology);
        loop {
            let mut theory = Self::draft(ontology, rules, options, copying)?;
            if !theory.absorb_universal_conclusions() {
                theory.drop_unbounded_conclusions(options)?;
                return Ok(theory);
            }
            ontology = theory.ontology;
        }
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
        let atoms = dependencies.iter().enumerate().flat_map(|(index, dependency)| {
            let patterns = std::iter::once(&dependency.body).chain(&dependency.heads);
            patterns.flat_map(move |pattern| pattern.atoms.iter().map(move |atom| (index, *atom)))
        });
        let activation = Activation::new(&ontology, &rewriter, copying, atoms);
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
            let rewritten = rewriter.rewrite(&dependency.body, &dependency.named);
            dependency.rewritings = rewritten.map_err(|_| dependency.too_many_rewritings())?;
        }
        let warnings = Vec::new();
        Ok(Self {
            ontology,
            hierarchy,
            dependencies,
            constraints,
            activation,
            copying,
            allows_unsupported: options.allow_unsupported,
            warnings,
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
                c.goals.is_empty() && c.conditions.is_empty() && is_one_variable && has_no_constant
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
    fn drop_unbounded_conclusions(&mut self, options: TheoryOptions) -> Result<()> {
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
                let refusal = dependency
                    .refusal(&format!("bears on the policy and derives {effect}"))
                    .remedy(format!("{remedy}, or pass --allow-unsupported to ignore it"));
                if !options.allow_unsupported {
                    return Err(refusal);
                }
                self.warnings.push(refusal.waived());
            }
        }
        Ok(())
    }
}

impl Dependency {
    fn of_rule((index, rule): (usize, &Rule)) -> Self {
        Self {
            name: rule.name.clone(),
            place: Some(rule.place.clone()),
            origin: Origin::Policy(index),
            named: rule.named.clone(),
            body: rule.body.clone(),
            rewritings: Vec::new(),
            heads: rule.heads.clone(),
        }
    }

    fn of_axiom(
        ontology: &Ontology,
        axiom: AxiomId,
        origin: Origin,
        body: &Pattern,
        conclusion: Option<Atom>,
    ) -> Self {
        Self {
            name: ontology.axiom(axiom).text.clone(),
            place: ontology.axiom(axiom).place.clone(),
            origin,
            named: conclusion.iter().flat_map(|atom| atom.variables()).unique().collect(),
            body: body.clone(),
            rewritings: Vec::new(),
            heads: conclusion.iter().map(|&atom| [atom].into_iter().collect()).collect(),
        }
    }

    /// The active axiom, if this is one.
    pub fn horn(&self) -> Option<&Horn> {
        match &self.origin {
            Origin::Horn(horn) => Some(horn),
            _ => None,
        }
    }

    /// The named variables that a head uses, in the order of [`Self::named`].
    pub fn head_variables(&self) -> Vec<Variable> {
        let is_used = |v: &Variable| self.heads.iter().any(|head| head.variables().contains(v));
        self.named.iter().copied().filter(is_used).collect()
    }

    /// What an argument of the body has become in a rewriting, if it is a named variable.
    pub fn rewritten(&self, rewriting: &Conjunction, arg: Arg) -> Arg {
        let position = self.named.iter().position(|named| arg == Arg::Variable(*named));
        position.map_or(arg, |position| rewriting.answer[position])
    }

    /// How messages name it: `rule NAME` or ``the axiom `TEXT` ``.
    pub fn title(&self) -> String {
        match self.origin {
            Origin::Policy(_) => format!("rule {}", self.name),
            _ => format!("the axiom `{}`", self.name),
        }
    }

    /// A refusal that starts with its title and points to it.
    pub fn refusal(&self, cause: &str) -> Diagnostic {
        Diagnostic::refused(format!("{} {cause}", self.title())).at_known(self.place.as_ref())
    }

    /// The refusal for a body or head with too many rewritings.
    pub fn too_many_rewritings(&self) -> Diagnostic {
        self.refusal(&format!("is past the limit of {MAX_REWRITINGS} rewritings"))
            .remedy("use fewer blank nodes in one pattern, or name some of them with ?variables")
    }
}
