//! The texts that a release must not repeat.

use std::borrow::Cow;

use foldhash::HashMap;
use itertools::Itertools;
use oxrdf::vocab::xsd;
use rayon::prelude::*;
use tacita_logic::{Fact, Term, TermKind};

use crate::dump::{Dump, TermSet};
use crate::echo::Repeated;
use crate::links::HiddenLinks;
use crate::personal::is_label;
use crate::words::{is_short, join_digits, local_name, name_words, words};

/// So many digits are a number of their own, however they are grouped.
const DIGITS_OF_A_NUMBER: usize = 7;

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
    /// The hidden objects that the words name, each with that label, sorted.
    pub named: Vec<(Term, Term)>,
}

impl Secret {
    /// Its holders on one record.
    pub fn on(&self, record: Term) -> &[Holder] {
        let rest = &self.holders[self.holders.partition_point(|holder| holder.record < record)..];
        &rest[..rest.partition_point(|holder| holder.record == record)]
    }

    /// A record that hides its link to something that the words name, if that link `counts`.
    pub fn naming(
        &self,
        record: Term,
        links: &HiddenLinks,
        counts: impl Fn(&Fact) -> bool,
    ) -> Option<Holder> {
        let label = |object| {
            let first = self.named.get(self.named.partition_point(|named| named.0 < object))?;
            (first.0 == object).then_some(first.1)
        };
        let hidden = match links.of(record) {
            own if own.len() < self.named.len() => {
                own.iter().copied().find(|f| label(f.object).is_some() && counts(f))
            }
            _ => self.named.iter().find_map(|named| links.between(record, named.0).find(&counts)),
        }?;
        Some(Holder { record, repeated: Repeated::Label, hidden, source: label(hidden.object)? })
    }
}

impl<'a> Dump<'a> {
    /// Every secret, once.
    pub fn secrets(&self, links: &HiddenLinks) -> Vec<Secret> {
        let mut sources = self.values();
        sources.extend(self.labels(links));
        let renamed = self.censor.instance.pseudonyms.renamed();
        sources.extend(renamed.map(|old| (old, Repeated::OldName, Fact::new(old, old, old))));
        sources.par_sort_unstable();

        // Many facts share a term, so its words are made once for all of them.
        let alike = sources.par_chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        let mut spelled: Vec<_> = alike
            .flat_map_iter(|all| {
                self.spellings(all[0].0, all[0].1).into_iter().map(move |w| (w, all))
            })
            .filter(|(words, _)| !words.trim().is_empty())
            .collect();
        spelled.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let secrets = spelled.par_chunk_by_mut(|a, b| a.0 == b.0).map(|same| {
            let (mut holders, mut named) = (Vec::new(), Vec::new());
            for &(source, repeated, hidden) in same.iter().flat_map(|(_, all)| *all) {
                if repeated == Repeated::Label {
                    named.push((hidden.subject, source));
                    continue;
                }
                let records = self.records.of(&hidden.subject).iter();
                holders.extend(records.map(|&record| Holder { record, repeated, hidden, source }));
            }
            holders.sort_unstable();
            holders.dedup();
            named.sort_unstable();
            Secret { words: std::mem::take(&mut same[0].0), holders, named }
        });
        secrets.collect()
    }

    /// The hidden literals and addresses, and the years of the dates.
    fn values(&self) -> Vec<(Term, Repeated, Fact)> {
        let replaced = self.censor.replaced().map(|one| (one.old, one.new.object)).into_group_map();
        let mut sources = Vec::new();
        for &fact in
            self.hidden.iter().filter(|f| f.object.is_literal() || self.is_address(f.object))
        {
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

    /// The labels and the local names of the hidden objects, each with a fact about its object.
    fn labels(&self, links: &HiddenLinks) -> Vec<(Term, Repeated, Fact)> {
        let objects = TermSet::new(self.dictionary, links.objects());
        let describes = |f: &Fact| f.object.kind() == TermKind::Text && objects.contains(f.subject);
        let mut labels: Vec<Fact> = self.published().filter(describes).collect();
        let annotations = &self.censor.instance.form.annotations;
        let of_iris = self.hidden.iter().filter(|fact| !fact.subject.is_blank());
        labels.extend(annotations.iter().flatten().chain(of_iris).copied().filter(describes));

        let mut naming = HashMap::default();
        labels.retain(|f| {
            *naming.entry(f.property).or_insert_with(|| is_label(self.iri(f.property)))
        });
        let iris = self.dictionary.iris().filter(|(term, _)| objects.contains(*term));
        labels.extend(iris.map(|(iri, _)| Fact::new(iri, iri, iri)));
        labels.into_iter().map(|fact| (fact.object, Repeated::Label, fact)).collect()
    }

    /// The words by which a text can repeat a term.
    fn spellings(&self, term: Term, repeated: Repeated) -> Vec<String> {
        let of_name = |name: &str| {
            if is_short(name) { Vec::new() } else { vec![words(name), name_words(name)] }
        };
        let mut all = match (self.dictionary.iri_of(term), repeated) {
            (Some(iri), Repeated::OldName) => {
                let replaced =
                    self.censor.instance.pseudonyms.split(iri).map_or(iri, |split| split.1);
                [of_name(replaced), of_name(local_name(replaced))].concat()
            }
            (Some(iri), _) if is_short(local_name(iri)) => vec![words(iri)],
            (Some(iri), _) => of_name(local_name(iri)),
            (None, Repeated::Year) => year(&self.lexical(term)).map(words).into_iter().collect(),
            (None, _) if self.is_boolean(term) || is_short(&self.lexical(term)) => Vec::new(),
            (None, _) => {
                [term, self.dictionary.value(term)].map(|t| words(&self.lexical(t))).into()
            }
        };
        let numbers = all.iter().filter_map(|words| join_digits(words));
        let is_long = |number: &String| {
            number.bytes().filter(u8::is_ascii_digit).count() >= DIGITS_OF_A_NUMBER
        };
        all.extend(numbers.filter(is_long).collect_vec());
        all.dedup();
        all
    }

    /// Whether a term is an IRI that stands for a value, as one for a mailbox does.
    pub fn is_address(&self, term: Term) -> bool {
        ["mailto:", "tel:"].iter().any(|scheme| self.iri(term).starts_with(scheme))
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
