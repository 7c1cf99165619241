//! Finds the equalities that give a class or property of the policy another name.
//!
//! Such a fact is also an equivalence. If it is asserted, it is in the ontology by now. If it is
//! only derived, the program was not made for it, and a reader of the output would use it.

use tacita_logic::Theory;

use crate::builder::Builder;
use crate::compiled::Clash;

impl Builder {
    /// Fills the tables by which `equality.dl` reports these equalities as a clash.
    pub(crate) fn renaming(&mut self, theory: &Theory) {
        let clash = self.clashes.len();
        self.clashes.push(Clash::Renaming);
        for &predicate in theory.activation.predicates.keys() {
            let name = predicate.term();
            self.table("depended_on").extend([name.0, clash as u32]);
            let equivalents = theory.hierarchy.equivalents(predicate);
            self.table("equivalent").extend(equivalents.iter().flat_map(|other| [name.0, other.0]));
        }
    }
}
