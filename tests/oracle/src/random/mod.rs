//! Seeded random instances, transactions and queries.
//!
//! Patterns are drawn as walks through the chase of the data, so that most of them match, and many
//! pass through unnamed individuals or rest on facts that another rule hides.

mod axioms;
mod blank_nodes;
mod data;
mod language;
mod negative;
mod patterns;
mod public;
mod release;
mod vocabulary;
mod walk;

use fastrand::Rng;

use crate::instance::atom::Predicate;
use crate::reasoner::horn::{Predicates, conclusion, predicates};
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Atom, Features, Instance, Pattern, Rule};
use language::Setting;
use vocabulary::{Draw, KINDS};

impl Instance {
    /// The instance of this seed. It is the same on every run.
    pub fn random(seed: u64, features: Features) -> Self {
        let mut rng = Rng::with_seed(seed);
        let features = features.narrowed(&mut rng);
        let mut draw = Draw { rng: &mut rng, features };
        let axioms = draw.positive_axioms();
        let ontology = Ontology::new(&axioms);
        let (facts, closure) = draw.data(&axioms, &ontology);
        let setting =
            Setting { axioms: &axioms, ontology: &ontology, data: &facts, closure: &closure };
        let rules = draw.rules(setting);
        let mut instance = Self { features, ..Self::new(axioms, rules, facts) };
        if features.negative {
            draw.add_negative_axioms(&mut instance, &closure);
        }
        if !features.indirect_activation {
            let idle = rule_that_activates(&draw, &ontology, &instance);
            instance.rules.extend(idle);
        }
        rng.shuffle(&mut instance.axioms);
        instance
    }
}

/// A rule that never fires, whose head names each predicate on which the policy might or might not
/// be taken to depend. The model and the product then activate the same axioms.
fn rule_that_activates(draw: &Draw, ontology: &Ontology, instance: &Instance) -> Option<Rule> {
    let mut plain = ontology.used_by(&instance.rules, &instance.facts);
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
    (!head.atoms.is_empty()).then(|| Rule::new("idle", body, vec![head]))
}
