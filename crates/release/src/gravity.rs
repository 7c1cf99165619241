//! How likely an echo is to matter, so that a name comes before the URL of a code system.

use tacita_logic::Term;

use crate::dump::Dump;
use crate::echo::{Echo, Repeated};
use crate::personal::{is_wrapper, personal_sort};

/// What it adds to the gravity that the value is a code word.
const CODE_WORD: i32 = -40;

impl Dump<'_> {
    /// The more, the graver. Only the order means anything.
    pub fn gravity(&self, echo: &Echo) -> i32 {
        let sort = match echo.repeated {
            Repeated::OldName => 60,
            Repeated::Value | Repeated::Label => 20,
            Repeated::Object => 10,
            Repeated::Year | Repeated::Link => 0,
        };
        // A value that few records have singles one out.
        let rarity = -8 * echo.holders.max(1).ilog2().cast_signed();
        let nearness = if echo.is_near { 30 } else { 0 };
        sort + rarity + nearness + self.by_text(echo.source)
    }

    /// What the names of the properties that lead to a hidden value add to its gravity.
    pub fn gravity_of_path(&self, path: &[Term]) -> i32 {
        let telling =
            path.iter().map(|property| self.iri(*property)).filter(|iri| !is_wrapper(iri));
        let by_name = match telling.clone().rev().position(|iri| personal_sort(iri).is_some()) {
            Some(0) => 40,
            Some(1) => 25,
            Some(_) => 10,
            None => 0,
        };
        // What lies deep in a record is more often about something else.
        by_name - 15 * telling.skip(2).take(2).count() as i32
    }

    /// The property that says what a path's values are, unless it sounds personal.
    pub fn impersonal_end(&self, path: &[Term]) -> Option<Term> {
        let last = path.iter().rfind(|property| !is_wrapper(self.iri(**property)))?;
        personal_sort(self.iri(*last)).is_none().then_some(*last)
    }

    /// Whether a term is a URL, a small number or one word in lower case, as the values of a code list are.
    pub fn is_code(&self, term: Term) -> bool {
        self.by_text(term) <= CODE_WORD
    }

    fn by_text(&self, term: Term) -> i32 {
        let Some(text) = self.dictionary.lexical(term) else { return 0 };
        let is_link = text.contains("://") || text.starts_with("urn:");
        let is_code_word = text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
        match text.len() {
            _ if is_link => -70,
            _ if is_code_word => CODE_WORD,
            ..=4 if text.bytes().all(|byte| byte.is_ascii_digit()) => CODE_WORD,
            ..=4 => -20,
            _ => 0,
        }
    }
}
