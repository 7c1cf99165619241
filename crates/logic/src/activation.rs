//! Finds the axioms beyond OWL 2 QL that can reach a set of patterns.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use crate::built_in::copies_of_loops;
use crate::hierarchy::Reached;
use crate::{
    Arg, Atom, AxiomId, Concept, Horn, Ontology, Predicate, Rewriter, Role, Term, Variable,
};

/// Why a class or property matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The pattern with this number depends on it.
    Pattern(usize),
    /// A premise of this active axiom depends on it.
    Axiom(AxiomId),
    /// It bears on equality, which can reach any pattern.
    Equality,
}

/// An axiom whose conclusion matters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActiveAxiom {
    /// The axiom.
    pub horn: Horn,
    /// Why its conclusion matters.
    pub cause: Cause,
}

/// What some patterns depend on.
#[derive(Debug, Default)]
pub struct Activation {
    /// The classes and properties whose facts can contribute to a match. Equality copies these.
    pub predicates: IndexMap<Predicate, Cause, foldhash::fast::RandomState>,
    /// The active axioms.
    pub axioms: Vec<ActiveAxiom>,
}

/// The search, with the parts of the hierarchy that it has been through.
struct Search<'a> {
    rewriter: &'a Rewriter<'a>,
    found: Activation,
    concepts: Reached<Concept>,
    visited: HashSet<Predicate>,
}

impl Activation {
    /// Follows the atoms of numbered patterns back through the ontology. `copying` is the axiom
    /// that copies facts between equals.
    pub fn new(
        ontology: &Ontology,
        rewriter: &Rewriter<'_>,
        copying: AxiomId,
        atoms: impl IntoIterator<Item = (usize, Atom)>,
    ) -> Self {
        let mut concluding: HashMap<Predicate, Vec<&Horn>> = HashMap::default();
        for horn in &ontology.horn {
            concluding.entry(horn.conclusion.predicate()).or_default().push(horn);
        }
        let (found, concepts, visited) = Default::default();
        let mut search = Search { rewriter, found, concepts, visited };
        for (pattern, atom) in atoms {
            search.depend_on(atom.predicate(), Cause::Pattern(pattern));
        }
        search.depend_on(Predicate::Property(Term::SAME_AS), Cause::Equality);
        let mut next = 0;
        while let Some((&predicate, &cause)) = search.found.predicates.get_index(next) {
            let mut axioms: Vec<Horn> =
                concluding.get(&predicate).into_iter().flatten().map(|&h| h.clone()).collect();
            match predicate {
                Predicate::Class(class) if !class.is_helper() => {
                    axioms.extend(ontology.typing.iter().map(|&typing| typed_as(class, typing)));
                }
                Predicate::Property(property) if rewriter.hierarchy.is_reflexive(property) => {
                    axioms.extend(copies_of_loops(property, copying));
                }
                _ => {}
            }
            for horn in axioms {
                for premise in &horn.premises.atoms {
                    search.depend_on(premise.predicate(), Cause::Axiom(horn.axiom));
                }
                search.found.axioms.push(ActiveAxiom { horn, cause });
            }
            next += 1;
        }
        search.found
    }
}

/// What a subproperty of `rdf:type` says of one class.
fn typed_as(class: Term, (role, axiom): (Role, AxiomId)) -> Horn {
    let member = Arg::Variable(Variable(0));
    let premises = [role.atom(member, Arg::Constant(class))].into_iter().collect();
    Horn { premises, conclusion: Atom::Class(class, member), axiom }
}

impl Search<'_> {
    /// Notes all that implies an atom of the predicate, on named terms or on unnamed ones.
    fn depend_on(&mut self, predicate: Predicate, cause: Cause) {
        if !self.visited.insert(predicate) {
            return;
        }
        let hierarchy = self.rewriter.hierarchy;
        let mut next = self.concepts.len();
        match predicate {
            Predicate::Class(class) => {
                hierarchy.extend_below(&mut self.concepts, Concept::Class(class))
            }
            Predicate::Property(property) => {
                for &role in self.rewriter.roles_below(Role::forward(property)).iter() {
                    self.found
                        .predicates
                        .entry(Predicate::Property(role.property))
                        .or_insert(cause);
                    for way in
                        [role, role.inverse()].into_iter().filter(|r| hierarchy.is_generator(*r))
                    {
                        hierarchy.extend_below(&mut self.concepts, Concept::Some(way));
                    }
                }
            }
        }
        while let Some(&concept) = self.concepts.get_index(next) {
            self.found.predicates.entry(concept.predicate()).or_insert(cause);
            if let Some(role) = hierarchy.generator_of(concept) {
                hierarchy.extend_below(&mut self.concepts, Concept::Some(role));
            }
            next += 1;
        }
    }
}
