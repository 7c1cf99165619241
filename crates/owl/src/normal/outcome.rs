//! What normalising an axiom leaves out, and how that is reported.

use tacita_logic::{AxiomId, Fact, Omission, Ontology, Predicate, Term};

use crate::files::Files;
use crate::refusal::Refused;
use crate::report::{self, Report};

/// What an axiom gives, or fails to give, besides its part of the ontology.
#[derive(Default)]
pub(crate) struct Outcome {
    pub facts: Vec<Fact>,
    /// The axiom says more than was translated, but only beyond what a reader is assumed to use.
    pub is_partial: bool,
    /// A part that was left out could derive facts.
    pub unsafe_omission: Option<UnsafeOmission>,
    /// The classes and properties of those facts, unless they could be any.
    pub derivable: Option<Vec<Predicate>>,
}

/// Why leaving out a part of an axiom could hide a leak.
#[derive(Clone, Copy)]
pub(crate) enum UnsafeOmission {
    /// It reasons about this built-in name.
    Redefines(Term),
    /// It tests the datatype of this property's values.
    TestsDatatype(Term),
}

impl Outcome {
    /// Refuses the axiom if an omission could hide a leak, and counts it if it is used only in
    /// part.
    pub fn report(
        self,
        axiom: AxiomId,
        ontology: &mut Ontology,
        files: &Files,
        report: &mut Report,
    ) {
        let (message, remedy) = match self.unsafe_omission {
            Some(UnsafeOmission::Redefines(name)) => (
                format!("this axiom gives the built-in {} a further meaning", files.show(name)),
                "remove the axiom",
            ),
            Some(UnsafeOmission::TestsDatatype(property)) => (
                format!(
                    "this axiom depends on the datatype or size of a {} value",
                    files.show(property)
                ),
                "make that datatype the property's range, state the condition as a FILTER in the \
                 policy",
            ),
            None => {
                if self.is_partial {
                    report.partial(ontology.axiom(axiom));
                }
                return;
            }
        };
        let cause = report::refusal_of(ontology.axiom(axiom), message).remedy(remedy);
        let Some(derives) = self.derivable else { return report.refuse(Refused::Axiom, cause) };
        if derives.contains(&Predicate::Class(Term::NOTHING)) {
            // A contradiction may be missed, as with a disjointness that tests a datatype.
            report.partial(ontology.axiom(axiom));
        }
        ontology.omissions.push(Omission { derives, axiom });
        report.refuse(Refused::Omission(axiom), cause);
    }
}
