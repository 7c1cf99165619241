//! Reads a query, and refuses what cannot be answered.

mod fault;
mod guard;
mod survey;
pub(crate) mod tree;
mod union;

use std::sync::Arc;
use std::thread;

use oxrdf::Variable;
use spargebra::SparqlParser;
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;
use tacita_diagnostic::{Diagnostic, Place, Result, Source};

pub(crate) use survey::{Survey, is_blank};
pub use union::{Branch, Union};

/// The length of the longest query.
pub const MAX_QUERY_BYTES: usize = 256 << 10;

/// Enough for the deepest query within the limits. Pages that are not touched cost nothing.
const STACK_BYTES: usize = 256 << 20;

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

/// The variables that the solutions of a pattern can bind, but for those of blank nodes.
pub(crate) fn visible_variables(pattern: &GraphPattern) -> Vec<Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| {
        if !is_blank(variable) && !variables.contains(variable) {
            variables.push(variable.clone());
        }
    });
    variables
}

pub(crate) fn too_large(limit: &str) -> Diagnostic {
    Diagnostic::refused(format!("the query is past the limit of {limit}"))
        .remedy("split it into smaller queries")
}

/// Runs work that recurses as deep as a query is.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|e| Diagnostic::environment(format!("cannot start a thread: {e}")))?;
        thread.join().map_err(|_| {
            Diagnostic::environment("the SPARQL library failed on this query")
                .remedy("report this as a bug")
        })
    })
}
