//! What a record that was dropped whole leaves behind. These are cautions.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;
use tacita_diagnostic::{Diagnostic, counted};
use tacita_logic::{Term, TermKind};

use crate::cautions::SHOWN;
use crate::dump::{Dump, TermSet};
use crate::words::local_name_start;

impl Dump<'_> {
    /// The cautions about the IRIs that have facts in the data, and are nowhere in the release.
    pub fn traces(&self) -> Vec<Diagnostic> {
        let shown = || self.each_published().chain(self.censor.replaced().map(|one| one.new));
        let described = TermSet::new(self.dictionary, shown().map(|fact| fact.subject));
        let subjects = self.hidden.iter().map(|fact| fact.subject).dedup();
        let mut dropped = subjects
            .filter(|node| node.kind() == TermKind::Iri && !described.contains(*node))
            .collect_vec();
        if dropped.is_empty() {
            return Vec::new();
        }
        let linked = TermSet::new(self.dictionary, shown().map(|fact| fact.object));
        dropped.retain(|node| !linked.contains(*node));
        let orphans =
            self.orphans(&dropped, |node| described.contains(node) && !linked.contains(node));
        let gaps = self.missing_numbers(&dropped, |n| described.contains(n) || linked.contains(n));
        gaps.into_iter().chain(orphans).collect()
    }

    /// Where IRIs are numbered in a row, a reader sees which are missing.
    fn missing_numbers(
        &self,
        dropped: &[Term],
        is_shown: impl Fn(Term) -> bool,
    ) -> Vec<Diagnostic> {
        let serial = |node: Term| {
            let iri = self.iri(node);
            let stem = iri.trim_end_matches(|c: char| c.is_ascii_digit());
            Some((stem, iri[stem.len()..].parse::<u64>().ok()?))
        };
        let clear = dropped.iter().filter(|node| self.name(**node).is_some());
        let missing = clear.filter_map(|node| serial(*node)).into_group_map();
        let mut rows: HashMap<&str, Vec<u64>> = HashMap::default();
        let shown = self.dictionary.iris().take_while(|_| !missing.is_empty());
        for (stem, number) in shown.filter(|one| is_shown(one.0)).filter_map(|one| serial(one.0)) {
            if missing.contains_key(stem) {
                rows.entry(stem).or_default().push(number);
            }
        }
        let cautions = rows.into_iter().sorted().filter_map(|(stem, row)| {
            let (first, last) = row.iter().copied().minmax().into_option()?;
            let gaps = missing[stem].iter().filter(|n| (first..last).contains(n)).count() as u64;
            // A row that has as many other gaps hides these among them.
            let all_gaps = (last - first).saturating_sub(row.len() as u64 - 1);
            (all_gaps < 2 * gaps).then(|| {
                let (gaps, prefix) = (counted(gaps, "dropped record"), &stem[..local_name_start(stem)]);
                Diagnostic::caution(format!(
                    "the IRIs from <{stem}{first}> to {last} are numbered in a row, so the gaps show {gaps}"
                ))
                .note(format!("to hide them: --pseudonymise {prefix} --key-file FILE"))
            })
        });
        cautions.take(SHOWN).collect()
    }

    /// The nodes that only dropped records linked to, such as the dates of a secret meeting.
    fn orphans(
        &self,
        dropped: &[Term],
        is_unlinked: impl Fn(Term) -> bool + Sync,
    ) -> Option<Diagnostic> {
        let dropped = TermSet::new(self.dictionary, dropped.iter().copied());
        let links = self.hidden.par_iter().filter(|link| link.property != Term::TYPE);
        let links = links.filter(|link| dropped.contains(link.subject) && is_unlinked(link.object));
        let orphans: HashSet<Term> = links.map(|link| link.object).collect();
        let examples = orphans.iter().map(|node| self.show(*node)).k_smallest(SHOWN).join(", ");
        let message = format!(
            "the release has {} that only dropped records linked to, such as {examples}",
            counted(orphans.len() as u64, "node")
        );
        let caution =
            Diagnostic::caution(message).remedy("drop those that tell of the records too");
        (!orphans.is_empty()).then_some(caution)
    }
}
