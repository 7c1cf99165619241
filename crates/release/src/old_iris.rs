//! Finds the IRIs that have a pseudonym where a text or another IRI spells them out.

use percent_encoding::percent_decode_str;
use rayon::prelude::*;
use tacita_logic::{Fact, Term};

use crate::dump::Dump;
use crate::echo::{Echo, Repeated, Site};

/// How far after its prefix the end of an IRI is sought.
const MAX_NAME_BYTES: usize = 256;

impl Dump<'_> {
    /// Such echoes, anywhere. A replacement can be one too, as it can make a text of an IRI.
    pub fn spelled_iris(&self) -> Vec<Echo> {
        if self.censor.instance.pseudonyms.prefixes().is_empty() {
            return Vec::new();
        }
        let new: Vec<_> = self.censor.replaced().map(|one| one.new).collect();
        let echoes = self.published().chain(new).flat_map_iter(|fact| {
            let sites =
                [(fact.object, Site::Object(fact)), (fact.subject, Site::Name(fact.subject))];
            sites.into_iter().filter_map(|(term, site)| {
                let source = self.old_iri_in(term)?;
                let hidden = Fact::new(source, source, source);
                Some(Echo {
                    site,
                    repeated: Repeated::OldName,
                    hidden,
                    source,
                    is_near: false,
                    holders: 1,
                })
            })
        });
        echoes.collect()
    }

    fn old_iri_in(&self, term: Term) -> Option<Term> {
        let pseudonyms = &self.censor.instance.pseudonyms;
        let written = self.dictionary.text(Some(term).filter(|term| !pseudonyms.renames(*term))?);
        let find = |text: &str| {
            let mut starts =
                pseudonyms.prefixes().iter().flat_map(|prefix| text.match_indices(prefix));
            starts.find_map(|(start, prefix)| {
                let name = text[start + prefix.len()..]
                    .char_indices()
                    .take_while(|(at, _)| *at <= MAX_NAME_BYTES);
                // A term's text ends in a quote or a bracket, so every name has such an end.
                let ends = name
                    .filter(|(_, c)| !c.is_alphanumeric())
                    .map(|(at, _)| start + prefix.len() + at);
                let mut iris = ends.filter_map(|end| self.dictionary.find_iri(&text[start..end]));
                iris.find(|iri| pseudonyms.renames(*iri))
            })
        };
        find(written).or_else(|| find(&percent_decode_str(written).decode_utf8_lossy()))
    }
}
