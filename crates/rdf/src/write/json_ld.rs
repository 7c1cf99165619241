//! Flattened JSON-LD, with the prefixes as its context.
//!
//! Every literal is written as a string, since JSON numbers do not keep their lexical form. The
//! escapes of canonical N-Triples are all escapes of JSON too.

use std::io::{self, Write};

use foldhash::HashSet;
use tacita_logic::{Fact, Term};

use super::blocks::write_blocks;
use super::graph::{Graph, by_property, distinct};
use super::names::is_xml_name;
use super::namespaces::Namespaces;
use crate::dictionary::spelling::{split_literal, split_typed};
use crate::read::options::MAX_CONTEXT_KEYS;
use crate::{DEFAULT_GRAPH, Dictionary, Prefixes};

/// A term is a prefix only if its IRI ends in one of these: JSON-LD 1.1, section 4.1.5.
const DELIMITERS: [char; 7] = [':', '/', '?', '#', '[', ']', '@'];

struct Writer<'a> {
    dictionary: &'a Dictionary,
    /// The empty prefix stands for `@vocab`.
    namespaces: Namespaces<'a>,
    /// The prefixes, each of which a reader would take for its namespace if it stood alone.
    terms: HashSet<&'a str>,
}

pub(super) fn write(
    graphs: &[Graph],
    prefixes: &Prefixes,
    dictionary: &Dictionary,
    mut out: impl Write,
) -> io::Result<()> {
    let writer = Writer::new(graphs, prefixes, dictionary);
    let nodes: Vec<_> = graphs
        .iter()
        .flat_map(|graph| graph.descriptions().map(|facts| (graph.name, facts)))
        .collect();
    let positions: Vec<_> = (0..nodes.len()).collect();
    let push = |text: &mut String, at: &usize, _: &[usize]| writer.push_item(text, &nodes, *at);
    write_blocks([&positions[..]], io::sink(), push)?;
    let entry = |(prefix, iri): (&str, &str)| {
        format!("    \"{}\": \"{iri}\"", if prefix.is_empty() { "@vocab" } else { prefix })
    };
    let context: Vec<_> = writer.namespaces.used().into_iter().map(entry).collect();
    out.write_all(b"{\n")?;
    if !context.is_empty() {
        write!(out, "  \"@context\": {{\n{}\n  }},\n", context.join(",\n"))?;
    }
    out.write_all(b"  \"@graph\": [\n")?;
    write_blocks([&positions[..]], &mut out, push)?;
    out.write_all(b"  ]\n}\n")
}

impl<'a> Writer<'a> {
    fn new(graphs: &[Graph], prefixes: &'a Prefixes, dictionary: &'a Dictionary) -> Self {
        // With a prefix `mailto`, a reader would expand the IRI `mailto:ann@example.org`.
        let terms = graphs
            .iter()
            .flat_map(|graph| graph.facts.iter().flat_map(|fact| fact.terms()).chain([graph.name]));
        let iri =
            |term| dictionary.iri_of(term).or_else(|| Some(split_typed(dictionary.text(term))?.1));
        let schemes: HashSet<_> = distinct(dictionary, terms)
            .filter_map(|term| Some(iri(term)?.split_once(':')?.0))
            .collect();
        let is_usable = |(prefix, namespace): &(&str, &str)| {
            prefix.is_empty()
                || is_xml_name(prefix)
                    && *prefix != "_"
                    && !schemes.contains(prefix)
                    && namespace.ends_with(DELIMITERS)
        };
        let usable = || prefixes.iter().filter(is_usable).take(MAX_CONTEXT_KEYS);
        let terms = usable().map(|(prefix, _)| prefix).collect();
        Self { dictionary, namespaces: Namespaces::new(usable()), terms }
    }

    /// Appends one node, with the object of its graph if it is the first or the last there.
    fn push_item(&self, text: &mut String, nodes: &[(Term, &[Fact])], at: usize) {
        let (graph, facts) = nodes[at];
        let is_named = graph != DEFAULT_GRAPH;
        if is_named && (at == 0 || nodes[at - 1].0 != graph) {
            text.push_str("    {\n      \"@id\": ");
            self.push_name(text, graph, false);
            text.push_str(",\n      \"@graph\": [\n");
        }
        self.push_node(text, facts, if is_named { "        " } else { "    " });
        let next = nodes.get(at + 1);
        if is_named && next.is_none_or(|(next, _)| *next != graph) {
            text.push_str("\n      ]\n    }");
        }
        text.push_str(if next.is_some() { ",\n" } else { "\n" });
    }

    fn push_node(&self, text: &mut String, facts: &[Fact], indent: &str) {
        text.extend([indent, "{\n", indent, "  \"@id\": "]);
        self.push_name(text, facts[0].subject, false);
        for run in by_property(facts) {
            text.extend([",\n", indent, "  "]);
            // `@type` takes no literal.
            let is_type =
                run.iter().all(|fact| fact.property == Term::TYPE && !fact.object.is_literal());
            if is_type {
                text.push_str("\"@type\"");
            } else {
                self.push_name(text, run[0].property, true);
            }
            text.push_str(": ");
            for (at, fact) in run.iter().enumerate() {
                if run.len() > 1 {
                    text.extend([if at == 0 { "[\n" } else { ",\n" }, indent, "    "]);
                }
                if is_type {
                    self.push_name(text, fact.object, true);
                } else {
                    self.push_object(text, fact.object);
                }
            }
            if run.len() > 1 {
                text.extend(["\n", indent, "  ]"]);
            }
        }
        text.extend(["\n", indent, "}"]);
    }

    fn push_object(&self, text: &mut String, object: Term) {
        let canonical = self.dictionary.text(object);
        if let Some((lexical, datatype)) = split_typed(canonical) {
            text.extend(["{ \"@value\": \"", lexical, "\", \"@type\": "]);
            self.push_iri(text, datatype, true);
            text.push_str(" }");
        } else if let Some((lexical, suffix)) = split_literal(canonical) {
            match suffix.strip_prefix('@') {
                Some(tag) => {
                    text.extend([
                        "{ \"@value\": \"",
                        lexical,
                        "\", \"@language\": \"",
                        tag,
                        "\" }",
                    ]);
                }
                None => text.push_str(canonical),
            }
        } else {
            text.push_str("{ \"@id\": ");
            self.push_name(text, object, false);
            text.push_str(" }");
        }
    }

    /// `has_vocab` says whether `@vocab` applies, as it does to properties and types.
    fn push_name(&self, text: &mut String, node: Term, has_vocab: bool) {
        match self.dictionary.iri_of(node) {
            Some(iri) => self.push_iri(text, iri, has_vocab),
            None => text.extend(["\"", self.dictionary.text(node), "\""]),
        }
    }

    fn push_iri(&self, text: &mut String, iri: &str, has_vocab: bool) {
        let is_allowed = |prefix: &str, local: &str| match prefix {
            "" => has_vocab && is_xml_name(local) && !self.terms.contains(local),
            // `prefix://…` would be a whole IRI.
            _ => !local.starts_with("//"),
        };
        match self.namespaces.split(iri, is_allowed) {
            Some(("", local)) => text.extend(["\"", local, "\""]),
            Some((prefix, local)) => text.extend(["\"", prefix, ":", local, "\""]),
            None => text.extend(["\"", iri, "\""]),
        }
    }
}
