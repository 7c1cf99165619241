//! Random datasets that are awkward to write.

use fastrand::Rng;

use crate::generate::{pick, some};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
const NAMESPACES: [&str; 7] = [
    "http://e.org/",
    "http://e.org/a",
    "http://e.org/a/",
    "http://e.org/b#",
    "http://e.org/?x&y=",
    "urn:x:",
    "ex:",
];
const PREFIXES: [&str; 21] = [
    "", "", "", "a", "b", "ex", "urn", "http", "rdf", "xsd", "xml", "ns1", "_", "_a", "a.b", "b.c",
    "a.", "é", "true", "graph", "1 x",
];

/// Lines of N-Quads, and prefixes.
pub struct Sample {
    pub lines: Vec<String>,
    pub prefixes: Vec<(&'static str, &'static str)>,
}

struct Generator {
    rng: Rng,
    lines: Vec<String>,
    /// The blank nodes so far.
    nodes: Vec<String>,
}

impl Sample {
    /// Every syntax can hold it.
    pub fn new(seed: u64) -> Self {
        let mut generator = Generator { rng: Rng::with_seed(seed), lines: vec![], nodes: vec![] };
        for _ in 0..generator.rng.usize(..4) {
            let graph = generator.graph();
            let subject = if generator.rng.bool() { generator.iri() } else { generator.node() };
            generator.describe(&subject, &graph, 3);
        }
        let Generator { mut rng, lines, .. } = generator;
        let prefix = |rng: &mut Rng| {
            let namespace =
                if rng.u8(..8) == 0 { pick(rng, &[RDF, "http:"]) } else { pick(rng, &NAMESPACES) };
            (pick(rng, &PREFIXES), namespace)
        };
        Self { lines, prefixes: (0..rng.usize(..8)).map(|_| prefix(&mut rng)).collect() }
    }
}

impl Generator {
    fn add(&mut self, subject: &str, property: &str, object: &str, graph: &str) {
        self.lines.push(format!("{subject} {property} {object} {graph} .\n"));
        if self.rng.u8(..30) == 0 {
            let other = self.graph();
            self.add(subject, property, object, &other);
        }
    }

    fn graph(&mut self) -> String {
        match self.rng.u8(..6) {
            0 => self.iri(),
            1 => self.known_node(),
            2 => "<http://e.org/g>".to_owned(),
            _ => String::new(),
        }
    }

    fn iri_ending(&mut self, end: &str) -> String {
        let parts =
            ["a", "b", "1", "-", ".", ":", "%41", "é", "·", "~", "(", "'", "&", "/", "_", "@"];
        let namespace = pick(&mut self.rng, &NAMESPACES);
        format!("<{namespace}{}{end}>", some(&mut self.rng, &parts))
    }

    fn iri(&mut self) -> String {
        self.iri_ending("")
    }

    fn property(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("<{RDF}type>"),
            1 => format!("<{RDF}{}>", pick(&mut self.rng, &["first", "rest", "_1"])),
            2..5 => format!("<http://e.org/{}>", pick(&mut self.rng, &["a", "b"])),
            _ => self.iri_ending("p"),
        }
    }

    fn node(&mut self) -> String {
        let start = pick(&mut self.rng, &["b", "", "_", "__", "é.", "anon"]);
        let node = format!("_:{start}{}", self.rng.u8(..40));
        self.nodes.push(node.clone());
        node
    }

    /// A second use of a node makes it shared, or closes a cycle.
    fn known_node(&mut self) -> String {
        self.rng.choice(&self.nodes).cloned().unwrap_or_else(|| self.node())
    }

    fn literal(&mut self) -> String {
        let rng = &mut self.rng;
        if rng.u8(..3) == 0 {
            let forms = [
                "1",
                "-1",
                "+1",
                "01",
                "-0",
                "1.",
                "1.50",
                ".5",
                "-0.0",
                "0.00000001",
                "1e3",
                "1.0E-3",
                "1.5e",
                "INF",
                "true",
                "True",
                "",
                " 1",
            ];
            let datatype = pick(rng, &["integer", "decimal", "double", "boolean", "int"]);
            return format!("\"{}\"^^<{XSD}{datatype}>", pick(rng, &forms));
        }
        let parts = [
            "a",
            " ",
            "\\n",
            "\\n",
            "\\r",
            "\\t",
            "\\\"",
            "\\\"\\\"",
            "\\\\",
            "\\\\n",
            "'",
            "<b>",
            "&amp;",
            "]]>",
            "😀",
            "\u{85}",
            "\u{2028}",
            "\u{feff}",
            "\u{7f}",
            "#",
            "@id",
            "_:b1",
            "a text that takes up much of a line",
        ];
        let lexical = some(rng, &parts) + &some(rng, &parts);
        match rng.u8(..8) {
            0 => format!("\"{lexical}\"@{}", pick(rng, &["en", "de-ch"])),
            1 => format!("\"{lexical}\"^^<{RDF}{}>", pick(rng, &["XMLLiteral", "JSON", "HTML"])),
            2 => format!("\"{lexical}\"^^{}", self.iri()),
            _ => format!("\"{lexical}\""),
        }
    }

    fn describe(&mut self, subject: &str, graph: &str, depth: u8) {
        for _ in 0..self.rng.usize(..4) {
            let (property, object) = (self.property(), self.object(graph, depth));
            self.add(subject, &property, &object, graph);
        }
    }

    fn object(&mut self, graph: &str, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 7 } else { 12 }) {
            0..3 => self.literal(),
            3 | 4 => self.iri(),
            5 => self.known_node(),
            6 => format!("<{RDF}{}>", pick(&mut self.rng, &["nil", "Description", "li", "List"])),
            7..10 => {
                let node = self.node();
                self.describe(&node, graph, depth - 1);
                node
            }
            _ => self.list(graph, depth - 1),
        }
    }

    /// One in a few has a bad end, a missing member or a fact too many.
    fn list(&mut self, graph: &str, depth: u8) -> String {
        let mut rest =
            if self.rng.u8(..8) == 0 { self.object(graph, 0) } else { format!("<{RDF}nil>") };
        for _ in 0..self.rng.usize(1..4) {
            let cell = self.node();
            self.add(&cell, &format!("<{RDF}rest>"), &rest, graph);
            if self.rng.u8(..16) > 0 {
                let member = self.object(graph, depth);
                self.add(&cell, &format!("<{RDF}first>"), &member, graph);
            }
            if self.rng.u8(..16) == 0 {
                self.describe(&cell, graph, 0);
            }
            rest = cell;
        }
        rest
    }
}
