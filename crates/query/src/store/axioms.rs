//! Copies the axioms that a reader has into the terms of a store.

use tacita_logic::{Arg, Atom, Axiom, AxiomId, Concept, Horn, Inclusion, Ontology, Pattern};
use tacita_logic::{Omission, Predicate, Role, Term};

/// The axioms that pass a test, with other terms and with no trace of their files.
///
/// It leaves out negative axioms, which derive nothing, and the rules of equality, which a
/// [`tacita_logic::Theory`] adds itself.
pub fn copy(
    ontology: &Ontology,
    is_kept: impl Fn(&Axiom) -> bool,
    rename: &dyn Fn(Term) -> Term,
) -> Ontology {
    let keeps = |axiom: AxiomId| is_kept(ontology.axiom(axiom));
    let role = |role: Role| Role { property: rename(role.property), ..role };
    let concept = |concept| match concept {
        Concept::Class(class) => Concept::Class(rename(class)),
        Concept::Some(along) => Concept::Some(role(along)),
    };
    let arg = |arg| if let Arg::Constant(term) = arg { Arg::Constant(rename(term)) } else { arg };
    let atom = |atom: &Atom| match atom.map(arg) {
        Atom::Class(class, member) => Atom::Class(rename(class), member),
        Atom::Property(property, from, to) => Atom::Property(rename(property), from, to),
    };
    let axioms = ontology.axioms.iter().map(|axiom| Axiom {
        text: if is_kept(axiom) { axiom.text.clone() } else { String::new() },
        // A place tells the axioms of the user from those of OWL.
        place: axiom.place.as_ref().map(|_| tacita_diagnostic::Place::File("the ontology".into())),
        is_public: true,
    });
    let is_written = |horn: &&Horn| keeps(horn.axiom) && ontology.axiom(horn.axiom).place.is_some();
    let horn = ontology.horn.iter().filter(is_written).map(|horn| Horn {
        premises: Pattern::new(
            horn.premises.atoms.iter().map(atom).collect(),
            horn.premises.tests.iter().map(|test| test.map(arg)).collect(),
        ),
        conclusion: atom(&horn.conclusion),
        axiom: horn.axiom,
    });
    let reflexive = ontology.reflexive.iter().filter(|(_, axiom)| keeps(*axiom));
    let typing = ontology.typing.iter().filter(|(_, axiom)| keeps(*axiom));
    let predicate = |predicate: &Predicate| match *predicate {
        Predicate::Class(class) => Predicate::Class(rename(class)),
        Predicate::Property(property) => Predicate::Property(rename(property)),
    };
    let omissions = ontology.omissions.iter().filter(|omission| keeps(omission.axiom));
    let omissions = omissions
        .map(|o| Omission { derives: o.derives.iter().map(predicate).collect(), axiom: o.axiom });
    Ontology {
        axioms: axioms.collect(),
        concepts: inclusions(&ontology.concepts, keeps, concept),
        roles: inclusions(&ontology.roles, keeps, role),
        reflexive: reflexive.map(|&(property, axiom)| (rename(property), axiom)).collect(),
        typing: typing.map(|&(along, axiom)| (role(along), axiom)).collect(),
        horn: horn.collect(),
        negative: Vec::new(),
        omissions: omissions.collect(),
    }
}

fn inclusions<T: Copy>(
    all: &[Inclusion<T>],
    keeps: impl Fn(AxiomId) -> bool,
    rename: impl Fn(T) -> T,
) -> Vec<Inclusion<T>> {
    let kept = all.iter().filter(|inclusion| keeps(inclusion.axiom));
    kept.map(|i| Inclusion { narrow: rename(i.narrow), broad: rename(i.broad), axiom: i.axiom })
        .collect()
}
