//! RDF files to statements.

pub(crate) mod blocks;
mod builder;
mod detect;
mod document;
pub(crate) mod fault;
mod format;
pub(crate) mod lines;
mod nested;
pub(crate) mod options;
mod part;
pub(crate) mod quad;
pub(crate) mod turtle_filter;

use std::sync::Arc;

use tacita_diagnostic::{Place, Result};

use crate::digest::Hashed;
use crate::input::{put_back, read_failure, take, unpack};
use crate::{Dictionary, Input};
use builder::Builder;
pub use document::{DEFAULT_GRAPH, Document, Statement};
pub use format::{Format, extension};
pub use options::ReadOptions;
pub use part::Part;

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
    let mut stored = Hashed::new(input.open(progress).map_err(failure)?, options.with_digest);
    let mut bytes = unpack(&name, Box::new(&mut stored)).map_err(failure)?;
    let head = take(&mut bytes, detect::HEAD_BYTES).map_err(failure)?;
    let is_triples = matches!(input, Input::Bytes { is_triples: true, .. });
    let given = if is_triples { Some(Format::NTriples) } else { options.format };
    let format = detect::format(&name, &head, given)
        .map_err(|refusal| refusal.at(Place::File(Arc::clone(&name))))?;
    let bytes = put_back(head, bytes);
    let mut builder = Builder::new(Arc::clone(&name), format, options, dictionary);
    match format {
        Format::NTriples | Format::NQuads => lines::read(bytes, &mut builder),
        Format::Turtle | Format::TriG => nested::read_turtle(bytes, &mut builder),
        Format::RdfXml => nested::read_xml(bytes, &mut builder),
        Format::JsonLd => nested::read_json(bytes, &mut builder),
    }?;
    builder.document.sha256 = stored.digest_to_end().map_err(failure)?;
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
