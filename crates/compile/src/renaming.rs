//! Finds the equalities that give a class or property of the policy another name.
//!
//! Such a fact is also an equivalence. If it is asserted, it is in the ontology by now. If it is
//! only derived, the program was not made for it, and a reader of the output would use it.

use foldhash::HashSet;
use tacita_logic::{Concept, Predicate, Theory};

use crate::builder::Builder;
use crate::compiled::Clash;

impl Builder {
    /// Fills the tables by which `equality.dl` reports these equalities as a clash.
    pub(crate) fn renaming(&mut self, theory: &Theory) {
        let clash = self.clashes.len();
        self.clashes.push(Clash::Renaming);
        let classes = known_classes(theory);
        for &predicate in theory.activation.predicates.keys() {
            let name = predicate.term();
            let is_certain =
                matches!(predicate, Predicate::Property(_)) || classes.contains(&predicate);
            let table = if is_certain { "depended_on" } else { "perhaps_class" };
            self.table(table).extend([name.0, clash as u32]);
            let equivalents = theory.hierarchy.equivalents(predicate);
            self.table("equivalent").extend(equivalents.iter().flat_map(|other| [name.0, other.0]));
        }
    }
}

/// The names in axioms and in atoms. The policy depends on any other class only through a variable.
fn known_classes(theory: &Theory) -> HashSet<Predicate> {
    let rules = theory.dependencies.iter();
    let blocks =
        rules.flat_map(|rule| [&rule.body, &rule.condition].into_iter().chain(&rule.heads));
    let in_atoms = blocks.flat_map(|block| &block.atoms).map(|atom| atom.predicate());
    let concepts = theory.ontology.concepts.iter().flat_map(|axiom| [axiom.narrow, axiom.broad]);
    in_atoms.chain(concepts.map(Concept::predicate)).collect()
}
