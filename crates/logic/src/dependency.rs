//! The one form of all that a censor must satisfy: rules of the policy, and axioms.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place};

use crate::{Arg, Atom, AxiomId, Conjunction, Horn, MAX_REWRITINGS, Ontology, Pattern, Predicate};
use crate::{Replacement, Rule, Variable};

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
    /// The variables that make up a binding: the named ones of the body, and those that the heads
    /// take from the condition.
    pub named: Vec<Variable>,
    /// The named variables that only the condition has.
    pub condition_only: Vec<Variable>,
    /// What must not be learnt.
    pub body: Pattern,
    /// Where it applies. Empty if it always does.
    pub condition: Pattern,
    /// The rewritings of the body with its condition. Their answers follow [`Self::named`].
    pub rewritings: Vec<Conjunction>,
    /// The alternatives that excuse the body.
    pub heads: Vec<Pattern>,
    /// What is published in place of a hidden value.
    pub replacement: Option<Replacement>,
}

impl Dependency {
    pub(crate) fn of_rule((index, rule): (usize, &Rule)) -> Self {
        let mut this = Self {
            name: rule.name.clone(),
            place: Some(rule.place.clone()),
            origin: Origin::Policy(index),
            named: rule.named.clone(),
            condition_only: Vec::new(),
            body: rule.body.clone(),
            condition: rule.condition.clone(),
            rewritings: Vec::new(),
            heads: rule.heads.clone(),
            replacement: rule.replacement.clone(),
        };
        this.find_sources(&rule.named);
        let in_heads = this.head_variables();
        let is_bound = |v: &&Variable| in_heads.contains(v) || rule.body.variables().contains(*v);
        (this.named, this.condition_only) = rule.named.iter().partition(is_bound);
        this
    }

    pub(crate) fn of_axiom(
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
            condition_only: Vec::new(),
            body: body.clone(),
            condition: Pattern::default(),
            rewritings: Vec::new(),
            heads: conclusion.iter().map(|&atom| [atom].into_iter().collect()).collect(),
            replacement: None,
        }
    }

    /// The classes and properties that the body asks for, as [`Pattern::predicates`] gives them.
    pub fn body_predicates(&self) -> Vec<Predicate> {
        self.body.predicates(&self.body.tests.iter().chain(&self.condition.tests).collect_vec())
    }

    /// Those of all blocks.
    pub(crate) fn predicates(&self) -> Vec<Predicate> {
        let tests = self.body.tests.iter().chain(&self.condition.tests).collect_vec();
        let blocks = [&self.body, &self.condition].into_iter().chain(&self.heads);
        blocks.flat_map(|block| block.predicates(&tests)).collect()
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

    /// What those have become in a rewriting.
    pub fn head_args(&self, rewriting: &Conjunction) -> Vec<Arg> {
        self.head_variables().into_iter().map(|v| self.rewritten(rewriting, v.into())).collect()
    }

    /// The subject, object and property of a body that is one pattern, and no class atom.
    pub fn sole_triple(&self) -> Option<[Arg; 3]> {
        match (&self.body.atoms[..], &self.body.wildcards[..]) {
            (&[Atom::Property(property, from, to)], []) => Some([from, to, property.into()]),
            ([], [wildcard]) => Some(wildcard.args()),
            _ => None,
        }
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
