//! The properties by which an ontology tells that two individuals are one.

use foldhash::HashSet;

use crate::{Arg, Atom, AxiomId, Role, Term, Theory};

impl Theory {
    /// Each role that leads from a term to at most one individual, with an axiom that says so:
    /// functional properties, the inverses of inverse-functional ones and of keys, and all below.
    pub fn identifying_roles(&self) -> Vec<(Role, AxiomId)> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        for horn in &self.ontology.horn {
            let Atom::Property(Term::SAME_AS, one, other) = horn.conclusion else { continue };
            let is_equated = |arg: Arg| arg.variable().is_some() && [one, other].contains(&arg);
            for atom in &horn.premises.atoms {
                let Atom::Property(property, subject, object) = *atom else { continue };
                for (end, is_inverse) in [(object, false), (subject, true)] {
                    let role = Role { property, is_inverse };
                    if is_equated(end) && seen.insert(role) {
                        let below = self.hierarchy.roles_below(role);
                        found.extend(below.into_iter().map(|narrow| (narrow, horn.axiom)));
                    }
                }
            }
        }
        found
    }
}
