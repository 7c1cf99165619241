//! What a search needs from the dictionary.

use tacita_logic::{FilterId, Term};

/// What only the dictionary knows of terms.
pub trait Values {
    /// The term that stands for all spellings of this one's value.
    fn value(&self, term: Term) -> Term;
    /// Whether a filter accepts some terms.
    fn passes(&self, filter: FilterId, terms: &[Term]) -> bool;
}
