//! Evaluates the policy's expressions on the terms of an instance.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_compile::Expressions;
use tacita_diagnostic::Result;
use tacita_logic::{Fact, FilterId, Predicate, Term};
use tacita_policy::{Filters, why_never_a_fact};
use tacita_rdf::Dictionary;

use crate::terms::Terms;

/// The filters and the replacements of a policy, as the workers of a dataflow share them.
pub struct Evaluator {
    terms: Terms,
    filters: Filters,
    /// Each replacement with each property that it is for. [`Term::UNLISTED`] stands for all.
    pub(crate) replacements: Vec<(FilterId, Term)>,
    /// The properties that allow one value, so that a new individual would be merged with the old.
    pub(crate) single_valued: HashSet<Term>,
}

impl Evaluator {
    /// An evaluator with no replacements yet.
    pub(crate) fn new(terms: Terms, filters: Filters) -> Self {
        Self { terms, filters, replacements: Vec::new(), single_valued: HashSet::default() }
    }

    /// Every value that a rule could put in place of the object of an asserted fact.
    pub(crate) fn new_values(&self, fact: Fact, dictionary: &Dictionary) -> Vec<oxrdf::Term> {
        let own =
            self.replacements.iter().filter(|(_, p)| [fact.property, Term::UNLISTED].contains(p));
        own.filter_map(|(expression, _)| self.new_value(*expression, fact, dictionary))
            .collect_vec()
    }

    /// The numbers of those values, once they have been interned.
    pub fn new_terms(&self, fact: Fact, dictionary: &Dictionary) -> Vec<Term> {
        self.new_values(fact, dictionary)
            .iter()
            .filter_map(|value| dictionary.find(value.as_ref()))
            .collect()
    }

    /// Gives those values their numbers. A dataflow cannot, so call it before one gets the fact.
    pub fn intern_new_values(&self, fact: Fact, dictionary: &mut Dictionary) -> Result<Vec<Term>> {
        self.new_values(fact, dictionary)
            .iter()
            .map(|value| dictionary.intern(value.as_ref()))
            .collect()
    }

    fn new_value(
        &self,
        expression: FilterId,
        fact: Fact,
        dictionary: &Dictionary,
    ) -> Option<oxrdf::Term> {
        let value = self.filters.replace(
            expression,
            Some(fact.object).filter(|_| !fact.is_helper())?,
            dictionary,
        )?;
        let is_class = fact.property == Term::TYPE;
        let fits = match &value {
            oxrdf::Term::Literal(_) => !is_class,
            oxrdf::Term::NamedNode(iri) if is_class => {
                why_never_a_fact(Predicate::Class(Term::UNLISTED), iri.as_str()).is_none()
            }
            oxrdf::Term::NamedNode(_) => !self.single_valued.contains(&fact.property),
            _ => false,
        };
        fits.then_some(value)
    }
}

impl Expressions for Evaluator {
    /// No filter accepts a fresh constant, which stands for any term.
    fn passes(&self, filter: FilterId, terms: &[Term]) -> bool {
        !terms.iter().any(|term| term.is_helper())
            && self.filters.passes(filter, terms, &self.terms.read())
    }

    #[expect(clippy::expect_used, reason = "the run fails, where it would lose a fact in silence")]
    fn replace(&self, expression: FilterId, fact: Fact) -> Option<Term> {
        let dictionary = self.terms.read();
        let value = self.new_value(expression, fact, &dictionary)?;
        Some(dictionary.find(value.as_ref()).expect("new values are interned with their facts"))
    }
}
