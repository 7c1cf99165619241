//! RDF/XML, with one element for each subject.

pub(super) mod names;

use std::io::{self, ErrorKind, Write};

use oxrdf::vocab::xsd;
use tacita_logic::{Fact, Term};

use super::blocks::write_blocks;
use super::graph::{Graph, by_property};
use crate::{Dictionary, Prefixes};
use names::{ElementNames, first_class};

struct Writer<'a> {
    elements: ElementNames<'a>,
    dictionary: &'a Dictionary,
}

/// `graphs` holds the default graph at most.
pub(super) fn write(
    graphs: &[Graph],
    prefixes: &Prefixes,
    dictionary: &Dictionary,
    mut out: impl Write,
) -> io::Result<()> {
    let elements = ElementNames::new(graphs, prefixes, dictionary);
    let mut facts = graphs.iter().flat_map(|graph| &graph.facts);
    if let Some(fact) = facts.find(|fact| !elements.names.contains_key(&fact.property)) {
        let cause = format!("RDF/XML has no name for {}", dictionary.text(fact.property));
        return Err(io::Error::new(ErrorKind::InvalidInput, cause));
    }
    let mut header = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (prefix, namespace) in &elements.prefixes {
        header.push_str("\n   ");
        let colon = if prefix.is_empty() { "" } else { ":" };
        push_attribute(&mut header, &format!("xmlns{colon}{prefix}"), namespace);
    }
    header.push_str(">\n");
    out.write_all(header.as_bytes())?;
    let writer = Writer { elements, dictionary };
    let descriptions: Vec<_> = graphs.iter().flat_map(Graph::descriptions).collect();
    write_blocks([&descriptions[..]], &mut out, |text, facts, _| writer.push_node(text, facts))?;
    out.write_all(b"</rdf:RDF>\n")
}

impl Writer<'_> {
    fn name(&self, term: Term) -> Option<&str> {
        self.elements.names.get(&term).map(String::as_str)
    }

    fn push_node(&self, text: &mut String, facts: &[Fact]) {
        let class = first_class(facts).filter(|fact| self.name(fact.object).is_some());
        let element = class.and_then(|fact| self.name(fact.object)).unwrap_or("rdf:Description");
        text.extend(["  <", element]);
        self.push_reference(text, "rdf:about", facts[0].subject);
        if class.is_some() && facts.len() == 1 {
            text.push_str("/>\n");
            return;
        }
        text.push_str(">\n");
        for fact in by_property(facts).flatten().filter(|fact| Some(*fact) != class) {
            self.push_property(text, fact);
        }
        text.extend(["  </", element, ">\n"]);
    }

    /// An XML literal is written as text like any other, since `parseType` would normalise it.
    fn push_property(&self, text: &mut String, fact: &Fact) {
        let element = self.name(fact.property).unwrap_or_default();
        text.extend(["    <", element]);
        if fact.object.is_literal()
            && let oxrdf::Term::Literal(literal) = self.dictionary.term(fact.object)
        {
            if let Some(tag) = literal.language() {
                push_attribute(text, "xml:lang", tag);
            } else if literal.datatype() != xsd::STRING {
                push_attribute(text, "rdf:datatype", literal.datatype().as_str());
            }
            text.push('>');
            push_escaped(text, literal.value());
            text.extend(["</", element, ">\n"]);
        } else {
            self.push_reference(text, "rdf:resource", fact.object);
            text.push_str("/>\n");
        }
    }

    fn push_reference(&self, text: &mut String, attribute: &str, node: Term) {
        if let Some(iri) = self.dictionary.iri_of(node) {
            return push_attribute(text, attribute, iri);
        }
        let label = self.dictionary.text(node).strip_prefix("_:").unwrap_or_default();
        // No XML name starts with a digit. `1` becomes `_1`, so `_1` must become `__1`, and so on.
        let is_shifted = label.trim_start_matches('_').starts_with(|c: char| c.is_ascii_digit());
        text.extend([" rdf:nodeID=\"", if is_shifted { "_" } else { "" }, label, "\""]);
    }
}

/// The value is a valid IRI or language tag, so it has no quote and no white space.
fn push_attribute(text: &mut String, name: &str, value: &str) {
    text.extend([" ", name, "=\""]);
    push_escaped(text, value);
    text.push('"');
}

fn push_escaped(text: &mut String, raw: &str) {
    for c in raw.chars() {
        match c {
            '&' => text.push_str("&amp;"),
            '<' => text.push_str("&lt;"),
            '>' => text.push_str("&gt;"),
            // A parser would turn a bare one into a line feed.
            '\r' => text.push_str("&#13;"),
            _ => text.push(c),
        }
    }
}
