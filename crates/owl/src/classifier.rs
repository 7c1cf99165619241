//! Judges the triples of a stream, one at a time.

use tacita_logic::{Fact, Term};
use tacita_rdf::Dictionary;

use crate::facts::{disguises_axiom, is_reserved};
use crate::marks::{Mark, Marks};
use crate::verdict::{Verdict, key, verdict_by_word};
use crate::word::{Node, Part, Word};

/// Tells facts from schema, given the schema and the facts that were translated.
#[derive(Clone, Debug)]
pub struct Classifier {
    marks: Marks,
    allows_misspellings: bool,
}

/// What a [`Classifier`] knows of one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory(Term, Mark);

impl Classifier {
    pub(crate) fn new(marks: Marks) -> Self {
        Self { marks, allows_misspellings: false }
    }

    /// Takes the misspelt names of the translated files for plain ones in later triples too.
    pub fn allow_misspellings(&mut self) {
        self.allows_misspellings = true;
    }

    /// Whether an equivalence with this name would mean no more than one between plain names:
    /// it is not built in, and no triple with it is schema.
    pub fn is_plain_name(&self, name: Term, dictionary: &Dictionary) -> bool {
        let special = Mark::STRUCTURE | Mark::STATES_AXIOMS | Mark::TYPING | Mark::EQUATES;
        matches!(Word::of(name, dictionary), Word::Plain | Word::Annotation)
            && !self.marks.has(name, special)
    }

    /// Judges a triple that is to be added or deleted.
    pub fn classify(&self, fact: Fact, dictionary: &Dictionary) -> Verdict {
        let marks = &self.marks;
        let (term, is_fact) = key(fact);
        let word = |term| Word::of(term, dictionary);
        if !marks.has(term, is_fact) || marks.has(term, Mark::MISSPELT) && !self.allows_misspellings
        {
            match word(term) {
                Word::Node(Node::Annotated)
                | Word::Part(
                    Part::AnnotatedSource | Part::AnnotatedProperty | Part::AnnotatedTarget,
                ) => {
                    return Verdict::Reification;
                }
                // A fresh run would refuse it as a contradiction.
                Word::BottomProperty => return Verdict::Unsupported,
                word if verdict_by_word(fact, word) != Verdict::Fact => {
                    return verdict_by_word(fact, word);
                }
                _ => {}
            }
        }
        let equates = marks.has(fact.property, Mark::EQUATES) && !fact.object.is_literal();
        let ends = [fact.subject, fact.object];
        if disguises_axiom(fact, marks, dictionary)
            || equates && ends.iter().any(|&end| is_reserved(end, word(end), marks))
        {
            return Verdict::Unsupported;
        }
        let is_predicate = |&end: &Term| {
            marks.has(end, Mark::ANY_CLASS | Mark::ANY_PROPERTY)
                || matches!(word(end), Word::Thing | Word::Nothing)
        };
        let makes_equivalence =
            equates && ends.iter().any(is_predicate) || self.uses_equated_name(fact);
        let is_structure = marks.has(term, Mark::EXPRESSION)
            || marks.has(fact.subject, Mark::WITHHELD)
            || marks.has(fact.subject, Mark::STRUCTURE)
                && matches!(word(fact.property), Word::First | Word::Rest);
        if makes_equivalence || is_structure { Verdict::Axiom } else { Verdict::Fact }
    }

    /// Whether the class or property of a triple is so far only an individual with an
    /// `owl:sameAs`, which the triple would turn into an axiom.
    pub fn uses_equated_name(&self, fact: Fact) -> bool {
        let known = if fact.property == Term::TYPE { Mark::ANY_CLASS } else { Mark::ANY_PROPERTY };
        let (term, _) = key(fact);
        self.marks.has(term, Mark::EQUATED) && !self.marks.has(term, known)
    }

    /// Judges a triple that is to be added, and remembers the names of a fact: `owl:sameAs`
    /// between two of them is an axiom once either is used as a class or property.
    pub fn admit(&mut self, fact: Fact, dictionary: &Dictionary) -> Verdict {
        let verdict = self.classify(fact, dictionary);
        if verdict == Verdict::Fact {
            let (term, is_fact) = key(fact);
            self.marks.set(term, is_fact);
            if self.marks.has(fact.property, Mark::EQUATES) && !fact.object.is_literal() {
                self.marks.set(fact.subject, Mark::EQUATED);
                self.marks.set(fact.object, Mark::EQUATED);
            }
        }
        verdict
    }

    /// What is known of a term now.
    pub fn recall(&self, term: Term) -> Memory {
        Memory(term, self.marks.get(term))
    }

    /// Goes back to what was known of a term.
    pub fn restore(&mut self, Memory(term, mark): Memory) {
        self.marks.clear(term);
        self.marks.set(term, mark);
    }

    /// Forgets a term that the dictionary has released, before its number is used again.
    pub fn forget(&mut self, term: Term) {
        self.marks.clear(term);
    }
}
