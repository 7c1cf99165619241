//! The syntax of a file, from its name and its first bytes.

use oxttl::{NQuadsParser, TriGParser};
use tacita_diagnostic::{Diagnostic, Result};

use super::Format;
use super::turtle_filter::is_directive;
use crate::compression::Compression;

/// How much of a file [`format`] should see.
pub(super) const HEAD_BYTES: usize = 1 << 16;

/// The syntax to read the file in. What is clearly not RDF is refused, even if `forced`.
pub(super) fn format(name: &str, head: &[u8], forced: Option<Format>) -> Result<Format> {
    refuse_binary(head)?;
    let text = String::from_utf8_lossy(head);
    let start = skip_comments(&text);
    refuse_other_text(start)?;
    if let Some(format) = forced {
        return Ok(format);
    }
    if is_xml(start) {
        return Ok(Format::RdfXml);
    }
    if is_json(start) {
        return Ok(Format::JsonLd);
    }
    let mut statements: Vec<_> = text.split(['\n', '\r']).map(skip_comments).collect();
    statements.truncate(statements.len() - usize::from(head.len() == HEAD_BYTES));
    statements.retain(|line| !line.is_empty());
    Ok(match Format::of_name(name) {
        // TriG includes Turtle, and N-Quads includes N-Triples.
        _ if is_directive(start.as_bytes()) => Format::TriG,
        Some(Format::Turtle | Format::TriG) => Format::TriG,
        Some(Format::NQuads) => Format::NQuads,
        Some(Format::NTriples) => match statements.first().and_then(|line| names_graph(line)) {
            Some(true) => Format::NQuads,
            _ => Format::NTriples,
        },
        _ if is_line_based(&statements, head) => Format::NQuads,
        _ => Format::TriG,
    })
}

fn skip_comments(mut text: &str) -> &str {
    text = text.trim_start();
    while text.starts_with('#') {
        text = text.split_once(['\n', '\r']).map_or("", |(_, rest)| rest.trim_start());
    }
    text
}

fn starts_like(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// An IRI can look like a tag, but declares no namespace.
fn is_xml(start: &str) -> bool {
    let tag = start.strip_prefix('<').and_then(|rest| rest.split('>').next());
    tag.is_some_and(|tag| {
        tag.starts_with("?xml")
            || tag.starts_with('!')
            || tag.split_whitespace().skip(1).any(|attribute| attribute.starts_with("xmlns"))
    })
}

/// Turtle and TriG can start with a bracket too.
fn is_json(start: &str) -> bool {
    let mut marks = start.chars().filter(|c| !c.is_whitespace());
    matches!(
        [marks.next(), marks.next(), marks.next()],
        [Some('{'), Some('"'), _]
            | [Some('['), Some('{'), _]
            | [Some('[' | '{'), Some(']' | '}'), None]
    )
}

/// Whether a line of N-Quads names a graph. `None` if it is no such line.
fn names_graph(line: &str) -> Option<bool> {
    let line = format!("{line}\n");
    let quads =
        NQuadsParser::new().lenient().for_slice(&line).collect::<std::result::Result<Vec<_>, _>>();
    Some(!quads.ok()?.first()?.graph_name.is_default_graph())
}

fn is_line_based(statements: &[&str], head: &[u8]) -> bool {
    let readable = statements.iter().filter(|line| names_graph(line).is_some()).count();
    let is_turtle = || {
        let mut parser = TriGParser::new().lenient().low_level();
        parser.extend_from_slice(head);
        parser.extend_from_slice(if head.len() < HEAD_BYTES { b"\n" } else { b"" });
        std::iter::from_fn(|| parser.parse_next()).all(|quad| quad.is_ok())
    };
    // A dump with a few bad lines is still a dump.
    !statements.is_empty() && readable == statements.len()
        || 2 * readable >= statements.len() && !is_turtle()
}

fn refuse_binary(head: &[u8]) -> Result<()> {
    let (what, remedy) = if head.starts_with(b"PK\x03\x04") {
        ("a ZIP archive", "unpack it, and give the RDF files in it")
    } else if head.get(257..263) == Some(b"ustar\0") || head.get(257..265) == Some(b"ustar  \0") {
        ("a tar archive", "unpack it, and give the RDF files in it")
    } else if Compression::of_content(head).is_some() {
        ("compressed twice", "unpack it once")
    } else if head.starts_with(b"$HDT") {
        ("in HDT", "convert it to N-Triples, as with `hdt2rdf`")
    } else {
        return Ok(());
    };
    Err(Diagnostic::refused(format!("the file is {what}, which cannot be read")).remedy(remedy))
}

fn refuse_other_text(start: &str) -> Result<()> {
    let root = root_tag(start);
    let root_name = root.split_whitespace().next().unwrap_or_default();
    if starts_like(start, "<!doctype html") || root_name.eq_ignore_ascii_case("html") {
        return Err(Diagnostic::refused("the file is an HTML page, not RDF")
            .remedy("it may be the error page of a failed download: fetch the file again"));
    }
    if start.starts_with("version https://git-lfs") {
        return Err(Diagnostic::refused("the file is a Git LFS pointer, not RDF")
            .remedy("fetch its content with `git lfs pull`"));
    }
    let after_keyword =
        ["Prefix", "Ontology"].iter().find_map(|word| start.strip_prefix(word)).unwrap_or_default();
    let is_owl_root = root_name.rsplit(':').next() == Some("Ontology");
    let syntax = if after_keyword.trim_start().starts_with('(') {
        "OWL functional syntax"
    } else if after_keyword.starts_with(':') {
        "OWL Manchester syntax"
    } else if is_owl_root && is_xml(start) && !root.contains(":about") {
        "OWL/XML"
    } else if start.starts_with("format-version:") {
        "the OBO format"
    } else {
        return Ok(());
    };
    Err(Diagnostic::refused(format!("the file is in {syntax}, which is not RDF")).remedy(
        "convert it to Turtle: use \"Save as\" in Protégé, or `robot convert -i FILE -o FILE.ttl`",
    ))
}

/// What is between the brackets of the first element, if the text is markup.
fn root_tag(start: &str) -> &str {
    let mut rest = start;
    while let Some(tag) = rest.strip_prefix('<') {
        let close = if tag.starts_with("!--") { "-->" } else { ">" };
        let (inside, after) = tag.split_once(close).unwrap_or((tag, ""));
        if !inside.starts_with(['?', '!']) {
            return inside;
        }
        rest = after.find('<').map_or("", |at| &after[at..]);
    }
    ""
}
