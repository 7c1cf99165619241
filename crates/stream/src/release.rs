//! Follows a release as quads, under the names that readers see.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_censor::Placement;
use tacita_compile::jobs::Effect;
use tacita_instance::Instance;
use tacita_logic::{Fact, Term};
use tacita_rdf::Graphs;

use crate::data::Journal;
use crate::outcome::Rows;

/// The data and its published facts as of the last transaction that stands. The data itself runs
/// ahead of that in a speculative batch.
pub(crate) struct Release {
    placement: Placement,
    published: HashSet<Fact>,
}

impl Release {
    pub fn new(instance: &Instance, first: &Effect) -> Self {
        let published = instance.passed_on.iter().copied().collect();
        let mut release = Self { placement: Placement::new(instance), published };
        release.apply(&Journal::default(), first, instance);
        release
    }

    /// The graphs of the published facts.
    pub fn graphs(&self, instance: &Instance) -> Graphs {
        self.placement.shown(instance, self.published.iter().copied())
    }

    /// Takes in a transaction that stands, and gives the quads that come and go, in no order.
    pub fn record(&mut self, journal: &Journal, effect: &Effect, instance: &Instance) -> Rows {
        let edited = journal.quads().map(|row| row.0).chain(effect.superseded.iter().map(|s| s.0));
        let edited = edited.flat_map(|fact| new_facts(fact, instance).into_iter().chain([fact]));
        let changed = effect.added.iter().chain(&effect.removed).copied();
        let touched = edited.chain(changed).unique().collect_vec();
        let before = self.quads(&touched, instance);
        self.apply(journal, effect, instance);
        let after = self.quads(&touched, instance);
        Rows {
            added: after.difference(&before).copied().collect(),
            removed: before.difference(&after).copied().collect(),
        }
    }

    fn apply(&mut self, journal: &Journal, effect: &Effect, instance: &Instance) {
        for (fact, graph, is_added) in journal.quads() {
            self.placement.set_quad(fact, graph, is_added);
        }
        for &(old, is_superseded) in &effect.superseded {
            for new in new_facts(old, instance) {
                self.placement.set_superseded(new, old, is_superseded);
            }
        }
        effect.removed.iter().for_each(|fact| _ = self.published.remove(fact));
        self.published.extend(&effect.added);
    }

    fn quads(&self, facts: &[Fact], instance: &Instance) -> HashSet<(Fact, Term)> {
        let (names, dictionary) = (&instance.pseudonyms, &*instance.terms.read());
        let published = facts.iter().copied().filter(|fact| self.published.contains(fact));
        let quads =
            published.flat_map(|fact| self.placement.of(fact).map(move |graph| (fact, graph)));
        quads
            .map(|(fact, graph)| (names.of_fact(fact, dictionary), names.of(graph, dictionary)))
            .collect()
    }
}

/// The facts that could stand in for this one.
fn new_facts(old: Fact, instance: &Instance) -> Vec<Fact> {
    let values = instance.evaluator.new_terms(old, &instance.terms.read());
    values.into_iter().map(|object| Fact { object, ..old }).collect()
}
