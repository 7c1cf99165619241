//! SPARQL over the published facts.

use crate::{Answers, Censor, CensorOptions, Error, Input, Instance};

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
pub struct Query(tacita_query::Query);

impl Query {
    /// Reads a query.
    ///
    /// # Errors
    /// If it cannot be read, is malformed or past a limit, or has `SERVICE` or `FROM`.
    pub fn parse(input: impl Into<Input>) -> Result<Self, Error> {
        Ok(Self(tacita_query::Query::parse(&input.into().0.read_text()?)?))
    }
}

impl Instance {
    /// The certain answers over the ontology and the published facts. With no policy, all facts are
    /// published. For several queries, [`Censor::query`] saves time.
    ///
    /// [`crate::Semantics::Iga`] and [`crate::Semantics::Ga`] take unions of basic graph patterns,
    /// and give each answer once.
    ///
    /// # Errors
    /// As [`Self::censor`] and [`Censor::query`].
    pub fn query(
        &self,
        query: &Query,
        options: impl Into<CensorOptions>,
    ) -> Result<Answers, Error> {
        Ok(Answers(tacita_censor::answer(&self.inner, &query.0, &options.into().0)?))
    }
}

impl Censor<'_> {
    /// The certain answers over the ontology and the published facts.
    ///
    /// The first query indexes those facts, and later ones share the index.
    ///
    /// # Errors
    /// If the query calls an unknown function, or passes a limit.
    pub fn query(&self, query: &Query) -> Result<Answers, Error> {
        Ok(Answers(self.0.answer(&query.0)?))
    }
}
