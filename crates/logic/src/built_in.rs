//! The axioms that are part of OWL itself.

use crate::{Arg, Atom, Axiom, AxiomId, Horn, Negative, Ontology, Pattern, Term, Test, Variable};

const X: Arg = Arg::Variable(Variable(0));
const Y: Arg = Arg::Variable(Variable(1));
const Z: Arg = Arg::Variable(Variable(2));

fn same(a: Arg, b: Arg) -> Atom {
    Atom::Property(Term::SAME_AS, a, b)
}

fn declare(ontology: &mut Ontology, text: &str) -> AxiomId {
    ontology.add_axiom(Axiom { text: text.to_owned(), place: None, is_public: true })
}

/// Adds the built-in axioms, and returns the one that stands for copying facts between equals.
pub(crate) fn add_built_in(ontology: &mut Ontology) -> AxiomId {
    let different = |a, b| Atom::Property(Term::DIFFERENT_FROM, a, b);
    for (text, atoms) in [
        ("owl:Nothing has no members", vec![Atom::Class(Term::NOTHING, X)]),
        ("nothing is owl:differentFrom itself", vec![different(X, X)]),
        ("owl:sameAs excludes owl:differentFrom", vec![same(X, Y), different(X, Y)]),
    ] {
        let axiom = declare(ontology, text);
        ontology.negative.push(Negative { pattern: atoms.into_iter().collect(), axiom });
    }
    for (text, atoms, (from, to)) in [
        ("owl:sameAs is symmetric", vec![same(X, Y)], (Y, X)),
        ("owl:sameAs is transitive", vec![same(X, Y), same(Y, Z)], (X, Z)),
    ] {
        let premises = Pattern::new(atoms, vec![Test::Distinct(from, to)]);
        let axiom = declare(ontology, text);
        ontology.horn.push(Horn { premises, conclusion: same(from, to), axiom });
    }
    declare(ontology, "owl:sameAs copies facts from one name to the other")
}

/// What equality makes of the pairs `x p x` of a reflexive property, which are no facts to copy.
pub(crate) fn copies_of_loops(property: Term, axiom: AxiomId) -> [Horn; 2] {
    let premises = Pattern::new(vec![same(X, Y)], vec![Test::Distinct(X, Y)]);
    [(X, Y), (Y, X)].map(|(from, to)| Horn {
        premises: premises.clone(),
        conclusion: Atom::Property(property, from, to),
        axiom,
    })
}

impl Horn {
    /// The arguments that must not be literals for the axiom to apply.
    pub fn individuals(&self) -> Vec<Arg> {
        let is_equality = |atom: &Atom| matches!(atom, Atom::Property(Term::SAME_AS, ..));
        let equalities =
            self.premises.atoms.iter().chain([&self.conclusion]).filter(|a| is_equality(a));
        let is_concluded = |arg: &Arg| self.conclusion.args().any(|other| other == *arg);
        let mut args: Vec<_> =
            equalities.flat_map(|atom| atom.args()).filter(is_concluded).collect();
        args.extend(self.conclusion.args().next());
        args.sort_unstable();
        args.dedup();
        args
    }

    /// The property that the axiom makes transitive, if that is all it says.
    pub fn transitive_property(&self) -> Option<Term> {
        let Atom::Property(p, first, last) = self.conclusion else { return None };
        let [Atom::Property(q, a, b), Atom::Property(r, c, d)] = self.premises.atoms[..] else {
            return None;
        };
        let is_chain = (q, r, a, b, d) == (p, p, first, c, last);
        let are_apart =
            [a, b, d].iter().all(|arg| arg.variable().is_some()) && a != b && b != d && a != d;
        (is_chain && are_apart).then_some(p)
    }
}
