//! SPARQL over the published facts.

mod answers;

use std::sync::Arc;

use foldhash::HashSet;
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Origin};
use tacita_query::{Limits, Store};

pub use answers::{Answers, ResultFormat};

use crate::{Censor, CensorOptions, Error, Input, Instance, Semantics};

/// A SPARQL 1.1 `SELECT`, `ASK` or `CONSTRUCT` query.
///
/// ```
/// use tacita::{Input, Loader, Query, Semantics};
///
/// let instance = Loader::new()
///     .ontology("data/hospital.ttl")
///     .policy("data/hospital.policy")
///     .data("data/hospital.nt")
///     .load()?;
/// let query = Query::parse(Input::text("minors.rq", "
///     PREFIX : <http://example.org/hospital#>
///     ASK { ?patient a :Minor ; :affectedBy ?disease }"))?;
/// assert_eq!(instance.query(&query, Semantics::Mpv)?.boolean(), Some(false));
/// # Ok::<(), tacita::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query(pub(crate) tacita_query::Query);

impl Query {
    /// Reads a query.
    ///
    /// # Errors
    /// If it cannot be read, is malformed or past a limit, or has `SERVICE` or `FROM`.
    pub fn parse(input: impl Into<Input>) -> std::result::Result<Self, Error> {
        Ok(Self(tacita_query::Query::parse(&input.into().0.read_text()?)?))
    }
}

impl Instance {
    /// The certain answers over the ontology and the published facts. With no policy, all facts are
    /// published. For several queries, [`Censor::query`] saves time.
    ///
    /// [`Semantics::Iga`] and [`Semantics::Ga`] take unions of basic graph patterns, and give each
    /// answer once.
    ///
    /// # Errors
    /// As [`Self::censor`] and [`Censor::query`].
    pub fn query(
        &self,
        query: &Query,
        options: impl Into<CensorOptions>,
    ) -> std::result::Result<Answers, Error> {
        let mut options = options.into();
        if options.semantics.has_censor() {
            return self.censor(options)?.query(query);
        }
        options.check(self)?;
        if self.has_secrets() {
            return Ok(Answers(self.certain_answers(&query.0, &options)?));
        }
        // With nothing to hide there is one censor, and the reader knows every axiom.
        options.semantics = Semantics::Mpv;
        self.query(query, options)
    }

    fn has_secrets(&self) -> bool {
        self.theory.dependencies.iter().any(|rule| !matches!(rule.origin, Origin::Horn(_)))
    }

    /// Indexes what a reader has: the `published` facts, which have their labels, and the axioms.
    ///
    /// `is_hidden` is asked about memberships in anonymous classes, which are never written.
    pub(crate) fn store(
        &self,
        published: impl Iterator<Item = Fact> + Clone + Send,
        is_hidden: impl Fn(Fact) -> bool,
    ) -> Result<Store> {
        self.store_with(published, &self.helper_facts(is_hidden))
    }

    /// The memberships in anonymous classes that a reader is told of.
    pub(crate) fn helper_facts(&self, is_hidden: impl Fn(Fact) -> bool) -> Vec<Fact> {
        let known = if self.has_secrets() { self.ontology_count } else { self.documents.len() };
        let asserted = self.documents[..known].iter().flat_map(|d| &d.statements).map(|s| s.fact);
        asserted.filter(|&fact| fact.is_helper() && !is_hidden(fact)).collect()
    }

    /// [`Self::store`], with the [`Self::helper_facts`] at hand.
    pub(crate) fn store_with(
        &self,
        published: impl Iterator<Item = Fact> + Clone + Send,
        helpers: &[Fact],
    ) -> Result<Store> {
        let axioms: HashSet<Fact> = self.passed_on.iter().copied().collect();
        let facts = published.filter(|fact| axioms.is_empty() || !axioms.contains(fact));
        let (has_secrets, is_closed) = (self.has_secrets(), !self.settings.asserted_only);
        self.pool.install(|| {
            let dictionary = self.terms.read();
            dictionary.label_blanks_in(helpers.iter().copied());
            let facts = facts.chain(helpers.iter().copied());
            let is_known = |axiom: &tacita_logic::Axiom| axiom.is_public || !has_secrets;
            Store::new(&dictionary, facts, &self.theory.ontology, is_known, is_closed)
        })
    }

    /// The limits that the settings put on a query.
    pub(crate) fn query_limits(&self) -> Limits {
        let (derivations, workers) = (self.settings.max_derivations, self.settings.workers);
        Limits { derivations, workers, ..Limits::default() }
    }
}

impl Censor<'_> {
    /// The certain answers over the ontology and the published facts.
    ///
    /// The first query indexes those facts, and later ones share the index.
    ///
    /// # Errors
    /// If the query calls an unknown function, or passes a limit.
    pub fn query(&self, query: &Query) -> std::result::Result<Answers, Error> {
        let answers = self.store()?.answer(&query.0, &self.instance.query_limits());
        Ok(Answers(answers.map_err(|failure| Error(failure.into()))?))
    }

    /// The index of the published facts.
    pub(crate) fn store(&self) -> Result<Arc<Store>> {
        let build = || {
            let hidden = self.hidden.iter().map(|hidden| hidden.0);
            let hidden: HashSet<Fact> = hidden.filter(|fact| fact.is_helper()).collect();
            self.instance.store(self.published.iter(), |fact| hidden.contains(&fact)).map(Arc::new)
        };
        self.store.get_or_init(build).clone()
    }
}
