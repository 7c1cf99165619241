//! Single terms as canonical N-Triples text, with no dictionary.

use oxrdf::TermRef;
use tacita_logic::TermKind;

use crate::dictionary::spelling;
use crate::dictionary::value::Meaning;

/// The canonical N-Triples text of a term.
pub fn of(term: TermRef<'_>) -> String {
    spelling::of(term)
}

/// The inverse of [`of`].
pub fn to_term(text: &str) -> oxrdf::Term {
    spelling::to_term(text)
}

/// The kind of the term with this text, and the text of its value if that is spelled otherwise.
pub fn meaning(text: &str) -> (TermKind, Option<Box<str>>) {
    match text.as_bytes().first() {
        Some(b'<') => (TermKind::Iri, None),
        Some(b'_') => (TermKind::Blank, None),
        _ => match Meaning::of(text) {
            Meaning::Itself => (TermKind::Text, None),
            Meaning::Canonical => (TermKind::Value, None),
            Meaning::SpellingOf(value) => (TermKind::Value, Some(value)),
        },
    }
}
