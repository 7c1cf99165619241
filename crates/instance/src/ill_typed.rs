//! Finds the literals that a reader takes for a value and a rule does not, such as
//! `" 17 "^^xsd:int`.

use rayon::prelude::*;
use tacita_diagnostic::{Diagnostic, Place, counted};
use tacita_logic::{Fact, TermKind};
use tacita_rdf::{Dictionary, Statement};

use crate::instance::Instance;

impl Instance {
    /// Whether the policy depends on a fact whose literal matches no value.
    pub fn is_ill_typed(&self, fact: Fact, dictionary: &Dictionary) -> bool {
        fact.object.kind() == TermKind::Text
            && self.theory.activation.covers(fact.predicate())
            && dictionary.is_ill_typed(fact.object)
    }

    /// A warning for each file that has such facts.
    pub(crate) fn ill_typed_warnings(&self) -> Vec<Diagnostic> {
        let dictionary = &*self.terms.read();
        let is_ill_typed = |statement: &&Statement| self.is_ill_typed(statement.fact, dictionary);
        let warnings = self.documents.iter().filter_map(|document| {
            let count = document.statements.par_iter().filter(is_ill_typed).count();
            let first = (count > 0).then(|| document.statements.iter().find(is_ill_typed))??;
            let cause = format!("kept {} {ILL_TYPED}", counted(count as u64, "fact"));
            let place = Place::Line(document.name.clone(), first.line.into());
            let remedy =
                "correct such literals: look for spaces, capitals and numbers out of range";
            Some(Diagnostic::warning(cause).at(place).remedy(remedy))
        });
        warnings.collect()
    }
}

/// What a warning says of such facts.
pub const ILL_TYPED: &str =
    "with an ill-typed literal, which matches no value that a rule or an axiom names";
