//! Indexes what a run has recorded, so that its result can be explained.

use tacita_censor::Censor;
use tacita_compile::Expressions;
use tacita_compile::jobs::{NewFact, Record};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::{Fact, FilterId, Term};

use crate::evidence::{Evidence, Facts};
use crate::values::Values;

/// Takes the record from a censor that was asked to keep one, and indexes it.
pub fn take_evidence<'a>(censor: &mut Censor<'a>) -> Result<Evidence<'a>> {
    let missing = || Diagnostic::environment("this censor has kept no record to explain it from");
    index(
        censor.record.take().ok_or_else(missing)?,
        censor.instance,
        &censor.hidden,
        &censor.replacements,
    )
}

/// Indexes a record, given each hidden fact with its round.
pub(crate) fn index<'a>(
    record: Record,
    instance: &'a Instance,
    hidden: &[(Fact, u32)],
    replacements: &[NewFact],
) -> Result<Evidence<'a>> {
    let facts = Facts {
        asserted: &mut instance.facts(),
        closure: &mut record.closure.into_iter().flatten(),
        hidden,
        public: record.public,
        replacements,
        support: record.support,
    };
    Evidence::new(&instance.theory, instance, facts)
}

impl Values for &Instance {
    fn value(&self, term: Term) -> Term {
        self.terms.value(term)
    }

    fn passes(&self, filter: FilterId, terms: &[Term]) -> bool {
        self.evaluator.passes(filter, terms)
    }
}
