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
use crate::{Argument, Atom, Axiom, Facts, Features, Instance, Pattern, Rule};
use vocabulary::{Draw, KINDS};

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

/// A rule that never fires, whose head names each predicate on which the policy might or might not
/// be taken to depend. The model and the product then activate the same axioms.
fn rule_that_activates(draw: &Draw, ontology: &Ontology, rules: &[Rule]) -> Option<Rule> {
    let mut plain = predicates(rules.iter().flat_map(Rule::patterns));
    plain.insert(Predicate::Property(crate::SAME_AS));
    for _ in &ontology.horn {
        let active = ontology.horn.iter().filter(|rule| plain.contains(&conclusion(rule).key()));
        plain.extend(predicates(active.map(|rule| &rule.body).collect::<Vec<_>>()));
    }
    let mut ambiguous: Predicates =
        ontology.horn.iter().map(|rule| conclusion(rule).key()).collect();
    ambiguous.retain(|predicate| !vocabulary::UNRELATED.contains(predicate));
    if !ontology.type_properties.is_empty() {
        ambiguous.extend(KINDS.map(Predicate::Class));
    }
    // Whether equality copies a predicate that only feeds a trivial one is a matter of taste.
    if draw.features.equality && draw.features.universal {
        ambiguous.extend(draw.predicates());
    }
    let x = Argument::Named(0);
    let head = Pattern::new(ambiguous.difference(&plain).map(|predicate| predicate.atom(x, x)));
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
