//! Terms as numbers, and back.

mod blank;
mod number;
mod numbering;
pub(crate) mod spelling;
mod store;
mod table;
pub(crate) mod value;

use foldhash::{HashMap, HashSet};
use oxrdf::{NamedNodeRef, TermRef};
use tacita_diagnostic::Result;
use tacita_logic::{Term, TermKind};

pub use blank::Labelled;
pub(crate) use blank::Scope;
use store::Store;
pub(crate) use store::WARM_TERMS;
use value::Meaning;

/// Every term of a run, as canonical N-Triples text.
///
/// The same calls in the same order give the same numbers, on any number of threads.
#[derive(Debug)]
pub struct Dictionary {
    store: Store,
    /// How many other spellings each canonical term has, if it has any.
    spellings: HashMap<Term, u32>,
    /// The canonical terms that are kept only for their other spellings.
    unclaimed: HashSet<Term>,
    blanks: blank::Blanks,
}

impl Default for Dictionary {
    fn default() -> Self {
        let mut dictionary = Self {
            store: Store::default(),
            spellings: HashMap::default(),
            unclaimed: HashSet::default(),
            blanks: blank::Blanks::default(),
        };
        for (term, iri) in Term::BUILT_IN {
            let interned = dictionary.iri(iri);
            debug_assert_eq!(interned, Ok(term));
        }
        dictionary
    }
}

impl Dictionary {
    /// A dictionary that holds [`Term::BUILT_IN`].
    pub fn new() -> Self {
        Self::default()
    }

    /// The term of an IRI, given without brackets. The IRI is not validated.
    pub fn iri(&mut self, iri: &str) -> Result<Term> {
        self.intern(NamedNodeRef::new_unchecked(iri).into())
    }

    /// The number of a term, which is added if it is new.
    ///
    /// A blank node is the one with that written label, and is refused if several files use it.
    pub fn intern(&mut self, term: TermRef<'_>) -> Result<Term> {
        self.intern_canonical(&spelling::of(term))
    }

    /// [`Self::intern`] for a term in canonical N-Triples.
    pub fn intern_canonical(&mut self, text: &str) -> Result<Term> {
        if text.starts_with('_') {
            self.blanks.intern_in_any_file(&mut self.store, text)
        } else {
            self.intern_text(text, &Meaning::of(text))
        }
    }

    /// Interns the canonical N-Triples text of an IRI or a literal.
    pub(crate) fn intern_text(&mut self, text: &str, meaning: &Meaning) -> Result<Term> {
        let kind = match meaning {
            Meaning::Itself if text.starts_with('<') => TermKind::Iri,
            Meaning::Itself => TermKind::Text,
            Meaning::Canonical | Meaning::SpellingOf(_) => TermKind::Value,
        };
        let (term, is_new) = self.store.insert(text, kind)?;
        match meaning {
            Meaning::Canonical if !is_new => {
                self.unclaimed.remove(&term);
            }
            Meaning::SpellingOf(canonical) if is_new => {
                let (value, is_new) = self.store.insert(canonical, kind)?;
                if is_new {
                    self.unclaimed.insert(value);
                }
                *self.spellings.entry(value).or_default() += 1;
                self.store.set_link(term, value.0);
            }
            _ => {}
        }
        Ok(term)
    }

    /// The number of a term, as spelled. The inverse of [`Self::term`].
    pub fn find(&self, term: TermRef<'_>) -> Option<Term> {
        let text = spelling::of(term);
        self.blanks.with_made_up_label(&text).or_else(|| self.store.find(&text))
    }

    /// Speeds up interning the first [`WARM_TERMS`] of `texts` next.
    pub(crate) fn warm<'a>(&self, texts: impl Iterator<Item = &'a str>) {
        self.store.warm(texts);
    }

    /// Speeds up reading the texts of the first [`WARM_TERMS`] of `terms` next.
    pub(crate) fn warm_texts(&self, terms: impl Iterator<Item = Term>) {
        self.store.warm_texts(terms);
    }

    pub(crate) fn find_text(&self, text: &str) -> Option<Term> {
        self.store.find(text)
    }

    /// The number of an IRI, given without brackets.
    pub fn find_iri(&self, iri: &str) -> Option<Term> {
        self.find(NamedNodeRef::new_unchecked(iri).into())
    }

    /// What [`Self::value`] gives for the term, if any spelling of its value is known.
    pub fn find_value(&self, term: TermRef<'_>) -> Option<Term> {
        match Meaning::of(&spelling::of(term)) {
            Meaning::SpellingOf(canonical) => self.store.find(&canonical),
            Meaning::Itself | Meaning::Canonical => self.find(term),
        }
    }

    /// The term in canonical N-Triples.
    ///
    /// A helper, and a blank node that waits for [`Self::label_blanks`], have a text that suits
    /// messages only.
    #[inline]
    pub fn text(&self, term: Term) -> &str {
        match term.kind() {
            TermKind::Helper => "_:#helper",
            TermKind::Blank => {
                self.blanks.made_up_label(term).unwrap_or_else(|| self.store.text(term))
            }
            _ => self.store.text(term),
        }
    }

    /// [`Self::text`] as it was before any label was made up. The term must not be a helper.
    pub fn unlabelled_text(&self, term: Term) -> &str {
        self.store.text(term)
    }

    /// The texts of all terms in one piece, to compare two dictionaries by.
    pub fn all_text(&self) -> &str {
        self.store.arena()
    }

    /// The IRI without its brackets, if the term is one.
    pub fn iri_of(&self, term: Term) -> Option<&str> {
        self.text(term).strip_prefix('<')?.strip_suffix('>')
    }

    /// The text between the quotes, if the term is a literal.
    pub fn lexical(&self, term: Term) -> Option<std::borrow::Cow<'_, str>> {
        spelling::lexical(self.text(term))
    }

    /// The label without `_:`, if the term is a blank node that keeps the one that its file gave it.
    pub fn written_label(&self, term: Term) -> Option<&str> {
        self.text(term)
            .strip_prefix("_:")
            .filter(|_| term.is_blank() && !self.blanks.needs_label(term))
    }

    /// Every IRI with its term.
    pub fn iris(&self) -> impl Iterator<Item = (Term, &str)> {
        let terms = (0..self.len() as u32).map(|index| Term::new(TermKind::Iri, index));
        terms.filter_map(|term| Some((term, self.iri_of(term)?)))
    }

    /// The term as oxrdf has it.
    pub fn term(&self, term: Term) -> oxrdf::Term {
        spelling::to_term(self.text(term))
    }

    /// The term that all spellings of this term's value share.
    #[inline]
    pub fn value(&self, term: Term) -> Term {
        if term.kind() == TermKind::Value { Term(self.store.link(term)) } else { term }
    }

    /// Whether a literal claims to be a number, a boolean or a time, and is none.
    pub fn is_ill_typed(&self, term: Term) -> bool {
        term.kind() == TermKind::Text && value::claims_value(self.store.text(term))
    }

    /// A bound above the [`Term::index`] of every term. Released terms do not lower it.
    #[expect(clippy::len_without_is_empty, reason = "the built-in terms are always there")]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Frees a term that nothing uses any more. Its number may then be given to another term.
    ///
    /// A canonical term goes with its last other spelling, unless it has been interned itself and
    /// not yet released. Helpers, built-in terms and blank nodes with made-up labels always stay.
    pub fn release(&mut self, term: Term) {
        let stays = term.is_helper()
            || term.index() < Term::BUILT_IN.len()
            || self.blanks.needs_label(term)
            || !self.store.holds(term);
        if stays {
            return;
        }
        if self.spellings.contains_key(&term) {
            self.unclaimed.insert(term);
            return;
        }
        let value = self.value(term);
        self.store.remove(term);
        if let Some(count) = self.spellings.get_mut(&value) {
            *count -= 1;
            if *count == 0 {
                self.spellings.remove(&value);
                if self.unclaimed.remove(&value) {
                    self.store.remove(value);
                }
            }
        }
    }
}

/// Blank nodes.
impl Dictionary {
    /// The scope of one more file.
    pub(crate) fn new_scope(&mut self) -> Scope {
        self.blanks.new_scope()
    }

    /// The node that a file writes as `text`, which starts with `_:`.
    pub(crate) fn written_blank(&mut self, text: &str, scope: Scope) -> Result<Term> {
        self.blanks.intern_written(&mut self.store, text, scope)
    }

    /// A node that needs a made-up label. `key` starts with `_:`, and names it within the file.
    pub(crate) fn unlabelled_blank(&mut self, key: &str, scope: Scope) -> Result<Term> {
        self.blanks.intern_unlabelled(&mut self.store, key, scope)
    }

    /// The node with a written label, given without `_:`. Made-up labels name no node here.
    pub fn blank_by_label(&self, label: &str) -> Labelled {
        self.blanks.find_written(&self.store, &format!("_:{label}"))
    }

    /// Whether the term is a blank node that is to get a made-up label, and has none yet.
    pub(crate) fn waits_for_label(&self, term: Term) -> bool {
        self.blanks.waits_for_label(term)
    }

    /// Makes up a label for each blank node among `terms` that still needs one.
    ///
    /// They are numbered in the order of the input. For nodes that readers get to see, that can
    /// leak: call [`Self::label_blanks_in`] first, as the writers of this crate do.
    pub fn label_blanks(&self, terms: impl IntoIterator<Item = Term>) {
        self.blanks.make_up_labels(terms);
    }

    /// Keeps labels that are interned from now on from changing the form of the made-up ones.
    pub fn fix_label_form(&self) {
        self.blanks.fix_label_form();
    }
}
