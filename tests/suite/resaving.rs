//! Saving an input in another syntax, encoding, compression or order changes no byte of the output.

use std::io::Read;

use fastrand::Rng;
use oxrdf::{GraphName, NamedNode, Quad};
use oxrdfio::{RdfFormat, RdfParser, RdfSerializer};
use tacita::{Input, Semantics};
use tacita_oracle::{Features, Instance};

use crate::support::{new_loader, published, seeds};
use crate::workbench::Workbench;

const SYNTAXES: [&str; 6] = ["nt", "nq", "ttl", "trig", "rdf", "jsonld"];
const ENCODINGS: usize = 7;
const COMPRESSIONS: [&str; 5] = ["", ".gz", ".bz2", ".xz", ".zst"];

const AWKWARD: &str = r#"
    :zoë :note "tab\t line\n quote\" <&> é 漢 😀"@en-GB, " padded ", "" ; :age 017, 1.50, true .
    _:visit :of :zoë ; :on "2020-01-31"^^<http://www.w3.org/2001/XMLSchema#date> ."#;

/// The triples of some Turtle in another syntax and order, and in several graphs if it has them.
fn in_syntax(turtle: &str, extension: &str, rng: &mut Rng) -> String {
    let format = RdfFormat::from_extension(extension).unwrap();
    let parsed = RdfParser::from_format(RdfFormat::Turtle).for_slice(turtle);
    let mut quads: Vec<Quad> = parsed.map(Result::unwrap).collect();
    // RDF/XML has no labels that start with a digit, as those that the parser makes up can.
    let relabel = |node: &mut oxrdf::BlankNode| {
        if node.as_str().len() > 20 {
            *node = oxrdf::BlankNode::new(format!("node{}", node.as_str())).unwrap();
        }
    };
    rng.shuffle(&mut quads);
    let writer = RdfSerializer::from_format(format).with_prefix("ex", "http://example.org/");
    let mut writer = writer.unwrap().for_writer(Vec::new());
    for mut quad in quads {
        if let oxrdf::NamedOrBlankNode::BlankNode(node) = &mut quad.subject {
            relabel(node);
        }
        if let oxrdf::Term::BlankNode(node) = &mut quad.object {
            relabel(node);
        }
        if format.supports_datasets() && rng.bool() {
            quad.graph_name =
                GraphName::from(NamedNode::new(format!("a:g{}", rng.u8(..2))).unwrap());
        }
        writer.serialize_quad(&quad).unwrap();
    }
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

fn encoded(text: &str, encoding: usize) -> Vec<u8> {
    let utf_16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        let text = format!("{mark}{}", text.replacen("\"UTF-8\"?>", "\"UTF-16\"?>", 1));
        text.encode_utf16().flat_map(bytes).collect()
    };
    match encoding {
        0 => text.into(),
        1 => format!("\u{FEFF}{}", text.trim_end()).into(),
        2 => text.replace('\n', "\r\n").into(),
        3 => text.replace('\n', "\r").into(),
        4 => utf_16("\u{FEFF}", u16::to_le_bytes),
        5 => utf_16("\u{FEFF}", u16::to_be_bytes),
        _ => utf_16("", u16::to_le_bytes),
    }
}

/// An archive of two members, cut anywhere.
fn compressed(bytes: &[u8], extension: &str, rng: &mut Rng) -> Vec<u8> {
    let mut archive = Vec::new();
    for part in <[&[u8]; 2]>::from(bytes.split_at(rng.usize(..=bytes.len()))) {
        let mut encoder: Box<dyn Read> = match extension {
            ".gz" => Box::new(flate2::read::GzEncoder::new(part, flate2::Compression::fast())),
            ".bz2" => Box::new(bzip2::read::BzEncoder::new(part, bzip2::Compression::fast())),
            ".xz" => Box::new(liblzma::read::XzEncoder::new(part, 0)),
            ".zst" => Box::new(zstd::stream::read::Encoder::new(part, 1).unwrap()),
            _ => Box::new(part),
        };
        encoder.read_to_end(&mut archive).unwrap();
    }
    archive
}

#[test]
fn the_hospital_in_every_syntax_and_encoding() {
    let (bench, rng) = (Workbench::new(), &mut Rng::with_seed(1));
    bench.write_prefixed("all.ttl", &format!("{}{AWKWARD}", bench.read("hospital.nt")));
    let policies = ["hospital.policy", "hospital.json"].map(|policy| {
        let arguments = format!("censor all.ttl --ontology hospital.ttl --policy {policy}");
        (policy, bench.succeed(&arguments).stdout)
    });
    for (row, syntax) in SYNTAXES.into_iter().enumerate() {
        for encoding in 0..ENCODINGS {
            let compression = COMPRESSIONS[(row + encoding) % COMPRESSIONS.len()];
            let (policy, expected) = &policies[row % 2];
            let texts = [
                (format!("data.{syntax}"), in_syntax(&bench.read("all.ttl"), syntax, rng)),
                (format!("schema.{syntax}"), in_syntax(&bench.read("hospital.ttl"), syntax, rng)),
                (format!("copy-{policy}"), bench.read(policy)),
            ];
            let [data, ontology, policy] = texts.map(|(name, text)| {
                let name = format!("{name}{compression}");
                bench.write(&name, compressed(&encoded(&text, encoding), compression, rng));
                name
            });
            let arguments = format!("censor {data} --ontology {ontology} --policy {policy}");
            assert_eq!(&bench.succeed(&arguments).stdout, expected, "{arguments}, {encoding}");
        }
    }
}

#[test]
fn random_instances_in_files_whose_names_tell_nothing() {
    let censor = |[ontology, policy, data]: [Vec<u8>; 3]| {
        let loader = new_loader().ontology(Input::text("ontology", ontology)).workers(1);
        let loader = loader.policy(Input::text("policy", policy)).data(Input::text("data", data));
        let instance = loader.hide_contradictions(true).load().unwrap();
        instance.censor(Semantics::Mpv).ok().map(|censor| published(&censor))
    };
    for seed in seeds(60) {
        let (instance, rng) = (Instance::random(seed, Features::ALL), &mut Rng::with_seed(seed));
        let texts = [instance.ontology_turtle(), instance.policy_text(), instance.data_ntriples()];
        let [ontology, data] =
            [&texts[0], &texts[2]].map(|text| in_syntax(text, SYNTAXES[rng.usize(..6)], rng));
        let resaved = [&ontology, &texts[1], &data].map(|text| {
            let bytes = encoded(text, rng.usize(..ENCODINGS));
            compressed(&bytes, COMPRESSIONS[rng.usize(..5)], rng)
        });
        let expected = censor(texts.map(String::into_bytes));
        assert_eq!(censor(resaved), expected, "seed {seed}\n{ontology}\n{data}");
    }
}
