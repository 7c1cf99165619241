//! What normalising an axiom leaves out, and how that is reported.

use tacita_logic::{Axiom, Fact, Term};

use crate::files::Files;
use crate::report::{self, Report};

/// What an axiom gives, or fails to give, besides its part of the ontology.
#[derive(Default)]
pub(crate) struct Outcome {
    pub facts: Vec<Fact>,
    /// The axiom says more than was translated, but only beyond what a reader is assumed to use.
    pub is_partial: bool,
    /// A part that was left out could derive facts.
    pub unsafe_omission: Option<UnsafeOmission>,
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
        &self,
        axiom: &Axiom,
        files: &Files,
        report: &mut Report,
    ) -> tacita_diagnostic::Result<()> {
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
                    report.partial(axiom);
                }
                return Ok(());
            }
        };
        report.unsupported(report::refusal_of(axiom, message), remedy)
    }
}
