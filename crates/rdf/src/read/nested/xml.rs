//! RDF/XML, rewritten into the plain XML that oxrdfxml reads without loss.
//!
//! Left alone, oxrdfxml accepts a file that is cut short, expands entities without bound, keeps
//! CRLF, mishandles text that a comment or CDATA splits, and drops an unknown `parseType`.

use std::io::{self, BufReader, Read, Take};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use tacita_diagnostic::Diagnostic;

use super::entities::Entities;
use super::prescan::{self, Findings, Prescanner, Stop};
use crate::compression::Bytes;
use crate::read::blocks::lines;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::options::MAX_DEPTH;

pub(crate) fn read(bytes: Bytes, builder: &mut Builder) -> Result<(), Diagnostic> {
    let prescanner = XmlPrescanner {
        reader: Reader::from_reader(BufReader::with_capacity(1 << 16, bytes).take(0)),
        buffer: Vec::new(),
        rewriter: Rewriter::default(),
        max_bytes: builder.options.max_line_bytes,
        text_bytes: 0,
    };
    prescan::read(prescanner, builder)
}

struct XmlPrescanner<'a> {
    /// Its limit is renewed for each event.
    reader: Reader<Take<BufReader<Bytes<'a>>>>,
    buffer: Vec<u8>,
    rewriter: Rewriter,
    max_bytes: usize,
    /// The length of the text since the last tag.
    text_bytes: usize,
}

impl Prescanner for XmlPrescanner<'_> {
    fn next_piece(&mut self, piece: &mut Vec<u8>, findings: &mut Findings) -> Result<bool, Stop> {
        self.buffer.clear();
        self.reader.get_mut().set_limit((self.max_bytes as u64).saturating_add(2));
        let event = self.reader.read_event_into(&mut self.buffer);
        let too_long = || Fault::too_long("a tag or a text", self.max_bytes).into();
        if self.reader.get_ref().limit() == 0 {
            return Err(too_long());
        }
        let event = event.map_err(|error| match error {
            quick_xml::Error::Io(error) => Stop::Io(
                std::sync::Arc::into_inner(error).unwrap_or_else(|| io::ErrorKind::Other.into()),
            ),
            error => Fault::syntax(error).into(),
        })?;
        let mut text = Vec::with_capacity(event.len());
        for (line, end) in lines(&event) {
            text.extend_from_slice(line);
            text.extend(end.first().map(|_| b'\n'));
            findings.line_ends += u64::from(!end.is_empty());
        }
        self.rewriter.rewrite(&event, &text, piece, findings)?;
        if matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_)) {
            self.text_bytes = 0;
        } else {
            self.text_bytes += piece.len();
        }
        if self.text_bytes.max(piece.len()) > self.max_bytes {
            return Err(too_long());
        }
        Ok(event != Event::Eof)
    }
}

#[derive(Default)]
struct Rewriter {
    entities: Entities,
    depth: usize,
    has_root: bool,
}

impl Rewriter {
    /// `text` is the content of `event`, with every line end as LF.
    fn rewrite(
        &mut self,
        event: &Event,
        text: &[u8],
        piece: &mut Vec<u8>,
        findings: &mut Findings,
    ) -> Result<(), Fault> {
        match event {
            Event::Start(tag) | Event::Empty(tag) => {
                if self.depth == MAX_DEPTH {
                    return Err(Fault::too_deep(MAX_DEPTH));
                }
                inspect_attributes(tag, findings)?;
                let is_open = matches!(event, Event::Start(_));
                self.depth += usize::from(is_open);
                self.has_root = true;
                piece.push(b'<');
                self.entities.expand(text, piece)?;
                note_prefixes(&piece[1..], tag.name().as_ref().len(), findings);
                piece.extend_from_slice(if is_open { b">" } else { b"/>" });
            }
            Event::End(_) => {
                self.depth = self.depth.saturating_sub(1);
                piece.extend([b"</", text, b">"].into_iter().flatten());
            }
            Event::Text(_) => self.entities.expand(text, piece)?,
            Event::CData(_) => {
                let text = str::from_utf8(text).map_err(Fault::syntax)?;
                piece.extend_from_slice(quick_xml::escape::escape(text).as_bytes());
            }
            Event::DocType(_) => self.entities.declare(text)?,
            Event::Decl(declaration) => {
                let encoding = declaration.encoding().and_then(Result::ok).unwrap_or_default();
                check_encoding(&String::from_utf8_lossy(&encoding).to_lowercase())?;
            }
            Event::Eof if self.depth > 0 || !self.has_root => {
                return Err(Fault::syntax("the file ends before its XML does, so it is cut short"));
            }
            Event::Comment(_) | Event::PI(_) | Event::Eof => {}
        }
        Ok(())
    }
}

/// The text is in UTF-8 by now if it declares one of these.
fn check_encoding(name: &str) -> Result<(), Fault> {
    match name {
        "" | "utf-8" | "utf8" | "us-ascii" | "ascii" | "iso-8859-1" => Ok(()),
        _ if name.starts_with("utf-16") => Ok(()),
        _ => Err(Fault::syntax(format!("the encoding {name} is not supported, but UTF-8 is"))),
    }
}

/// `tag` has its entities expanded. A default namespace on an inner element is no prefix of the
/// file, so the parser is asked for the empty prefix.
fn note_prefixes(tag: &[u8], name_length: usize, findings: &mut Findings) {
    let Ok(tag) = str::from_utf8(tag) else { return };
    if !tag.contains("xmlns:") {
        return;
    }
    let tag = BytesStart::from_content(tag, name_length.min(tag.len()));
    for attribute in tag.attributes().with_checks(false).flatten() {
        if let Some(prefix) = attribute.key.as_ref().strip_prefix(b"xmlns:")
            && let Ok(namespace) = attribute.unescape_value()
        {
            let prefix = String::from_utf8_lossy(prefix).into_owned();
            findings.prefixes.entry(prefix).or_insert_with(|| namespace.into_owned());
        }
    }
}

fn inspect_attributes(tag: &BytesStart, findings: &mut Findings) -> Result<(), Fault> {
    for attribute in tag.attributes().with_checks(false).flatten() {
        match (attribute.key.local_name().as_ref(), &*attribute.value) {
            (b"nodeID", label) => findings.labels.note(label),
            (b"parseType", b"Literal" | b"Resource" | b"Collection") => {}
            (b"parseType", b"Triple") => findings.dropped.push(Fault::quoted()),
            (b"parseType", other) => {
                let other = String::from_utf8_lossy(other);
                return Err(Fault::syntax(format!("the parseType \"{other}\" is not supported")));
            }
            _ => {}
        }
    }
    Ok(())
}
