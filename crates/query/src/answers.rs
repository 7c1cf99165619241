//! The answers to a query, and their formats.

use std::io::{self, BufWriter, Write};

use indexmap::IndexSet;
use itertools::Itertools;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term, Triple, Variable};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::text;

/// The cell of a variable that is not bound.
const UNBOUND: u32 = u32::MAX;

/// The syntax of rows and booleans. Triples are always written as N-Triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultFormat {
    /// Tab-separated terms.
    Tsv,
    /// Comma-separated texts.
    Csv,
    /// SPARQL results in JSON.
    Json,
    /// SPARQL results in XML.
    Xml,
}

/// What a query gives.
#[derive(Clone, Debug)]
pub struct Answers {
    pub(crate) body: Body,
    /// Why some answers may be missing.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Rows(Table),
    Boolean(bool),
    /// Distinct, and in output order.
    Triples(Vec<Triple>),
}

/// Rows that keep each term once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    variables: Vec<Variable>,
    terms: IndexSet<Term, foldhash::fast::RandomState>,
    cells: Vec<u32>,
    pub len: usize,
}

impl Table {
    pub fn new(variables: Vec<Variable>) -> Self {
        Self { variables, ..Self::default() }
    }

    pub fn push<'a>(&mut self, row: impl IntoIterator<Item = Option<&'a Term>>) {
        for term in row {
            self.cells.push(term.map_or(UNBOUND, |term| {
                let known = self.terms.get_index_of(term);
                known.unwrap_or_else(|| self.terms.insert_full(term.clone()).0) as u32
            }));
        }
        self.len += 1;
    }

    fn row(&self, number: usize) -> impl Iterator<Item = Option<&Term>> {
        let cells = &self.cells[number * self.variables.len()..][..self.variables.len()];
        cells.iter().map(|&cell| self.terms.get_index(cell as usize))
    }
}

impl Answers {
    /// The names of the columns. Only `SELECT` has any.
    pub fn variables(&self) -> &[Variable] {
        self.table().map_or(&[], |table| &table.variables)
    }

    /// The rows of a `SELECT`.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Option<&Term>>> {
        self.table().into_iter().flat_map(|table| (0..table.len).map(|at| table.row(at).collect()))
    }

    /// The answer to an `ASK`.
    pub fn boolean(&self) -> Option<bool> {
        if let Body::Boolean(answer) = self.body { Some(answer) } else { None }
    }

    /// The triples of a `CONSTRUCT`, in output order.
    pub fn triples(&self) -> Option<&[Triple]> {
        if let Body::Triples(triples) = &self.body { Some(triples) } else { None }
    }

    /// The number of rows or triples. An `ASK` has one answer.
    pub fn count(&self) -> usize {
        match &self.body {
            Body::Rows(table) => table.len,
            Body::Boolean(_) => 1,
            Body::Triples(triples) => triples.len(),
        }
    }

    /// Refuses a format that cannot hold the answers.
    pub fn check_format(&self, format: ResultFormat) -> Result<()> {
        if format == ResultFormat::Xml && self.triples().is_none() {
            self.check_xml()
        } else {
            Ok(())
        }
    }

    /// Refuses answers that have a character which no XML document can hold.
    pub fn check_xml(&self) -> Result<()> {
        let is_illegal = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
        let cells = self.table().into_iter().flat_map(|table| &table.terms);
        let objects = self.triples().into_iter().flatten().map(|triple| &triple.object);
        let mut texts = cells.chain(objects).map(plain_text);
        if texts.any(|text| text.contains(is_illegal)) {
            let refusal =
                Diagnostic::refused("an answer has a control character that XML cannot hold");
            return Err(refusal.remedy("ask for another format"));
        }
        Ok(())
    }

    /// Writes the answers. `out` needs no buffer.
    pub fn write(&self, format: ResultFormat, out: impl Write) -> io::Result<()> {
        self.check_format(format)
            .map_err(|cause| io::Error::new(io::ErrorKind::InvalidData, cause))?;
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let serializer = QueryResultsSerializer::from_format(match format {
            ResultFormat::Tsv => QueryResultsFormat::Tsv,
            ResultFormat::Csv => QueryResultsFormat::Csv,
            ResultFormat::Json => QueryResultsFormat::Json,
            ResultFormat::Xml => QueryResultsFormat::Xml,
        });
        match &self.body {
            Body::Triples(triples) => {
                triples.iter().try_for_each(|triple| writeln!(out, "{} .", line(triple)))?;
            }
            Body::Boolean(answer) => {
                writeln!(serializer.serialize_boolean_to_writer(&mut out, *answer)?)?;
            }
            Body::Rows(table) => {
                let mut writer =
                    serializer.serialize_solutions_to_writer(&mut out, table.variables.clone())?;
                for number in 0..table.len {
                    let cells = table.variables.iter().zip(table.row(number));
                    let bound = cells.filter_map(|(variable, term)| Some((variable, term?)));
                    if format == ResultFormat::Csv {
                        let bound = bound.map(|(v, term)| (v, without_formula(term))).collect_vec();
                        writer.serialize(bound.iter().map(|(variable, term)| (*variable, term)))?;
                    } else {
                        writer.serialize(bound)?;
                    }
                }
                writer.finish()?;
                if matches!(format, ResultFormat::Json | ResultFormat::Xml) {
                    writeln!(out)?;
                }
            }
        }
        out.flush()
    }

    fn table(&self) -> Option<&Table> {
        if let Body::Rows(table) = &self.body { Some(table) } else { None }
    }
}

impl From<Body> for Answers {
    fn from(body: Body) -> Self {
        Self { body, warnings: Vec::new() }
    }
}

/// A triple in canonical N-Triples, without the dot.
pub(crate) fn line(triple: &Triple) -> String {
    let terms = [(&triple.subject).into(), (&triple.predicate).into(), (&triple.object).into()];
    terms.map(text::of).join(" ")
}

/// The IRI, the label or the lexical form.
pub(crate) fn plain_text(term: &Term) -> &str {
    match term {
        Term::NamedNode(iri) => iri.as_str(),
        Term::BlankNode(node) => node.as_str(),
        Term::Literal(literal) => literal.value(),
    }
}

/// Puts an apostrophe before a text that a spreadsheet would run as a formula.
fn without_formula(term: &Term) -> Term {
    let text = plain_text(term);
    let is_signed_value = matches!(term, Term::Literal(l) if l.datatype() != xsd::STRING)
        && text::meaning(&text::of(term.as_ref())).0 == tacita_logic::TermKind::Value;
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_signed_value {
        Literal::new_simple_literal(format!("'{text}")).into()
    } else {
        term.clone()
    }
}
