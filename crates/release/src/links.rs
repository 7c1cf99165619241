//! The hidden links of each record, and the published ones that repeat them.

use rayon::prelude::*;
use tacita_logic::{Fact, Term};

use crate::dump::Dump;
use crate::echo::{Echo, Repeated, Site};

/// The hidden facts that lead from a record to another node.
pub struct HiddenLinks {
    /// By record, and then by object.
    facts: Vec<Fact>,
    /// By the index of a term, where the facts of that record start.
    starts: Vec<u32>,
    /// By the index of a term, how many facts have it as their object, hidden or not.
    uses: Vec<u32>,
}

impl HiddenLinks {
    pub fn new(dump: &Dump<'_>) -> Self {
        let mut uses = vec![0_u32; dump.dictionary.len()];
        let all = dump.each_published().chain(dump.hidden.iter().copied());
        all.for_each(|fact| uses[fact.object.index()] += 1);
        let is_telling = |fact: &&Fact| {
            !fact.object.is_literal() && !dump.is_common(uses[fact.object.index()] as usize)
        };
        let mut links = Vec::new();
        for fact in dump.hidden.iter().filter(is_telling) {
            let records =
                dump.records.of(&fact.subject).iter().filter(|record| **record != fact.object);
            links.extend(records.map(|record| (record.index() as u32, fact.object, *fact)));
        }
        links.par_sort_unstable();
        let mut starts = vec![0; uses.len() + 1];
        links.iter().for_each(|link| starts[link.0 as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        Self { facts: links.into_iter().map(|link| link.2).collect(), starts, uses }
    }

    pub fn objects(&self) -> impl Iterator<Item = Term> {
        self.facts.iter().map(|fact| fact.object)
    }

    /// Those of one record, by their object.
    pub fn of(&self, record: Term) -> &[Fact] {
        &self.facts[self.starts[record.index()] as usize..self.starts[record.index() + 1] as usize]
    }

    /// Those of one record that lead to one node.
    pub fn between(&self, record: Term, object: Term) -> impl Iterator<Item = Fact> {
        let own = self.of(record);
        let rest = &own[own.partition_point(|fact| fact.object < object)..];
        rest.iter().copied().take_while(move |fact| fact.object == object)
    }

    /// The published links between the two ends of a hidden one, under another property.
    pub fn echoes(&self, dump: &Dump<'_>) -> Vec<Echo> {
        let links = dump.published().filter(|fact| !fact.object.is_literal());
        let echoes = links.filter_map(|fact| {
            dump.records.of(&fact.subject).iter().find_map(|&record| {
                let ways = [
                    (Repeated::Object, record, fact.object),
                    (Repeated::Link, fact.object, record),
                ];
                ways.into_iter().find_map(|(repeated, from, to)| {
                    let hidden =
                        self.between(from, to).find(|hidden| hidden.property != fact.property)?;
                    let (site, holders) = (Site::Object(fact), self.uses[to.index()] as usize);
                    Some(Echo { site, repeated, hidden, source: to, is_near: true, holders })
                })
            })
        });
        echoes.collect()
    }
}
