//! Closes the OWL 2 QL axioms under implication, into the tables of `closure.dl`.

use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Concept, Hierarchy, Predicate, Role, Term};

use crate::builder::Builder;
use crate::presence::Presence;

/// The most pairs of a class or property and one that it implies.
const MAX_IMPLICATIONS: usize = 50_000_000;

impl Builder {
    /// Fills the tables of the closure of this name, for the predicates that can be stated.
    pub fn implications(
        &mut self,
        closure: &str,
        hierarchy: &Hierarchy,
        stated: &Presence,
    ) -> Result<()> {
        let [mut superclass, mut superproperty, mut inverse, mut domain, mut range] =
            <[Vec<u32>; 5]>::default();
        let add_classes = |table: &mut Vec<u32>, name: Term, concept: Concept| {
            let above = hierarchy.concepts_above(concept);
            let classes = above.iter().skip(1).filter(|c| !hierarchy.is_universal(**c));
            table.extend(classes.filter_map(|c| c.named_class()).flat_map(|c| [name.0, c.0]));
        };
        for predicate in hierarchy.narrow_predicates() {
            match predicate {
                _ if !stated.contains(predicate) => continue,
                Predicate::Class(class) => {
                    add_classes(&mut superclass, class, Concept::Class(class))
                }
                Predicate::Property(property) if property.is_helper() => continue,
                Predicate::Property(property) => {
                    let role = Role::forward(property);
                    add_classes(&mut domain, property, Concept::Some(role));
                    add_classes(&mut range, property, Concept::Some(role.inverse()));
                    for broad in hierarchy.roles_above(role).iter().skip(1) {
                        let table =
                            if broad.is_inverse { &mut inverse } else { &mut superproperty };
                        table.extend([property.0, broad.property.0]);
                    }
                }
            }
            let tables = [&superclass, &superproperty, &inverse, &domain, &range];
            if tables.iter().map(|table| table.len() / 2).sum::<usize>() > MAX_IMPLICATIONS {
                return Err(too_many_implications());
            }
        }
        for (name, rows) in [
            ("superclass", superclass),
            ("superproperty", superproperty),
            ("inverse", inverse),
            ("domain", domain),
            ("range", range),
        ] {
            *self.table(&format!("{closure}.{name}")) = rows;
        }
        Ok(())
    }
}

fn too_many_implications() -> Diagnostic {
    Diagnostic::refused(format!(
        "the ontology is past the limit of {MAX_IMPLICATIONS} pairs of a name and one that it implies"
    ))
    .remedy("merge classes that are equivalent to each other, or give only the modules that the data uses")
}
