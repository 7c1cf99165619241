//! The asserted facts of the data, told apart into hidden and published ones.

use foldhash::HashSet;
use rayon::prelude::*;
use tacita_censor::Censor;
use tacita_logic::{Fact, Term};
use tacita_rdf::Dictionary;

use crate::records::Records;
use crate::words::local_name;

/// How many statements one thread takes at a time.
const CHUNK: usize = 1 << 15;
/// A value says nothing of a record if more share it than this, and than one in this many.
const VERY_MANY: usize = 100;
/// How many links are followed up from a fact. The bound is for long lists, and for cycles.
pub const MAX_DEPTH: usize = 64;

/// The data under its old names, and what became of it.
pub struct Dump<'a> {
    pub censor: &'a Censor<'a>,
    pub dictionary: &'a Dictionary,
    /// Each once.
    pub hidden: Vec<Fact>,
    /// In chunks, with repeats, and without the facts that replace a hidden one.
    published: Vec<Vec<Fact>>,
    pub records: Records,
    record_count: usize,
}

/// A set of terms of one dictionary.
pub struct TermSet(Vec<bool>);

impl TermSet {
    pub fn new(dictionary: &Dictionary, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut members = vec![false; dictionary.len()];
        terms
            .into_iter()
            .filter(|term| !term.is_helper())
            .for_each(|term| members[term.index()] = true);
        Self(members)
    }

    #[inline]
    pub fn contains(&self, term: Term) -> bool {
        !term.is_helper() && self.0[term.index()]
    }
}

impl<'a> Dump<'a> {
    pub fn new(censor: &'a Censor<'a>, dictionary: &'a Dictionary) -> Self {
        let all_hidden: HashSet<Fact> = censor.hidden.iter().map(|hidden| hidden.0).collect();
        let properties = TermSet::new(dictionary, all_hidden.iter().map(|fact| fact.property));
        let is_hidden =
            |fact: &Fact| properties.contains(fact.property) && all_hidden.contains(fact);
        let new: HashSet<Fact> = censor.replaced().map(|one| one.new).collect();

        let documents = censor.instance.censored_documents().par_iter();
        let chunks = documents.flat_map(|document| document.statements.par_chunks(CHUNK));
        let (hidden, published): (Vec<Vec<_>>, Vec<Vec<_>>) = chunks
            .map(|chunk| {
                let facts = chunk.iter().map(|statement| statement.fact);
                facts.filter(|fact| !fact.is_helper() && !new.contains(fact)).partition(is_hidden)
            })
            .unzip();
        let mut hidden = hidden.concat();
        hidden.par_sort_unstable();
        hidden.dedup();

        let all = || {
            published.iter().flatten().map(|f| (*f, false)).chain(hidden.iter().map(|f| (*f, true)))
        };
        let records =
            Records::new(&all().filter(|link| link.0.object.is_blank()).collect::<Vec<_>>());
        let owners = TermSet::new(dictionary, all().map(|(fact, _)| records.of(&fact.subject)[0]));
        let record_count = owners.0.iter().filter(|is_owner| **is_owner).count();
        Self { censor, dictionary, hidden, published, records, record_count }
    }

    /// The published facts, with repeats.
    pub fn published(&self) -> impl ParallelIterator<Item = Fact> {
        self.published.par_iter().flat_map_iter(|chunk| chunk.iter().copied())
    }

    /// The same, on one thread.
    pub fn each_published(&self) -> impl Iterator<Item = Fact> {
        self.published.iter().flatten().copied()
    }

    /// Whether a value that so many records have is too common to be an echo.
    pub fn is_common(&self, records: usize) -> bool {
        records > VERY_MANY.max(self.record_count / VERY_MANY)
    }

    /// The numbers of the rules that hide a fact, or a link that it hung from.
    pub fn rules_hiding(&self, fact: Fact) -> impl Iterator<Item = usize> {
        let above = std::iter::successors(Some(fact), |fact| self.records.link_to(fact.subject));
        let rules = above.take(MAX_DEPTH).flat_map(|fact| self.censor.hiding(fact));
        rules.filter(|rule| *rule < self.censor.instance.theory.dependencies.len())
    }

    /// The IRI of a property.
    pub fn iri(&self, term: Term) -> &'a str {
        self.dictionary.iri_of(term).unwrap_or_default()
    }

    /// The local name that readers see of a node, unless it is made up.
    pub fn name(&self, node: Term) -> Option<&'a str> {
        match self.dictionary.iri_of(node) {
            Some(iri) => (!self.censor.instance.pseudonyms.renames(node)).then(|| local_name(iri)),
            None => self.dictionary.written_label(node),
        }
    }
}
