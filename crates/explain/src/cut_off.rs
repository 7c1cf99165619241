//! Finds the hidden link from which a cut-off blank node hung.

use std::collections::VecDeque;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_censor::Censor;
use tacita_logic::{Fact, Term};

use crate::evidence::Evidence;

impl Evidence<'_> {
    /// The nearest link above a node that a rule hid.
    pub(crate) fn severed_link(&self, node: Term, censor: &Censor<'_>) -> Option<Fact> {
        let nesting = self.nesting.get_or_init(|| {
            let links = censor.instance.facts().filter(|fact| fact.object.is_blank());
            links.into_group_map_by(|link| link.object).into_iter().collect()
        });
        let (mut open, mut seen) = (VecDeque::from([node]), HashSet::default());
        while let Some(node) = open.pop_front() {
            for &link in nesting.get(&node).into_iter().flatten() {
                if !censor.is_cut_off(link) && self.hidden(link).is_some() {
                    return Some(link);
                }
                open.extend(seen.insert(link.subject).then_some(link.subject));
            }
        }
        None
    }
}
