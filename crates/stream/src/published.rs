//! The published facts, as those at the start and the difference since.

use std::borrow::Cow;

use foldhash::HashSet;
use tacita_diagnostic::Result;
use tacita_instance::Instance;
use tacita_logic::Fact;
use tacita_rdf::SortedFacts;

use crate::outcome::Changes;

/// Ranking terms takes a pass over all of them. It pays once there is a fact for every so many.
const TERMS_PER_RANKED_FACT: usize = 16;
/// Fewer facts are sorted before the other threads have woken.
const MIN_RANKED_FACTS: usize = 256;

/// A change costs one lookup in the difference, which never outgrows the first and current facts.
pub(crate) struct Published {
    first: SortedFacts,
    added: HashSet<Fact>,
    removed: HashSet<Fact>,
    passed_on: HashSet<Fact>,
}

impl Published {
    /// `facts` has the axioms that are passed on.
    pub fn new(instance: &Instance, facts: Vec<Fact>) -> Result<Self> {
        let mut passed_on = instance.passed_on.clone();
        instance.pseudonyms.apply(&mut passed_on, &instance.terms.read());
        let facts = in_chunks(facts.into_iter());
        instance.processes.label_together(&instance.terms.read(), &facts)?;
        Ok(Self {
            first: instance.sorted(facts),
            added: HashSet::default(),
            removed: HashSet::default(),
            passed_on: passed_on.into_iter().collect(),
        })
    }

    /// Takes in the changes of a transaction that stands, and gives them the names and the
    /// order of the output.
    pub fn record(&mut self, changes: &mut Changes, instance: &Instance) {
        let mut record = |facts: &mut Vec<Fact>, is_added: bool| {
            instance.pseudonyms.apply(facts, &instance.terms.read());
            facts.retain(|fact| !self.passed_on.contains(fact));
            put_in_order(facts, instance);
            let (mut same, mut opposite) = (&mut self.added, &mut self.removed);
            if !is_added {
                std::mem::swap(&mut same, &mut opposite);
            }
            same.extend(facts.iter().filter(|fact| !opposite.remove(*fact)));
        };
        record(&mut changes.added, true);
        record(&mut changes.removed, false);
    }

    pub fn sorted(&self, instance: &Instance) -> Cow<'_, SortedFacts> {
        if self.added.is_empty() && self.removed.is_empty() {
            return Cow::Borrowed(&self.first);
        }
        let kept = self.first.iter().filter(|fact| !self.removed.contains(fact));
        let added = self.added.iter().copied().filter(|fact| instance.processes.owns(*fact));
        Cow::Owned(instance.sorted(in_chunks(kept.chain(added))))
    }
}

fn put_in_order(facts: &mut Vec<Fact>, instance: &Instance) {
    let terms = instance.terms.read().len();
    if facts.len() < MIN_RANKED_FACTS.max(terms / TERMS_PER_RANKED_FACT) {
        instance.terms.read().sort_facts(facts);
    } else {
        *facts = instance.sorted(in_chunks(facts.drain(..))).iter().collect();
    }
}

/// Pieces that can be sorted in parallel.
fn in_chunks(mut facts: impl Iterator<Item = Fact>) -> Vec<Vec<Fact>> {
    let next = || Some(facts.by_ref().take(1 << 16).collect::<Vec<_>>()).filter(|c| !c.is_empty());
    std::iter::from_fn(next).collect()
}
