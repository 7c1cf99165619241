//! Whether an axiom that cannot be applied could reach a policy or a query.

use tacita_diagnostic::Diagnostic;

use crate::{Activation, Axiom, Omission, Ontology, Predicate};

impl Omission {
    /// A class or property that the axiom could derive, and that the patterns depend on.
    pub fn reaches(&self, activation: &Activation) -> Option<Predicate> {
        self.derives.iter().copied().find(|&predicate| activation.covers(predicate))
    }
}

impl Ontology {
    /// A warning for each axiom that could add answers to a query, and cannot be applied. It
    /// quotes the axiom, so only those that the reader knows are taken.
    pub fn omissions_in_query(
        &self,
        query: &Activation,
        is_known: impl Fn(&Axiom) -> bool,
    ) -> Vec<Diagnostic> {
        let reaching = self.omissions.iter().filter(|omission| omission.reaches(query).is_some());
        let axioms = reaching.map(|omission| self.axiom(omission.axiom));
        let warning = |Axiom { text, .. }: &Axiom| {
            Diagnostic::warning(format!(
                "the axiom `{text}` bears on the query and is not supported, so answers may be missing"
            ))
        };
        axioms.filter(|axiom| is_known(axiom)).map(warning).collect()
    }
}
