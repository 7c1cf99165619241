//! Whether a triple is a fact or schema, as far as its own terms tell.

use tacita_logic::{Fact, Term};

use crate::marks::Mark;
use crate::word::Word;

/// What a triple of the data is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A fact.
    Fact,
    /// An axiom, a declaration or a part of one. Adding or deleting it would change the schema.
    Axiom,
    /// An `owl:NamedIndividual` declaration, which says nothing.
    Ignored,
    /// Part of a reified statement, which is dropped with a warning.
    Reification,
    /// What [`translate`](crate::translate) refuses: SWRL, a misspelt axiom, or a disguised one.
    Unsupported,
}

/// The term that decides what a triple is, and the mark that says that its triples are facts.
#[inline]
pub(crate) fn key(fact: Fact) -> (Term, Mark) {
    if fact.property == Term::TYPE {
        (fact.object, Mark::FACT_CLASS)
    } else {
        (fact.property, Mark::FACT_PROPERTY)
    }
}

/// What a triple is, judged only by the word of its [`key`].
pub(crate) fn verdict_by_word(fact: Fact, word: Word) -> Verdict {
    match (fact.property == Term::TYPE, word) {
        (_, Word::Swrl | Word::Misspelt(_)) => Verdict::Unsupported,
        (true, Word::NamedIndividual) => Verdict::Ignored,
        (true, Word::Statement) | (false, Word::Reifies) => Verdict::Reification,
        (true, _) if word.is_schema_class() => Verdict::Axiom,
        (false, _) if word.is_schema_property() => Verdict::Axiom,
        _ => Verdict::Fact,
    }
}
