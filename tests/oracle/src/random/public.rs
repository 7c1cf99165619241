//! Chooses the facts of the ontology file, mostly from images, where being public matters.

use itertools::Itertools;

use super::vocabulary::Draw;
use crate::{Fact, Facts, Instance, Model, Rule, Term};

impl Draw<'_> {
    /// Most of these facts leave the data. Some stay there as well, and some were only derived.
    pub(super) fn add_ontology_facts(&mut self, instance: &mut Instance) {
        let (model, mut chosen) = (Model::new(instance), Vec::new());
        let rules = instance.rules.iter().collect_vec();
        let with_conditions =
            rules.iter().copied().filter(|r| !r.conditions.is_empty()).collect_vec();
        if self.chance(45) {
            let prefers_conditions = !with_conditions.is_empty() && self.chance(70);
            chosen.extend(
                self.image(&model, if prefers_conditions { &with_conditions } else { &rules }),
            );
        }
        for _ in 0..2 {
            let image = self.image(&model, &rules);
            if image.len() > 1 {
                chosen.extend(self.rng.choice(image));
            }
        }
        let percent = self.pick(&[0, 10, 10, 30]);
        chosen.extend(instance.facts.iter().filter(|_| self.chance(percent)));
        let shared = self.pick(&[0, 0, 30, 70]);
        for fact in chosen.into_iter().unique() {
            if fits_the_ontology_file(fact, instance) {
                instance.ontology_facts.insert(fact);
                if !self.chance(shared) {
                    instance.facts.remove(&fact);
                }
                // The same value in another spelling is not public.
                if self.features.spellings && self.chance(15) {
                    instance.facts.insert(fact.map(|term| self.respelt(term)));
                }
            }
        }
    }

    /// A minimal image of one of `rules` with no blank node, or else the empty set.
    fn image(&mut self, model: &Model, rules: &[&Rule]) -> Facts {
        let Some(rule) = self.rng.choice(rules) else { return Facts::new() };
        let expansions = model.expansions(rule);
        let images = expansions.iter().flat_map(|e| model.images(&e.rule, &Default::default()));
        let images = images.filter(|image| !image.iter().any(|&fact| has_a_blank_node(fact)));
        self.rng.choice(images.collect_vec()).unwrap_or_default()
    }
}

fn has_a_blank_node(fact: Fact) -> bool {
    fact.arguments().any(Term::is_blank)
}

/// The file stays consistent on its own, and declares no property as of both kinds.
fn fits_the_ontology_file(fact: Fact, instance: &Instance) -> bool {
    let has_literal = |fact: &Fact| fact.object.is_some_and(Term::is_literal);
    let mut alike = instance.ontology_facts.iter().filter(|other| other.key() == fact.key());
    !has_a_blank_node(fact)
        && alike.all(|other| has_literal(other) == has_literal(&fact))
        && Model::new(&instance.with_facts(Facts::from([fact]))).is_consistent()
}
