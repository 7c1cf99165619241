//! An ontology in normal form.

use tacita_diagnostic::Place;

use crate::{Atom, Concept, Pattern, Predicate, Role, Term};

/// The position of an axiom in [`Ontology::axioms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AxiomId(pub u32);

/// An axiom as its author wrote it, for messages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom {
    /// One line of Turtle with prefixed names, cut short if it is long.
    pub text: String,
    /// Where it is written; nowhere if it is part of OWL itself.
    pub place: Option<Place>,
    /// False for an axiom of a data file that is not passed on, so that readers never see it.
    pub is_public: bool,
}

/// Everything in `narrow` is in `broad`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inclusion<T> {
    /// The left side.
    pub narrow: T,
    /// The right side.
    pub broad: T,
    /// The axiom that says so.
    pub axiom: AxiomId,
}

/// An axiom beyond OWL 2 QL: the premises imply the conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Horn {
    /// The premises. Their only tests are [`crate::Test::Distinct`].
    pub premises: Pattern,
    /// The conclusion. Each of its variables occurs in an atom of the premises.
    pub conclusion: Atom,
    /// The axiom that says so.
    pub axiom: AxiomId,
}

/// A pattern that no consistent data matches. All its variables are existential.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Negative {
    /// What cannot be.
    pub pattern: Pattern,
    /// The axiom that says so.
    pub axiom: AxiomId,
}

/// An axiom with a part that cannot be applied, and that is harmless unless its conclusions matter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Omission {
    /// Every class and property of which that part could conclude a fact.
    pub derives: Vec<Predicate>,
    /// The axiom.
    pub axiom: AxiomId,
}

/// The axioms of all files.
///
/// A qualified existential `A ⊑ ∃r.B` is `A ⊑ ∃h`, `h ⊑ r` and `∃h⁻ ⊑ B` for a helper property
/// `h`. Equality and the emptiness of `owl:Nothing` are built in, and are not listed here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ontology {
    /// What the other fields were translated from.
    pub axioms: Vec<Axiom>,
    /// Subclasses, domains, ranges and existentials.
    pub concepts: Vec<Inclusion<Concept>>,
    /// Subproperties, inverses and symmetry. Each also holds between the two inverses.
    pub roles: Vec<Inclusion<Role>>,
    /// The reflexive properties.
    pub reflexive: Vec<(Term, AxiomId)>,
    /// The subproperties of `rdf:type`.
    pub typing: Vec<(Role, AxiomId)>,
    /// The Horn axioms beyond OWL 2 QL.
    pub horn: Vec<Horn>,
    /// Disjointness, asymmetry and their like.
    pub negative: Vec<Negative>,
    /// What the fields above lack of the unsupported axioms.
    pub omissions: Vec<Omission>,
}

impl Ontology {
    /// Records an axiom, so that its translation can refer to it.
    pub fn add_axiom(&mut self, axiom: Axiom) -> AxiomId {
        self.axioms.push(axiom);
        AxiomId(self.axioms.len() as u32 - 1)
    }

    /// The axiom with this number.
    pub fn axiom(&self, id: AxiomId) -> &Axiom {
        &self.axioms[id.0 as usize]
    }
}
