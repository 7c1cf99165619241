//! Seeded random instances, transactions and queries.
//!
//! Patterns are drawn as walks through the chase of the data, so that most of them match, and many
//! pass through unnamed individuals or rest on facts that another rule hides.

mod axioms;
mod data;
mod patterns;
mod vocabulary;
mod walk;

use std::slice;

use fastrand::Rng;

use crate::instance::atom::Predicate;
use crate::reasoner::horn::{Predicates, conclusion, predicates};
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Atom, Axiom, Facts, Instance, Pattern, Rule};
use vocabulary::{Draw, KINDS};

/// How much data an instance has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// At most 16 facts in the closure, trivial ones aside: small enough for the exact semantics.
    Small,
    /// At most 60.
    Large,
}

/// What an instance may use beyond positive QL axioms and plain rules. Each instance takes up most
/// of the features that are on, not all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features {
    /// Disjointness, complements, asymmetry, irreflexivity and `owl:differentFrom`.
    pub negative: bool,
    /// Reflexive properties and superclasses of `owl:Thing`.
    pub universal: bool,
    /// Numbers and strings, also as values of properties that have a range or an inverse.
    pub literals: bool,
    /// Several spellings of one number, if there are literals.
    pub spellings: bool,
    /// `FILTER` and `UNION` in rules.
    pub filters: bool,
    /// The axioms beyond QL, other than equality.
    pub horn: bool,
    /// `owl:sameAs` facts, functional and inverse-functional properties, keys and at-most-one.
    pub equality: bool,
    /// Lets an axiom be active only by way of QL axioms. Without this, a predicate that a Horn
    /// axiom concludes is in the policy, is in an active premise, or is related to nothing.
    pub indirect_activation: bool,
    /// How much data there is.
    pub size: Size,
}

impl Features {
    /// Small, with no feature on.
    pub const QL: Self = Self {
        negative: false,
        universal: false,
        literals: false,
        spellings: false,
        filters: false,
        horn: false,
        equality: false,
        indirect_activation: false,
        size: Size::Small,
    };
    /// Small, with the axioms beyond QL.
    pub const HORN: Self = Self { horn: true, equality: true, ..Self::QL };
    /// Small, with everything but indirect activation.
    pub const ALL: Self = Self {
        negative: true,
        universal: true,
        literals: true,
        spellings: true,
        filters: true,
        ..Self::HORN
    };

    /// The same features, with more data.
    pub const fn large(self) -> Self {
        Self { size: Size::Large, ..self }
    }

    fn narrowed(self, rng: &mut Rng) -> Self {
        let mut keep = |on: bool, percent: u8| rng.u8(..100) < percent && on;
        Self {
            negative: keep(self.negative, 60),
            universal: keep(self.universal, 50),
            literals: keep(self.literals, 75),
            spellings: keep(self.spellings, 65),
            filters: keep(self.filters, 75),
            horn: keep(self.horn, 80),
            equality: keep(self.equality, 45),
            ..self
        }
    }
}

impl Instance {
    /// The instance of this seed. It is the same on every run.
    pub fn random(seed: u64, features: Features) -> Self {
        let mut rng = Rng::with_seed(seed);
        let features = features.narrowed(&mut rng);
        let mut draw = Draw { rng: &mut rng, features };
        let mut axioms = draw.positive_axioms();
        let ontology = Ontology::new(&axioms);
        let (facts, closure) = draw.data(&axioms, &ontology);
        let mut rules = draw.rules(&ontology, &facts, &closure);
        if features.negative {
            draw.add_negative_axioms(&mut axioms, &closure);
        }
        if !features.indirect_activation {
            rules.extend(rule_that_activates(&draw, &ontology, &rules));
        }
        rng.shuffle(&mut axioms);
        Self { axioms, rules, facts, features }
    }
}

/// A rule that never fires, whose head names the predicates that would leave a doubt whether the
/// policy depends on them.
fn rule_that_activates(draw: &Draw, ontology: &Ontology, rules: &[Rule]) -> Option<Rule> {
    let mut plain = predicates(rules.iter().flat_map(Rule::patterns));
    plain.insert(Predicate::Property(crate::SAME_AS));
    for _ in &ontology.horn {
        let active = ontology.horn.iter().filter(|rule| plain.contains(&conclusion(rule).key()));
        plain.extend(predicates(active.map(|rule| &rule.body).collect::<Vec<_>>()));
    }
    let mut doubtful: Predicates =
        ontology.horn.iter().map(|rule| conclusion(rule).key()).collect();
    doubtful.retain(|predicate| !vocabulary::UNRELATED.contains(predicate));
    if !ontology.type_properties.is_empty() {
        doubtful.extend(KINDS.map(Predicate::Class));
    }
    // Whether equality copies a predicate that only feeds a trivial one is a matter of taste.
    if draw.features.equality && draw.features.universal {
        doubtful.extend(draw.predicates());
    }
    let x = Argument::Named(0);
    let head = Pattern::new(doubtful.difference(&plain).map(|predicate| predicate.atom(x, x)));
    let body = Pattern::new([Atom::class("Unused", x)]);
    (!head.atoms.is_empty()).then(|| Rule { name: "idle".to_owned(), body, heads: vec![head] })
}

/// Whether the ontology alone, with no facts, violates the rule.
fn is_broken_from_the_start(ontology: &Ontology, rule: &Rule) -> bool {
    ontology.is_broken(slice::from_ref(rule), &Facts::new())
}

impl Draw<'_> {
    /// Adds negative axioms, most of which the closure satisfies.
    fn add_negative_axioms(&mut self, axioms: &mut Vec<Axiom>, closure: &Facts) {
        for _ in 0..self.rng.usize(1..=3) {
            axioms.push(self.negative_axiom());
            let ontology = Ontology::new(axioms);
            let own = &ontology.denials[ontology.denials.len() - 1..];
            let tolerance = if is_broken_from_the_start(&ontology, &own[0]) { 3 } else { 35 };
            if ontology.is_broken(own, closure) && !self.chance(tolerance) {
                axioms.pop();
            }
        }
    }
}
