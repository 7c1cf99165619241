//! What the OWL 2 QL part of an ontology implies, as reachability between concepts and roles.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use crate::{AxiomId, Concept, Ontology, Predicate, Role, Term};

/// A set in breadth-first order, which makes everything built from it reproducible.
pub(crate) type Reached<T> = IndexSet<T, foldhash::fast::RandomState>;

const THING: Concept = Concept::Class(Term::THING);

/// The inclusions of an ontology, indexed both ways.
#[derive(Debug, Default)]
pub struct Hierarchy {
    concepts: Graph<Concept>,
    roles: Graph<Role>,
    /// The roles along which an axiom demands a successor, which may be unnamed.
    generators: HashSet<Role>,
    universal: Reached<Concept>,
    reflexive: Reached<Term>,
    /// The subproperties of `rdf:type`.
    typing: Vec<Role>,
}

#[derive(Debug)]
struct Graph<T> {
    up: HashMap<T, Vec<(T, AxiomId)>>,
    down: HashMap<T, Vec<(T, AxiomId)>>,
}

impl<T> Default for Graph<T> {
    fn default() -> Self {
        Self { up: HashMap::default(), down: HashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Graph<T> {
    /// All that is both above and below an item. Most have no such neighbour, and need no search.
    fn cycle(&self, item: T) -> impl Iterator<Item = T> {
        let above = |item: &T| self.up.get(item).into_iter().flatten().map(|(other, _)| *other);
        let start =
            above(&item).any(|broad| above(&broad).any(|other| other == item)).then_some(item);
        let below = reach(&self.down, start);
        reach(&self.up, start).into_iter().filter(move |other| below.contains(other))
    }

    fn add(&mut self, narrow: T, broad: T, axiom: AxiomId) {
        self.up.entry(narrow).or_default().push((broad, axiom));
        self.down.entry(broad).or_default().push((narrow, axiom));
    }

    /// The axioms on a shortest path from `narrow` up to `broad`.
    fn chain(&self, narrow: T, broad: T) -> Option<Vec<AxiomId>> {
        let mut reached = IndexMap::<_, _, foldhash::fast::RandomState>::default();
        reached.insert(narrow, None);
        let mut at = 0;
        while let Some((item, _)) = reached.get_index(at).filter(|(item, _)| **item != broad) {
            for &(above, axiom) in self.up.get(item).into_iter().flatten() {
                reached.entry(above).or_insert(Some((at, axiom)));
            }
            at += 1;
        }
        let steps = std::iter::successors(*reached.get_index(at)?.1, |(from, _)| reached[*from]);
        let mut axioms: Vec<_> = steps.map(|(_, axiom)| axiom).collect();
        axioms.reverse();
        axioms.dedup();
        Some(axioms)
    }
}

/// Adds to `reached` all that can be reached from its items from position `from` on.
fn spread<T: Copy + Eq + Hash>(
    edges: &HashMap<T, Vec<(T, AxiomId)>>,
    reached: &mut Reached<T>,
    from: usize,
) {
    let mut next = from;
    while let Some(item) = reached.get_index(next) {
        reached.extend(edges.get(item).into_iter().flatten().map(|(other, _)| *other));
        next += 1;
    }
}

fn reach<T: Copy + Eq + Hash>(
    edges: &HashMap<T, Vec<(T, AxiomId)>>,
    starts: impl IntoIterator<Item = T>,
) -> Reached<T> {
    let mut reached = starts.into_iter().collect();
    spread(edges, &mut reached, 0);
    reached
}

impl Hierarchy {
    /// Indexes the axioms that pass a test.
    pub fn new(ontology: &Ontology, is_used: impl Fn(AxiomId) -> bool) -> Self {
        let mut this = Self::default();
        for inclusion in ontology.concepts.iter().filter(|inclusion| is_used(inclusion.axiom)) {
            this.concepts.add(inclusion.narrow, inclusion.broad, inclusion.axiom);
            if let Concept::Some(role) = inclusion.broad {
                this.generators.insert(role);
            }
        }
        for inclusion in ontology.roles.iter().filter(|inclusion| is_used(inclusion.axiom)) {
            let (narrow, broad) = (inclusion.narrow, inclusion.broad);
            for (narrow, broad) in [(narrow, broad), (narrow.inverse(), broad.inverse())] {
                this.roles.add(narrow, broad, inclusion.axiom);
                this.concepts.add(Concept::Some(narrow), Concept::Some(broad), inclusion.axiom);
            }
        }
        for &(property, axiom) in ontology.reflexive.iter().filter(|(_, axiom)| is_used(*axiom)) {
            let role = Role::forward(property);
            this.concepts.add(THING, Concept::Some(role), axiom);
            this.concepts.add(THING, Concept::Some(role.inverse()), axiom);
            this.reflexive.extend(this.roles_above(role).iter().map(|role| role.property));
        }
        this.universal = this.concepts_above(THING);
        this.typing = ontology.typing.iter().filter(|t| is_used(t.1)).map(|t| t.0).collect();
        this
    }

    /// The concept and all that it implies, nearest first. Universal concepts may be missing.
    pub fn concepts_above(&self, concept: Concept) -> Reached<Concept> {
        reach(&self.concepts.up, [concept])
    }

    /// The concepts and all that imply one of them, nearest first.
    pub fn concepts_below(&self, concepts: impl IntoIterator<Item = Concept>) -> Reached<Concept> {
        reach(&self.concepts.down, concepts)
    }

    /// Adds a concept, and all that imply it, to a set that is closed downwards.
    pub(crate) fn extend_below(&self, closed: &mut Reached<Concept>, concept: Concept) {
        let from = closed.len();
        closed.insert(concept);
        spread(&self.concepts.down, closed, from);
    }

    /// Adds a concept, and all that it implies, to a set that is closed upwards.
    pub(crate) fn extend_above(&self, closed: &mut Reached<Concept>, concept: Concept) {
        let from = closed.len();
        closed.insert(concept);
        spread(&self.concepts.up, closed, from);
    }

    /// Pairs of a named class and one above it, in a fixed order. Chains of them give all such pairs.
    pub fn subclass_links(&self) -> Vec<[Term; 2]> {
        let mut links = Vec::new();
        let concepts = self.concepts.up.keys().chain(self.concepts.down.keys());
        for narrow in concepts.filter_map(|concept| concept.named_class()) {
            // The search goes on through concepts that have no name.
            let (mut reached, mut next) = (Reached::from_iter([Concept::Class(narrow)]), 0);
            while let Some(concept) = reached.get_index(next) {
                if next == 0 || concept.named_class().is_none() {
                    let above = self.concepts.up.get(concept).into_iter().flatten();
                    reached.extend(above.map(|(broad, _)| *broad));
                }
                next += 1;
            }
            let broad = reached.iter().filter_map(|concept| concept.named_class());
            let broad = broad.chain(self.written_universal_classes()).filter(|b| *b != narrow);
            links.extend(broad.map(|broad| [narrow, broad]));
        }
        links.sort_unstable();
        links.dedup();
        links
    }

    /// The role and all that it implies, nearest first.
    pub fn roles_above(&self, role: Role) -> Reached<Role> {
        reach(&self.roles.up, [role])
    }

    /// The role and all that imply it, nearest first.
    pub fn roles_below(&self, role: Role) -> Reached<Role> {
        reach(&self.roles.down, [role])
    }

    /// The fewest axioms by which a concept implies another, if it does.
    pub fn concept_chain(&self, narrow: Concept, broad: Concept) -> Option<Vec<AxiomId>> {
        self.concepts.chain(narrow, broad)
    }

    /// The fewest axioms by which a role implies another, if it does.
    pub fn role_chain(&self, narrow: Role, broad: Role) -> Option<Vec<AxiomId>> {
        self.roles.chain(narrow, broad)
    }

    /// The classes or properties that are equivalent to this one, unless no axiom says so directly.
    pub fn equivalents(&self, predicate: Predicate) -> Vec<Term> {
        match predicate {
            Predicate::Class(class) => self
                .concepts
                .cycle(Concept::Class(class))
                .filter_map(Concept::named_class)
                .collect(),
            Predicate::Property(property) => {
                let roles = self.roles.cycle(Role::forward(property));
                roles.filter(|role| !role.is_inverse).map(|role| role.property).collect()
            }
        }
    }

    /// Whether the concept holds of everything.
    pub fn is_universal(&self, concept: Concept) -> bool {
        self.universal.contains(&concept)
    }

    /// The named classes that hold of everything, `owl:Thing` first.
    pub fn universal_classes(&self) -> impl Iterator<Item = Term> + '_ {
        self.universal.iter().filter_map(|concept| concept.named_class())
    }

    /// Whether the property leads from everything to itself.
    pub fn is_reflexive(&self, property: Term) -> bool {
        self.reflexive.contains(&property)
    }

    /// The properties that lead from everything to itself.
    pub fn reflexive_properties(&self) -> impl Iterator<Item = Term> + '_ {
        self.reflexive.iter().copied()
    }

    /// Whether an axiom demands a successor along exactly this role.
    pub fn is_generator(&self, role: Role) -> bool {
        self.generators.contains(&role)
    }

    /// The roles along which an axiom demands a successor, in a fixed order.
    pub(crate) fn generators(&self) -> Vec<Role> {
        let mut generators: Vec<_> = self.generators.iter().copied().collect();
        generators.sort_unstable();
        generators
    }

    pub(crate) fn typing(&self) -> &[Role] {
        &self.typing
    }

    /// The generator whose unnamed successors start as this concept, if there is one.
    pub(crate) fn generator_of(&self, concept: Concept) -> Option<Role> {
        let Concept::Some(role) = concept else { return None };
        Some(role.inverse()).filter(|role| self.is_generator(*role))
    }

    /// The classes and properties whose facts imply another, in a fixed order.
    pub fn narrow_predicates(&self) -> Vec<Predicate> {
        let mut predicates: Vec<_> = self.concepts.up.keys().map(|c| c.predicate()).collect();
        predicates.sort_unstable();
        predicates.dedup();
        predicates
    }

    /// The predicates of the facts that follow from one fact of each of these, themselves included.
    pub fn consequences(
        &self,
        predicates: impl IntoIterator<Item = Predicate>,
    ) -> HashSet<Predicate> {
        let mut found: HashSet<Predicate> = predicates.into_iter().collect();
        let roles = found.iter().filter_map(|predicate| match *predicate {
            Predicate::Property(property) => Some(Role::forward(property)),
            Predicate::Class(_) => None,
        });
        let roles = reach(&self.roles.up, roles);
        let concepts = reach(&self.concepts.up, found.iter().flat_map(|p| Concept::of(*p)));
        found.extend(roles.iter().map(|role| Predicate::Property(role.property)));
        found.extend(concepts.iter().filter_map(|c| c.named_class()).map(Predicate::Class));
        found
    }
}
