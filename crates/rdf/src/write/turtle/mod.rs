//! Turtle and TriG, as a person would write them.

mod layout;
mod nesting;
mod terms;

use std::io::{self, Write};

use tacita_logic::{Fact, Term};

use super::blocks::write_blocks;
use super::graph::Graph;
use crate::{DEFAULT_GRAPH, Dictionary, Prefixes};
use layout::{INDENT, Layout};
use nesting::Nesting;
use terms::Spelling;

/// The facts of a subject that is not nested.
#[derive(Clone, Copy)]
struct Description<'a> {
    graph: Term,
    facts: &'a [Fact],
}

/// With only the default graph, the text is Turtle.
pub(super) fn write(
    graphs: &[Graph],
    prefixes: &Prefixes,
    dictionary: &Dictionary,
    mut out: impl Write,
) -> io::Result<()> {
    let layout = Layout {
        spelling: Spelling::new(prefixes, dictionary),
        nesting: Nesting::new(graphs, dictionary),
    };
    let mut descriptions = Vec::new();
    for graph in graphs {
        let outer =
            graph.descriptions().filter(|facts| !layout.nesting.is_nested(facts[0].subject));
        descriptions.extend(outer.map(|facts| Description { graph: graph.name, facts }));
    }
    let positions: Vec<_> = (0..descriptions.len()).collect();
    let push = |text: &mut String, at: &usize, _: &[usize]| push(&layout, text, &descriptions, *at);
    write_blocks([&positions[..]], io::sink(), push)?;
    let used = layout.spelling.namespaces.used();
    let mut header: String =
        used.iter().map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n")).collect();
    if !header.is_empty() {
        header.push('\n');
    }
    out.write_all(header.as_bytes())?;
    write_blocks([&positions[..]], out, push)
}

/// Appends one description, with the braces of its graph if it is the first or the last there.
fn push(layout: &Layout, text: &mut String, all: &[Description], at: usize) {
    let Description { graph, facts } = all[at];
    let level = usize::from(graph != DEFAULT_GRAPH);
    if level > 0 && (at == 0 || all[at - 1].graph != graph) {
        layout.spelling.push(text, graph);
        text.push_str(" {\n");
    }
    text.push_str(&INDENT.repeat(level));
    let is_short = layout.push_statement(text, facts, level);
    match all.get(at + 1) {
        // Only statements of one line stand together.
        Some(next) if next.graph == graph => {
            if !is_short || !layout.is_short(text, next.facts, level) {
                text.push('\n');
            }
        }
        next => {
            if level > 0 {
                text.push_str("}\n");
            }
            if next.is_some() {
                text.push('\n');
            }
        }
    }
}
