//! Finds the axioms beyond OWL 2 QL that can reach a set of patterns.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use itertools::Itertools;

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
    /// Where a variable stands for all, it has those of every file, and [`Term::UNLISTED`].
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
    /// Follows the classes and properties of numbered patterns back through the ontology. `copying` is the axiom
    /// that copies facts between equals.
    pub fn new(
        ontology: &Ontology,
        rewriter: &Rewriter<'_>,
        copying: AxiomId,
        wanted: impl IntoIterator<Item = (usize, Predicate)>,
    ) -> Self {
        let mut concluding: HashMap<Predicate, Vec<&Horn>> = HashMap::default();
        for horn in &ontology.horn {
            concluding.entry(horn.conclusion.predicate()).or_default().push(horn);
        }
        let (found, concepts, visited) = Default::default();
        let mut search = Search { rewriter, found, concepts, visited };
        for (pattern, predicate) in wanted {
            if predicate.term() == Term::UNLISTED && !search.visited.contains(&predicate) {
                for name in names_like(predicate, ontology) {
                    search.depend_on(name, Cause::Pattern(pattern));
                }
            }
            search.depend_on(predicate, Cause::Pattern(pattern));
        }
        search.depend_on(Predicate::Property(Term::SAME_AS), Cause::Equality);
        let mut next = 0;
        while let Some((&predicate, &cause)) = search.found.predicates.get_index(next) {
            let mut axioms: Vec<Horn> =
                concluding.get(&predicate).into_iter().flatten().map(|&h| h.clone()).collect();
            match predicate {
                Predicate::Class(class) if !class.is_helper() && class != Term::UNLISTED => {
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

    /// Adds those of the data's classes and properties that a variable stands for. No axiom has
    /// the new ones, so nothing else depends on them.
    pub fn admit(&mut self, predicates: impl IntoIterator<Item = Predicate>) {
        for predicate in predicates.into_iter().sorted_unstable() {
            if let Some(&cause) = self.predicates.get(&predicate.unlisted()) {
                self.predicates.entry(predicate).or_insert(cause);
            }
        }
    }

    /// Whether facts of this class or property can contribute to a match.
    pub fn covers(&self, predicate: Predicate) -> bool {
        [predicate, predicate.unlisted()].iter().any(|name| self.predicates.contains_key(name))
    }
}

/// What an ontology has for a variable class, or for a variable property, to depend on.
fn names_like(unlisted: Predicate, ontology: &Ontology) -> Vec<Predicate> {
    let concepts =
        ontology.concepts.iter().flat_map(|inclusion| [inclusion.narrow, inclusion.broad]);
    let roles = ontology.roles.iter().flat_map(|inclusion| [inclusion.narrow, inclusion.broad]);
    let properties = roles.map(|role| role.property).chain(ontology.reflexive.iter().map(|r| r.0));
    let names = (concepts.map(Concept::predicate).chain(properties.map(Predicate::Property)))
        .chain(ontology.horn.iter().map(|horn| horn.conclusion.predicate()))
        .filter(|name| name.unlisted() == unlisted && !name.term().is_helper());
    let typing = ontology.typing.iter().map(|(role, _)| Predicate::Property(role.property));
    names.filter(|name| name.term() != Term::THING).chain(typing).collect()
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
