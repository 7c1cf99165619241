//! Facts with their graphs and prefixes, in any syntax.

use std::io::{self, Write};

use smallvec::SmallVec;
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Term};

use super::graph::{Graph, graph_order};
use super::sorted::SortedFacts;
use super::{check, json_ld, turtle, xml};
use crate::{Dictionary, Format, Graphs, Prefixes};

/// What a file is written from. Its bytes depend on the set of quads and the prefixes alone.
#[derive(Clone, Copy, Debug)]
pub struct Dataset<'a> {
    /// The facts of all graphs.
    pub facts: &'a SortedFacts,
    /// The graphs of each fact. It must hold no fact that is not in [`Self::facts`].
    pub graphs: &'a Graphs,
    /// The prefixes to choose from. Only those that are used are written.
    pub prefixes: &'a Prefixes,
    /// The text of the terms.
    pub dictionary: &'a Dictionary,
}

impl Dataset<'_> {
    /// Refuses what the syntax cannot hold in a way that reads back the same.
    pub fn check(self, format: Format) -> Result<()> {
        match format {
            Format::NTriples | Format::NQuads => Ok(()),
            _ => check::check(self.facts, self.graphs, self.dictionary, format),
        }
    }

    /// Writes a dataset that has passed [`Self::check`]. A syntax without graphs gets their union.
    ///
    /// `out` is not flushed.
    pub fn write(self, format: Format, out: impl Write + Send) -> io::Result<()> {
        let Self { facts, graphs, prefixes, dictionary } = self;
        let has_graphs = format.has_graphs() && !graphs.is_empty();
        if has_graphs {
            let quads = graphs.iter().flat_map(|(fact, own)| own.iter().map(move |g| (fact, *g)));
            dictionary.label_graphs(quads);
        }
        let by_graph = || Graph::split(facts, has_graphs.then_some(graphs), dictionary);
        match format {
            Format::NQuads if has_graphs => {
                facts.write_lines(dictionary, out, |text, fact| self.push_quads(text, fact))
            }
            Format::NTriples | Format::NQuads => facts.write(dictionary, out),
            Format::Turtle | Format::TriG => turtle::write(&by_graph(), prefixes, dictionary, out),
            Format::RdfXml => xml::write(&by_graph(), prefixes, dictionary, out),
            Format::JsonLd => json_ld::write(&by_graph(), prefixes, dictionary, out),
        }
    }

    fn push_quads(self, text: &mut String, fact: Fact) {
        let mut graphs = SmallVec::<[Term; 4]>::from_slice(self.graphs.of(fact));
        graphs.sort_unstable_by_key(|graph| graph_order(self.dictionary, *graph));
        for graph in graphs {
            self.dictionary.push_quad(text, fact, graph);
        }
    }
}
