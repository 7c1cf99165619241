//! RDF files to statements.

pub(crate) mod blocks;
mod builder;
mod detect;
pub(crate) mod fault;
mod format;
pub(crate) mod lines;
mod nested;
mod part;
pub(crate) mod turtle_filter;

use std::sync::Arc;

use oxrdf::{GraphNameRef, QuadRef, TermRef};
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Fact, Term};

use crate::input::{put_back, read_failure, take};
use crate::{Dictionary, Input, Prefixes};
use builder::Builder;
pub use detect::extension;
pub use format::Format;
pub use part::Part;

/// The deepest nesting of brackets or XML elements.
const MAX_DEPTH: usize = 1024;

/// Stands for the default graph in [`Document::graphs`]. It is no term of any dictionary.
pub const DEFAULT_GRAPH: Term = Term(0);

/// How to read a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    /// The syntax. If `None`, the name and the content decide.
    pub format: Option<Format>,
    /// Keep invalid IRIs and language tags as they are.
    pub lenient: bool,
    /// Drop the lines that cannot be read.
    pub skip_invalid: bool,
    /// The file is an ontology: `lenient` and `skip_invalid` are neither applied nor suggested.
    pub is_ontology: bool,
    /// Fill [`Document::graphs`].
    pub keep_graphs: bool,
    /// The longest line, literal or XML tag.
    pub max_line_bytes: usize,
    /// How much one thread parses at a time. It changes no result.
    pub block_bytes: usize,
    /// Keep only this part of the facts, and whatever else could be schema.
    pub part: Option<Part>,
}

impl ReadOptions {
    /// The default of [`Self::max_line_bytes`].
    pub const MAX_LINE_BYTES: usize = 64 << 20;

    /// The options for an ontology.
    pub fn ontology() -> Self {
        Self { is_ontology: true, ..Self::default() }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            lenient: false,
            skip_invalid: false,
            is_ontology: false,
            keep_graphs: false,
            max_line_bytes: Self::MAX_LINE_BYTES,
            block_bytes: 1 << 20,
            part: None,
        }
    }
}

/// A triple, and where the file has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The triple, which may also be part of an axiom.
    pub fact: Fact,
    /// The line on which the triple ends, counted from 1. JSON-LD may give a later one.
    pub line: u32,
}

/// The content of one file.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The file name, as the user wrote it.
    pub name: Arc<str>,
    /// Every triple in file order, with schema and duplicates.
    pub statements: Vec<Statement>,
    /// The graph of each statement, or [`DEFAULT_GRAPH`]. Empty unless
    /// [`ReadOptions::keep_graphs`] is set and the file has a named graph.
    pub graphs: Vec<Term>,
    /// The standard prefixes, and those that the file declares.
    pub prefixes: Prefixes,
    /// What was dropped, or kept though invalid.
    pub warnings: Vec<Diagnostic>,
    /// With [`ReadOptions::part`], a checksum of all triples, kept or not.
    pub checksum: u64,
}

/// Reads one file. Its blank nodes differ from those of every other call.
pub fn read(input: &Input, options: &ReadOptions, dictionary: &mut Dictionary) -> Result<Document> {
    read_with_progress(input, options, dictionary, &|_| ())
}

/// [`read()`], telling `progress` now and then how many of the [`Input::size`] bytes are done.
pub fn read_with_progress(
    input: &Input,
    options: &ReadOptions,
    dictionary: &mut Dictionary,
    progress: &(dyn Fn(u64) + Sync),
) -> Result<Document> {
    let name = input.name();
    let failure = |error| read_failure(&name, &error);
    let mut bytes = input.open(progress).map_err(failure)?;
    let head = take(&mut bytes, detect::HEAD_BYTES).map_err(failure)?;
    let format = detect::format(&name, &head, options.format)
        .map_err(|refusal| refusal.at(Place::File(Arc::clone(&name))))?;
    let bytes = put_back(head, bytes);
    let mut builder = Builder::new(name, format, options, dictionary);
    match format {
        Format::NTriples | Format::NQuads => lines::read(bytes, &mut builder),
        Format::Turtle | Format::TriG => nested::read_turtle(bytes, &mut builder),
        Format::RdfXml => nested::read_xml(bytes, &mut builder),
        Format::JsonLd => nested::read_json(bytes, &mut builder),
    }?;
    Ok(builder.finish())
}

/// Reads a text in a known format, and keeps its graphs.
pub fn parse_str(
    name: &str,
    text: &str,
    format: Format,
    dictionary: &mut Dictionary,
) -> Result<Document> {
    let options = ReadOptions { format: Some(format), keep_graphs: true, ..ReadOptions::default() };
    read(&Input::bytes(name, text), &options, dictionary)
}

/// The subject, property and object, and then the graph if it is named.
pub(crate) fn terms_of<'a>(quad: impl Into<QuadRef<'a>>) -> impl Iterator<Item = TermRef<'a>> {
    let quad = quad.into();
    let graph = match quad.graph_name {
        GraphNameRef::NamedNode(iri) => Some(iri.into()),
        GraphNameRef::BlankNode(node) => Some(node.into()),
        GraphNameRef::DefaultGraph => None,
    };
    [quad.subject.into(), quad.predicate.into(), quad.object].into_iter().chain(graph)
}
