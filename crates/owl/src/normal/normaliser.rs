//! The state of normalising one axiom: what it has added, and how much of its limits it has used.

use tacita_logic::{
    Atom, AxiomId, Horn, Negative, Ontology, Pattern, Role, Term, TermKind, Variable,
};

use super::outcome::{Outcome, UnsafeOmission};
use super::premises::{self, Premises};
use crate::files::Files;
use crate::graph::Graph;

/// The most Horn rules and negative patterns that one axiom may multiply out to.
const MAX_RULES: usize = 10_000;
/// The most atoms that may be copied on the way.
const MAX_STEPS: usize = 10_000_000;

/// The normal form of the axioms so far.
#[derive(Default)]
pub(crate) struct Normal {
    pub ontology: Ontology,
    /// Each property that is directly below a schema property.
    pub stating_axioms: Vec<Term>,
    helper_count: u32,
}

impl Normal {
    /// A new helper class or property.
    pub fn helper(&mut self) -> Term {
        self.helper_count += 1;
        Term::new(TermKind::Helper, self.helper_count)
    }
}

/// An axiom multiplies out past a limit.
pub(crate) struct TooLarge(pub String);

/// A result, unless the axiom multiplies out past a limit.
pub(super) type Bounded<T = ()> = Result<T, TooLarge>;

/// Normalises one axiom.
pub(crate) struct Normaliser<'a> {
    pub(super) normal: &'a mut Normal,
    pub(super) files: &'a Files<'a>,
    /// Absent for an axiom that has no class expressions.
    pub(super) graph: Option<&'a Graph>,
    pub(super) axiom: AxiomId,
    pub(super) outcome: Outcome,
    variable_count: u32,
    rule_count: usize,
    step_count: usize,
}

impl<'a> Normaliser<'a> {
    pub fn new(
        normal: &'a mut Normal,
        files: &'a Files,
        graph: Option<&'a Graph>,
        axiom: AxiomId,
    ) -> Self {
        let outcome = Outcome::default();
        Self {
            normal,
            files,
            graph,
            axiom,
            outcome,
            variable_count: 0,
            rule_count: 0,
            step_count: 0,
        }
    }

    /// Whether axioms can reason with the role. If not, it records an unsafe omission.
    pub(super) fn is_usable(&mut self, role: Role) -> bool {
        let is_reserved = self.files.word(role.property).is_reserved_property();
        if is_reserved {
            self.outcome.unsafe_omission = Some(UnsafeOmission::Redefines(role.property));
        }
        !is_reserved
    }

    pub(super) fn variable(&mut self) -> Variable {
        self.variable_count += 1;
        Variable(self.variable_count - 1)
    }

    pub(super) fn spend(&mut self, steps: usize) -> Bounded {
        self.step_count += steps;
        if self.step_count > MAX_STEPS {
            return Err(TooLarge(format!("multiplies out to more than {MAX_STEPS} atoms")));
        }
        Ok(())
    }

    pub(super) fn count_rule(&mut self) -> Bounded {
        self.rule_count += 1;
        if self.rule_count > MAX_RULES {
            return Err(TooLarge(format!("multiplies out to more than {MAX_RULES} rules")));
        }
        Ok(())
    }

    /// Records that the premises imply an atom.
    pub(super) fn derive(&mut self, premises: &Premises, conclusion: Atom) -> Bounded {
        self.spend(premises.size())?;
        let mut conclusion = conclusion.map(|arg| premises.resolve(arg));
        let Some(mut pattern) = premises.pattern() else { return Ok(()) };
        if pattern.atoms.contains(&conclusion) {
            return Ok(());
        }
        if pattern.atoms.iter().any(|atom| matches!(atom, Atom::Property(p, ..) if p.is_helper())) {
            // The conclusion is about an unnamed individual.
            self.outcome.is_partial = true;
            return Ok(());
        }
        for variable in conclusion.variables() {
            if !pattern.atoms.iter().flat_map(|atom| atom.variables()).any(|v| v == variable) {
                pattern.atoms.push(Atom::Class(Term::THING, variable.into()));
            }
        }
        if pattern.atoms.is_empty() {
            self.outcome.facts.extend(premises::ground(conclusion));
            return Ok(());
        }
        self.count_rule()?;
        premises::renumber(&mut pattern, Some(&mut conclusion));
        self.normal.ontology.horn.push(Horn { premises: pattern, conclusion, axiom: self.axiom });
        Ok(())
    }

    pub(super) fn forbid_pattern(&mut self, mut pattern: Pattern) -> Bounded {
        self.count_rule()?;
        premises::renumber(&mut pattern, None);
        self.normal.ontology.negative.push(Negative { pattern, axiom: self.axiom });
        Ok(())
    }
}
