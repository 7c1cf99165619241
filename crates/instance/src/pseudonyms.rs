//! Gives IRIs new names by a keyed hash, for those who read a release.

use std::fmt::{self, Write};
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use hmac::{Hmac, KeyInit, Mac};
use rayon::prelude::*;
use sha2::Sha256;
use tacita_check::Names;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Fact, Term, TermKind};
use tacita_rdf::{Dictionary, Document, Prefixes, read_failure};

/// Whoever guesses the key can try out any name, so it must be long.
const KEY_BYTES: std::ops::RangeInclusive<usize> = 16..=4096;
/// So much of the hash is written. Two of a billion names collide with a chance of one in 10^20.
const HASH_BYTES: usize = 16;
const NEW_KEY: &str = "make one with: head -c 32 /dev/urandom | base64";

/// The secret of the hash.
#[derive(Clone)]
pub enum Key {
    /// The bytes of a file, less the line ends at its end.
    File(PathBuf),
    /// These bytes.
    Bytes(Arc<[u8]>),
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}

impl Key {
    /// The hash function, unless the key is unfit.
    pub(crate) fn open(&self) -> Result<Hash> {
        let mut bytes = Vec::new();
        let place = match self {
            Self::Bytes(given) => {
                bytes.extend_from_slice(given);
                None
            }
            Self::File(path) => {
                let (name, most) = (Arc::from(path.to_string_lossy()), *KEY_BYTES.end() as u64 + 3);
                let file = std::fs::File::open(path);
                let read = file.and_then(|file| file.take(most).read_to_end(&mut bytes));
                read.map_err(|error| read_failure(&name, &error))?;
                while bytes.pop_if(|last| matches!(last, b'\n' | b'\r')).is_some() {}
                Some(Place::File(name))
            }
        };
        let hash = Hmac::new_from_slice(&bytes).ok().filter(|_| KEY_BYTES.contains(&bytes.len()));
        hash.map(Hash).ok_or_else(|| {
            let cause = match bytes.len() < *KEY_BYTES.start() {
                true => format!("too short: it needs at least {} bytes", KEY_BYTES.start()),
                false => format!("past the limit of {} bytes", KEY_BYTES.end()),
            };
            Diagnostic::refused(format!("the key is {cause}"))
                .at_known(place.as_ref())
                .remedy(NEW_KEY)
        })
    }

    /// A text that tells this key from others, and does not give it away.
    pub fn fingerprint(&self) -> Result<String> {
        Ok(self.open()?.of(""))
    }
}

/// HMAC-SHA-256 under one key.
#[derive(Clone)]
pub(crate) struct Hash(Hmac<Sha256>);

impl Hash {
    fn of(&self, iri: &str) -> String {
        let bytes = self.0.clone().chain_update(iri).finalize().into_bytes();
        let mut digits = String::with_capacity(2 * HASH_BYTES);
        // Writing to a string cannot fail.
        bytes[..HASH_BYTES].iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
        digits
    }
}

/// The new names of a release. The default renames nothing.
#[derive(Default)]
pub struct Pseudonyms {
    /// The longest first.
    prefixes: Vec<String>,
    hash: Option<Hash>,
    /// The new name of each term that was there after loading, if it has one.
    known: HashMap<Term, Term>,
    /// The index of the first term that an update can bring.
    first_late: usize,
}

impl Pseudonyms {
    pub(crate) fn new(given: &[String], hash: Option<Hash>, declared: &Prefixes) -> Self {
        let mut prefixes: Vec<_> = given.iter().map(|prefix| declared.expand(prefix)).collect();
        prefixes.sort_unstable_by_key(|prefix| std::cmp::Reverse(prefix.len()));
        Self { prefixes, hash, ..Self::default() }
    }

    /// The prefixes, in full.
    pub fn prefixes(&self) -> &[String] {
        &self.prefixes
    }

    /// Each term that had its new name by the end of loading.
    pub fn renamed(&self) -> impl Iterator<Item = Term> {
        self.known.keys().copied()
    }

    /// Whether a term got a new name in loading.
    pub fn renames(&self, term: Term) -> bool {
        self.known.contains_key(&term)
    }

    /// The part of an IRI that stays, and the part that is replaced.
    pub fn split<'a>(&self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        let fits = |prefix: &&String| iri.len() > prefix.len() && iri.starts_with(*prefix);
        self.prefixes.iter().find(fits).map(|prefix| iri.split_at(prefix.len()))
    }

    fn new_name(&self, iri: &str) -> Option<String> {
        Some([self.split(iri)?.0, &self.hash.as_ref()?.of(iri)].concat())
    }

    /// Where the data is itself a release, gives back their old names to the IRIs that the policy
    /// names. `policy` holds its terms.
    pub(crate) fn restore(
        &self,
        policy: &Dictionary,
        data: &mut [Document],
        dictionary: &mut Dictionary,
    ) -> Result<()> {
        let mut old = HashMap::default();
        for (_, iri) in policy.iris() {
            if let Some(new) = self.new_name(iri).and_then(|new| dictionary.find_iri(&new)) {
                old.insert(new, dictionary.iri(iri)?);
            }
        }
        let statements =
            data.iter_mut().filter(|_| !old.is_empty()).flat_map(|d| &mut d.statements);
        for Fact { subject, object, .. } in statements.map(|statement| &mut statement.fact) {
            [*subject, *object] = [*subject, *object].map(|term| *old.get(&term).unwrap_or(&term));
        }
        Ok(())
    }

    /// Numbers the new names of all terms but classes, properties, and the first `in_ontology`.
    /// Gives a warning for each prefix that the data has nothing to rename under.
    pub(crate) fn assign(
        &mut self,
        names: &Names,
        in_ontology: usize,
        dictionary: &mut Dictionary,
    ) -> Result<Vec<Diagnostic>> {
        if self.prefixes.is_empty() {
            return Ok(Vec::new());
        }
        let in_facts = names.asserted.iter().map(|predicate| predicate.term());
        let in_axioms = names.vocabulary.classes.iter().chain(&names.vocabulary.properties);
        let kept: HashSet<Term> = in_facts.chain(in_axioms.copied()).collect();
        let standard = Prefixes::default();
        let is_kept = |term: Term, iri: &str| {
            term.index() < in_ontology || kept.contains(&term) || standard.covers(iri)
        };
        let old: Vec<_> = dictionary.iris().filter(|(term, iri)| !is_kept(*term, iri)).collect();
        let in_data = || old.iter().filter(|(term, _)| term.index() < names.term_count);
        let idle =
            self.prefixes.iter().filter(|prefix| !in_data().any(|o| o.1.starts_with(*prefix)));
        let warnings = idle.filter(|_| names.has_data).map(|prefix| {
            Diagnostic::warning(format!("--pseudonymise renames nothing under <{prefix}>"))
                .note("classes, properties and all that an ontology file names are left alone")
                .remedy("write the prefix as the IRIs of the data have it")
        });
        let warnings = warnings.collect();
        let new = old.par_iter().filter_map(|(term, iri)| Some((*term, self.new_name(iri)?)));
        for (old, new) in new.collect::<Vec<_>>() {
            self.known.insert(old, dictionary.iri(&new)?);
        }
        self.first_late = dictionary.len();
        Ok(warnings)
    }

    fn late_name(&self, term: Term, dictionary: &Dictionary) -> Option<String> {
        let is_late =
            self.hash.is_some() && term.kind() == TermKind::Iri && term.index() >= self.first_late;
        self.new_name(dictionary.iri_of(is_late.then_some(term)?)?)
    }

    /// Numbers the new name of a term that an update brings, if it has one.
    pub fn intern(&self, term: Term, dictionary: &mut Dictionary) -> Result<Option<Term>> {
        self.late_name(term, dictionary).map(|new| dictionary.iri(&new)).transpose()
    }

    /// The term as readers see it. One that an update brought must have been interned.
    #[expect(clippy::expect_used, reason = "the run fails, where it would show the old name")]
    pub fn of(&self, term: Term, dictionary: &Dictionary) -> Term {
        match self.late_name(term, dictionary) {
            Some(new) => {
                dictionary.find_iri(&new).expect("new names are interned with their terms")
            }
            None => *self.known.get(&term).unwrap_or(&term),
        }
    }

    /// The fact as readers see it.
    pub fn of_fact(&self, fact: Fact, dictionary: &Dictionary) -> Fact {
        rename(fact, |term| self.of(term, dictionary))
    }

    /// The same, but a term that loading has not seen keeps its name.
    pub fn of_known_fact(&self, fact: Fact) -> Fact {
        rename(fact, |term| *self.known.get(&term).unwrap_or(&term))
    }

    /// Puts the new names into some facts.
    pub fn apply(&self, facts: &mut [Fact], dictionary: &Dictionary) {
        if self.hash.is_some() {
            facts.iter_mut().for_each(|fact| *fact = self.of_fact(*fact, dictionary));
        }
    }
}

/// A class or property that an update brings keeps its name, as those of the first data do.
fn rename(Fact { subject, property, object }: Fact, new: impl Fn(Term) -> Term) -> Fact {
    Fact::new(new(subject), property, if property == Term::TYPE { object } else { new(object) })
}
