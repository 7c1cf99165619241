//! What a query gives.

use std::io::{self, Write};

use oxrdf::{Term, Triple, Variable};

use crate::Warning;

/// The answers to a [`crate::Query`]: rows for `SELECT`, a boolean for `ASK`, or triples for
/// `CONSTRUCT`.
#[derive(Clone, Debug)]
pub struct Answers(pub(crate) tacita_query::Answers);

/// A syntax for the answers to `SELECT` and `ASK`, as the W3C defines it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultFormat {
    /// Tab-separated terms.
    #[default]
    Tsv,
    /// Comma-separated texts, without datatypes. A text that a spreadsheet would run as a formula
    /// gets an apostrophe in front.
    Csv,
    /// SPARQL results in JSON.
    Json,
    /// SPARQL results in XML.
    Xml,
}

impl ResultFormat {
    pub(crate) fn internal(self) -> tacita_query::ResultFormat {
        match self {
            Self::Tsv => tacita_query::ResultFormat::Tsv,
            Self::Csv => tacita_query::ResultFormat::Csv,
            Self::Json => tacita_query::ResultFormat::Json,
            Self::Xml => tacita_query::ResultFormat::Xml,
        }
    }
}

impl Answers {
    /// The variables of a `SELECT`. Other queries have none.
    pub fn variables(&self) -> &[Variable] {
        self.0.variables()
    }

    /// The rows of a `SELECT`, with a place for each of [`Self::variables`].
    pub fn rows(&self) -> impl Iterator<Item = Vec<Option<&Term>>> {
        self.0.rows()
    }

    /// The answer to an `ASK`.
    pub fn boolean(&self) -> Option<bool> {
        self.0.boolean()
    }

    /// The triples of a `CONSTRUCT`, in output order.
    pub fn triples(&self) -> impl Iterator<Item = &Triple> {
        self.0.triples().into_iter().flatten()
    }

    /// The axioms that the query depends on and that could not be applied.
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::all(&self.0.warnings)
    }

    /// Writes the answers. Triples are canonical N-Triples in any format. `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails, or XML cannot hold a character of an answer.
    pub fn write(&self, format: ResultFormat, out: impl Write) -> io::Result<()> {
        self.0.write(format.internal(), out)
    }
}
