//! The texts that a release must not repeat.

use std::borrow::Cow;

use foldhash::HashMap;
use itertools::Itertools;
use oxrdf::vocab::xsd;
use rayon::prelude::*;
use tacita_logic::{Fact, Term, TermKind};

use crate::dump::{Dump, TermSet};
use crate::echo::Repeated;
use crate::personal::is_label;
use crate::words::{local_name, name_words, words};

/// A shorter text is no echo.
const SHORTEST: usize = 3;

/// A record, and why a text on it or near it is a secret.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Holder {
    pub record: Term,
    pub repeated: Repeated,
    pub hidden: Fact,
    pub source: Term,
}

/// Some words, and all who hide them.
pub struct Secret {
    pub words: String,
    /// Sorted.
    pub holders: Vec<Holder>,
}

impl Secret {
    /// Its holders on one record.
    pub fn on(&self, record: Term) -> &[Holder] {
        let rest = &self.holders[self.holders.partition_point(|holder| holder.record < record)..];
        &rest[..rest.partition_point(|holder| holder.record == record)]
    }
}

impl<'a> Dump<'a> {
    /// Every secret, once.
    pub fn secrets(&self) -> Vec<Secret> {
        let mut sources = self.values();
        sources.extend(self.labels());
        let renamed = self.censor.instance.pseudonyms.renamed();
        sources.extend(renamed.map(|old| (old, Repeated::OldName, Fact::new(old, old, old))));
        sources.par_sort_unstable();

        // Many facts share a term, so its words are made once for all of them.
        let alike = sources.par_chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        let mut spelled: Vec<_> = alike
            .flat_map_iter(|all| {
                self.spellings(all[0].0, all[0].1).into_iter().map(move |w| (w, all))
            })
            .filter(|(words, _)| words.chars().filter(|c| *c != ' ').nth(SHORTEST - 1).is_some())
            .collect();
        spelled.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let secrets = spelled.par_chunk_by_mut(|a, b| a.0 == b.0).map(|same| {
            let mut holders = Vec::new();
            for &(source, repeated, hidden) in same.iter().flat_map(|(_, all)| *all) {
                let records = self.records.of(&hidden.subject).iter();
                holders.extend(records.map(|&record| Holder { record, repeated, hidden, source }));
            }
            holders.sort_unstable();
            holders.dedup();
            Secret { words: std::mem::take(&mut same[0].0), holders }
        });
        secrets.collect()
    }

    /// The hidden literals, and the years of those that are dates.
    fn values(&self) -> Vec<(Term, Repeated, Fact)> {
        let replaced = self.censor.replaced().map(|one| (one.old, one.new.object)).into_group_map();
        let mut sources = Vec::new();
        for &fact in self.hidden.iter().filter(|fact| fact.object.is_literal()) {
            sources.push((fact.object, Repeated::Value, fact));
            // A year that its replacement shows is meant to be known.
            let mut new = replaced.get(&fact).into_iter().flatten();
            let is_secret = |year: &str| !new.any(|value| self.lexical(*value).contains(year));
            if year(&self.lexical(fact.object)).is_some_and(is_secret) {
                sources.push((fact.object, Repeated::Year, fact));
            }
        }
        sources
    }

    /// The labels and the local names of the hidden objects.
    fn labels(&self) -> Vec<(Term, Repeated, Fact)> {
        let is_apart = |fact: &&Fact| {
            !fact.object.is_literal() && !self.records.of(&fact.subject).contains(&fact.object)
        };
        let links = self.hidden.iter().filter(is_apart).collect_vec();
        let objects = TermSet::new(self.dictionary, links.iter().map(|fact| fact.object));
        let describes = |f: &Fact| f.object.kind() == TermKind::Text && objects.contains(f.subject);
        let mut texts: Vec<Fact> = self.published().filter(describes).collect();
        let annotations = &self.censor.instance.form.annotations;
        let of_iris = self.hidden.iter().filter(|fact| !fact.subject.is_blank());
        texts.extend(annotations.iter().chain(of_iris).copied().filter(describes));

        let mut naming = HashMap::default();
        texts.retain(|f| {
            *naming.entry(f.property).or_insert_with(|| is_label(self.iri(f.property)))
        });
        let labels: HashMap<_, _> =
            texts.iter().map(|f| (f.subject, f.object)).into_group_map().into_iter().collect();
        let mut sources = Vec::new();
        for &fact in links {
            let own = labels.get(&fact.object).into_iter().flatten().copied();
            let name = (!fact.object.is_blank()).then_some(fact.object);
            sources.extend(own.chain(name).map(|label| (label, Repeated::Label, fact)));
        }
        sources
    }

    /// The words by which a text can repeat a term.
    fn spellings(&self, term: Term, repeated: Repeated) -> Vec<String> {
        let of_name = |name: &str| [words(name), name_words(name)];
        let mut all = match (self.dictionary.iri_of(term), repeated) {
            (Some(iri), Repeated::OldName) => {
                let replaced =
                    self.censor.instance.pseudonyms.split(iri).map_or(iri, |split| split.1);
                [of_name(replaced), of_name(local_name(replaced))].concat()
            }
            (Some(iri), _) => of_name(local_name(iri)).into(),
            (None, Repeated::Year) => year(&self.lexical(term)).map(words).into_iter().collect(),
            (None, _) if self.is_boolean(term) => Vec::new(),
            (None, _) => {
                [term, self.dictionary.value(term)].map(|t| words(&self.lexical(t))).into()
            }
        };
        all.dedup();
        all
    }

    /// The text of a literal.
    pub fn lexical(&self, literal: Term) -> Cow<'a, str> {
        self.dictionary.lexical(literal).unwrap_or_default()
    }

    fn is_boolean(&self, literal: Term) -> bool {
        let is_typed =
            self.dictionary.text(literal).trim_end_matches('>').ends_with(xsd::BOOLEAN.as_str());
        is_typed
            || ["true", "false"].iter().any(|word| self.lexical(literal).eq_ignore_ascii_case(word))
    }
}

/// The year of a text that starts as XML Schema writes a date, with or without its day.
pub fn year(text: &str) -> Option<&str> {
    let (year, rest) = text.split_once('-')?;
    let month = rest.get(..2)?.parse::<u8>().ok().filter(|month| (1..=12).contains(month));
    let is_date = year.len() == 4 && year.bytes().all(|byte| byte.is_ascii_digit());
    let ends = !rest[2..].starts_with(|c: char| c.is_ascii_digit());
    month.filter(|_| is_date && ends).map(|_| year)
}
