//! A parsed query, and the checks that a text passes to become one.

use std::sync::Arc;

use spargebra::SparqlParser;
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;
use tacita_diagnostic::{Diagnostic, Place, Result, Source};

use super::survey::Survey;
use super::{fault, guard};
use crate::limits::{MAX_QUERY_BYTES, too_large};
use crate::stack::with_deep_stack;

/// A `SELECT`, `ASK` or `CONSTRUCT` query.
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) file: Place,
    pub(crate) form: Form,
    /// Its blank nodes have become variables. For `ASK`, it has no projection.
    pub(crate) pattern: GraphPattern,
    pub(crate) base: Option<oxiri::Iri<String>>,
    pub(crate) survey: Survey,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Select,
    Ask,
    Construct(Vec<TriplePattern>),
}

impl Query {
    /// Reads a query. A fault is refused at its position.
    pub fn parse(source: &Arc<Source>) -> Result<Self> {
        let file = Place::File(source.name.as_str().into());
        if source.text.len() > MAX_QUERY_BYTES {
            return Err(too_large(&format!("{} KiB", MAX_QUERY_BYTES >> 10)).at(file));
        }
        guard::check(source)?;
        with_deep_stack(|| {
            let parsed = SparqlParser::new().parse_query(&source.text);
            let parsed = parsed.map_err(|error| fault::malformed(source, &error.to_string()))?;
            Self::new(parsed, file.clone()).map_err(|refusal| refusal.at(file))
        })?
    }

    /// Whether the answers are triples.
    pub fn is_construct(&self) -> bool {
        matches!(self.form, Form::Construct(_))
    }

    fn new(parsed: spargebra::Query, file: Place) -> Result<Self> {
        use spargebra::Query::{Ask, Construct, Select};
        let (form, mut pattern, base) = match parsed {
            Select { dataset: None, pattern, base_iri } => (Form::Select, pattern, base_iri),
            Ask { dataset: None, pattern, base_iri } => (Form::Ask, unprojected(pattern), base_iri),
            Construct { dataset: None, template, pattern, base_iri } => {
                (Form::Construct(template), pattern, base_iri)
            }
            _ => {
                let refusal = Diagnostic::refused("FROM and DESCRIBE are refused");
                return Err(refusal.remedy("use SELECT, ASK or CONSTRUCT, with no FROM"));
            }
        };
        let survey = Survey::of(&mut pattern)?;
        Ok(Self { file, form, pattern, base, survey })
    }
}

/// Drops the `SELECT *` that the parser makes of an `ASK`, which would mention every variable.
fn unprojected(pattern: GraphPattern) -> GraphPattern {
    match pattern {
        GraphPattern::Project { inner, .. } => *inner,
        GraphPattern::Slice { inner, start, length } => {
            GraphPattern::Slice { inner: Box::new(unprojected(*inner)), start, length }
        }
        other => other,
    }
}
