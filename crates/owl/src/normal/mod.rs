//! Puts axioms into the normal form of [`Ontology`].
//!
//! The left side of an inclusion becomes alternative lists of premises, and the right side is then
//! concluded from each. Whenever the premises are one basic concept the result is an OWL 2 QL
//! inclusion, so every axiom that is QL in disguise lands there.

mod conclusions;
mod groups;
mod premises;
mod roles;

use tacita_logic::{
    Atom, Axiom, AxiomId, Fact, Horn, Negative, Ontology, Pattern, Term, TermKind, Variable,
};

use crate::expression::{Class, Form};
use crate::files::Files;
use crate::graph::Graph;
use crate::report::{self, Report};
use premises::Premises;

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

/// What an axiom gives, or fails to give, besides its part of the [`Ontology`].
#[derive(Default)]
pub(crate) struct Outcome {
    pub facts: Vec<Fact>,
    /// The axiom says more than was translated, but only beyond what a reader is assumed to use.
    pub is_partial: bool,
    /// A part that was left out could derive facts.
    pub doubt: Option<Doubt>,
}

/// Why leaving out a part of an axiom could hide a leak.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    /// It reasons about this built-in name.
    Redefines(Term),
    /// It tests the datatype of this property's values.
    TestsDatatype(Term),
}

/// An axiom multiplies out past a limit.
pub(crate) struct TooLarge(pub String);

type Step<T = ()> = Result<T, TooLarge>;

/// Normalises one axiom.
pub(crate) struct Normaliser<'a> {
    normal: &'a mut Normal,
    files: &'a Files<'a>,
    /// Absent for an axiom that has no class expressions.
    graph: Option<&'a Graph>,
    axiom: AxiomId,
    outcome: Outcome,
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

    pub fn run(mut self, form: &Form) -> Step<Outcome> {
        match form {
            Form::SubClass(narrow, broad) => self.include(narrow, broad)?,
            Form::EquivalentClasses(one, other) => self.equate(one, other)?,
            Form::DisjointClasses(members) => self.disjoint_classes(members)?,
            Form::DisjointUnion(whole, members) => {
                self.equate(whole, &Class::or(members.clone()))?;
                self.disjoint_classes(members)?;
            }
            Form::SubRole(narrow, broad) => self.include_role(*narrow, *broad)?,
            Form::EquivalentRoles(one, other) => {
                self.include_role(*one, *other)?;
                self.include_role(*other, *one)?;
            }
            Form::DisjointRoles(members) => self.disjoint_roles(members)?,
            Form::Chain(links, broad) => self.chain(links, *broad)?,
            Form::Has(characteristic, role) => self.characteristic(*characteristic, *role)?,
            Form::Key(class, roles) => self.key(class, roles)?,
            Form::Different(members) => self.different(members)?,
            Form::Unrelated(role, from, to) => self.unrelated(*role, *from, *to)?,
        }
        Ok(self.outcome)
    }

    fn equate(&mut self, one: &Class, other: &Class) -> Step {
        self.include(one, other)?;
        self.include(other, one)
    }

    fn include(&mut self, narrow: &Class, broad: &Class) -> Step {
        if self.says_nothing(broad) {
            return Ok(());
        }
        let member = self.variable();
        let alternatives = self.require(vec![Premises::default()], narrow, member)?;
        alternatives.iter().try_for_each(|premises| self.conclude(premises, broad, member))
    }

    fn variable(&mut self) -> Variable {
        self.variable_count += 1;
        Variable(self.variable_count - 1)
    }

    fn spend(&mut self, steps: usize) -> Step {
        self.step_count += steps;
        if self.step_count > MAX_STEPS {
            return Err(TooLarge(format!("multiplies out to more than {MAX_STEPS} atoms")));
        }
        Ok(())
    }

    fn count_rule(&mut self) -> Step {
        self.rule_count += 1;
        if self.rule_count > MAX_RULES {
            return Err(TooLarge(format!("multiplies out to more than {MAX_RULES} rules")));
        }
        Ok(())
    }

    /// Records that the premises imply an atom.
    fn derive(&mut self, premises: &Premises, conclusion: Atom) -> Step {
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

    /// Records that the premises never hold.
    fn forbid(&mut self, premises: &Premises, about: Variable) -> Step {
        self.spend(premises.size())?;
        match premises.pattern() {
            Some(pattern) if pattern.atoms.is_empty() => {
                self.conclude(premises, &Class::Nothing, about)
            }
            Some(pattern) => self.forbid_pattern(pattern),
            None => Ok(()),
        }
    }

    fn forbid_pattern(&mut self, mut pattern: Pattern) -> Step {
        self.count_rule()?;
        premises::renumber(&mut pattern, None);
        self.normal.ontology.negative.push(Negative { pattern, axiom: self.axiom });
        Ok(())
    }
}

impl Outcome {
    /// Refuses the axiom if it is in doubt, and counts it if it is used only in part.
    pub fn tell(
        &self,
        axiom: &Axiom,
        files: &Files,
        report: &mut Report,
    ) -> tacita_diagnostic::Result<()> {
        let (message, remedy) = match self.doubt {
            Some(Doubt::Redefines(name)) => (
                format!("this axiom gives the built-in {} a further meaning", files.show(name)),
                "remove the axiom",
            ),
            Some(Doubt::TestsDatatype(property)) => (
                format!(
                    "this axiom depends on the datatype or size of a {} value",
                    files.show(property)
                ),
                "make that datatype the property's range, state the condition as a FILTER in the \
                 policy",
            ),
            None => {
                if self.is_partial {
                    report.partial(axiom);
                }
                return Ok(());
            }
        };
        report.unsupported(report::refusal_of(axiom, message), remedy)
    }
}
