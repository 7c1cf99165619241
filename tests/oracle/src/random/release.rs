//! Random instances and transactions for releases.

use fastrand::Rng;

use super::vocabulary::Draw;
use crate::{Change, Features, Instance, Transaction};

impl Instance {
    /// [The instance of this seed](Self::random), with more blank nodes in the data and with facts
    /// in the ontology file.
    pub fn random_release(seed: u64, features: Features) -> Self {
        let mut instance = Self::random(seed, features);
        let mut rng = Rng::with_seed(!seed);
        let mut draw = Draw { rng: &mut rng, features: instance.features };
        if draw.chance(80) {
            draw.add_blank_nodes(&mut instance);
        }
        if draw.chance(85) {
            draw.add_ontology_facts(&mut instance);
        }
        instance
    }

    /// A [random transaction](Self::random_transaction) that may also link and unlink blank nodes,
    /// and add or delete a fact of the ontology file, which keeps it either way.
    pub fn random_release_transaction(&self, rng: &mut Rng) -> Transaction {
        let mut changes = if rng.u8(..3) > 0 { self.random_transaction(rng).0 } else { Vec::new() };
        let mut draw = Draw { rng, features: self.features };
        for _ in 0..draw.rng.usize(usize::from(changes.is_empty())..=2) {
            changes.extend(draw.relinking(&self.facts));
        }
        if draw.chance(15)
            && let Some(&fact) = draw.rng.choice(&self.ontology_facts)
        {
            changes.push(draw.pick(&[Change::Add(fact), Change::Delete(fact)]));
        }
        Transaction(changes)
    }
}
