//! What is written reads back as the same quads.

use std::fs;
use std::ops::Range;
use std::process::Command;

use fastrand::Rng;
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{GraphName, Quad};
use oxrdfio::{RdfFormat, RdfParser};
use tacita_rdf::{DEFAULT_GRAPH, Dictionary, Format, Input, ReadOptions};

use crate::datasets::Sample;
use crate::{FORMATS, rewrite};

fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("TACITA_SEEDS") else { return 0..count };
    let (first, end) = range.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn write(sample: &Sample, format: Format) -> String {
    rewrite("a.nq", &sample.lines.concat(), &sample.prefixes, format).unwrap()
}

fn canonical(quads: impl IntoIterator<Item = Quad>) -> oxrdf::Dataset {
    let mut dataset: oxrdf::Dataset = quads.into_iter().collect();
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

fn read_strictly(text: &str, format: Format) -> Vec<Quad> {
    let quads = RdfParser::from(RdfFormat::from(format)).for_slice(text);
    quads.map(|quad| quad.unwrap_or_else(|error| panic!("{error}\n{text}"))).collect()
}

/// With no name, so that the content must tell the syntax.
fn read_ourselves(text: &str) -> Vec<Quad> {
    let mut dictionary = Dictionary::new();
    let options = ReadOptions { keep_graphs: true, ..ReadOptions::default() };
    let document = tacita_rdf::read(&Input::bytes("", text), &options, &mut dictionary)
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let graphs = document.graphs.iter().copied().chain(std::iter::repeat(DEFAULT_GRAPH));
    let quads: Vec<_> = crate::facts(&document).into_iter().zip(graphs).collect();
    dictionary.label_graphs(quads.iter().copied());
    quads.iter().map(|(fact, graph)| dictionary.quad(*fact, *graph).unwrap()).collect()
}

/// The dataset of a sample, or the union of its graphs.
fn expected(sample: &Sample, has_graphs: bool) -> oxrdf::Dataset {
    let mut quads = read_strictly(&sample.lines.concat(), Format::NQuads);
    if !has_graphs {
        quads.iter_mut().for_each(|quad| quad.graph_name = GraphName::DefaultGraph);
    }
    canonical(quads)
}

#[test]
fn every_syntax_reads_back_the_same() {
    for seed in seeds(50) {
        let sample = Sample::new(seed);
        let datasets = [false, true].map(|has_graphs| expected(&sample, has_graphs));
        for format in FORMATS {
            let (text, expected) =
                (write(&sample, format), &datasets[usize::from(format.has_graphs())]);
            for quads in [read_strictly(&text, format), read_ourselves(&text)] {
                assert_eq!(quads.len(), expected.len(), "seed {seed}:\n{text}");
                assert!(canonical(quads) == *expected, "seed {seed}:\n{text}");
            }
            if format == Format::NQuads {
                assert!(text.lines().is_sorted(), "seed {seed}:\n{text}");
            }
        }
    }
}

#[test]
fn the_order_of_the_input_changes_no_byte() {
    for seed in seeds(20) {
        let mut sample = Sample::new(seed);
        let texts = FORMATS.map(|format| write(&sample, format));
        Rng::with_seed(seed).shuffle(&mut sample.lines);
        assert_eq!(FORMATS.map(|format| write(&sample, format)), texts, "seed {seed}");
    }
}

#[test]
fn every_declared_prefix_is_needed() {
    for seed in seeds(25) {
        let sample = Sample::new(seed);
        for format in [Format::TriG, Format::RdfXml, Format::JsonLd] {
            let text = write(&sample, format);
            let lines: Vec<_> = text.split_inclusive('\n').collect();
            let context = lines.iter().position(|line| *line == "  },\n").unwrap_or_default();
            let quads = || canonical(read_strictly(&text, format));
            for (at, line) in lines.iter().enumerate() {
                let stub = match format {
                    Format::TriG if line.starts_with("@prefix") => "",
                    Format::RdfXml if line.starts_with("    xmlns") => {
                        line.rsplit('"').next().unwrap()
                    }
                    Format::JsonLd if (2..context).contains(&at) => {
                        &format!("\"none\": null{}", line.rsplit('"').next().unwrap())
                    }
                    _ => continue,
                };
                let without = [&lines[..at], &[stub], &lines[at + 1..]].concat().concat();
                let parser = RdfParser::from(RdfFormat::from(format)).for_slice(&without);
                let read: Result<Vec<_>, _> = parser.collect();
                assert!(!read.is_ok_and(|read| canonical(read) == quads()), "{line}in:\n{text}");
            }
        }
    }
}

#[test]
#[ignore = "needs python3 with rdflib"]
fn rdflib_reads_every_syntax_back_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let mut samples: Vec<_> = seeds(30).map(|seed| (seed, Sample::new(seed))).collect();
    // In N-Triples and N-Quads, rdflib takes only labels in ASCII.
    for line in samples.iter_mut().flat_map(|(_, sample)| &mut sample.lines) {
        *line = line.replace("_:é", "_:e");
    }
    let path = |seed, format: Format| folder.path().join(format!("{seed}.{}", format.extension()));
    for (seed, sample) in &samples {
        for format in FORMATS {
            fs::write(path(*seed, format), write(sample, format)).unwrap();
        }
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rdf/read_back.py");
    let python = Command::new("python3").arg(script).arg(folder.path()).output().unwrap();
    assert!(python.status.success(), "{}", String::from_utf8_lossy(&python.stderr));
    for (seed, sample) in &samples {
        let datasets = [false, true].map(|has_graphs| expected(sample, has_graphs));
        for format in FORMATS {
            let text = fs::read_to_string(path(*seed, format)).unwrap();
            let read =
                fs::read_to_string(path(*seed, format).with_added_extension("read")).unwrap();
            let is_same = canonical(read_strictly(&read, Format::NQuads))
                == datasets[usize::from(format.has_graphs())];
            assert!(is_same, "seed {seed}:\n{text}\nwas read as:\n{read}");
        }
    }
}
